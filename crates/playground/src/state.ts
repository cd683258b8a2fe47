// All that is on the page, and its form in a link.

import type { CheckOptions, Dialect } from "tercet";

export const TEXTS = ["rules", "records", "context", "schema"] as const;
const DIALECTS = ["", "atp", "rets", "constraints"];
const VIEWS = ["report", "proofs", "tree"] as const;

export type TextName = (typeof TEXTS)[number];
export type View = (typeof VIEWS)[number];
export type State = Record<TextName, string> & { dialect: Dialect | ""; view: View };

export const EMPTY: State = { rules: "", records: "", context: "", schema: "", dialect: "", view: "report" };

/** For a file, and for what a link unpacks to. */
export const MOST_BYTES = 8 << 20;

export function given(text: string): string | undefined {
  return text.trim() === "" ? undefined : text;
}

export function checkOptions({ dialect, schema }: State): CheckOptions {
  return { dialect: dialect || undefined, schema: given(schema) };
}

export async function toLink(state: State): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** It throws if the link is damaged, or unpacks to too much. */
export async function fromLink(link: string): Promise<State> {
  const bytes = Uint8Array.from(atob(link.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > 4 * MOST_BYTES) throw new RangeError("the link is too large");
      controller.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  const state: State = { ...EMPTY, ...((await new Response(unpacked).json()) as object) };
  const isValid = TEXTS.every((name) => typeof state[name] === "string") && DIALECTS.includes(state.dialect);
  if (!isValid || !VIEWS.includes(state.view)) throw new TypeError("the link holds something else");
  return state;
}
