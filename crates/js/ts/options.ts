// A caller's options, as the module takes them.

import type { Functions } from "./engine.js";
import type { FormatOptions, RuleSetOptions } from "./types.js";
import { toText } from "./write.js";

export interface Request {
  json: string;
  functions: Functions;
}

const KNOWN: ReadonlySet<string> = new Set(
  "dialect profile context schema resource functions width skipInvalid acceptMustHold metadata dateOrder id".split(" "),
);

export function asText(value: string | object): string {
  return typeof value === "string" ? value : toText(value);
}

export function needString(value: unknown, what: string): void {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string`);
}

/** A misspelt option is an error, since it would otherwise do nothing. */
export function requestOf(options: RuleSetOptions & FormatOptions): Request {
  if (typeof options !== "object" || options === null) throw new TypeError("the options must be an object");
  const unknown = Object.keys(options).find((key) => !KNOWN.has(key));
  if (unknown !== undefined) throw new TypeError(`unknown option \`${unknown}\``);
  const functions = new Map(Object.entries(options.functions ?? {}));
  for (const [name, code] of functions) {
    if (typeof code !== "function") throw new TypeError(`\`functions.${name}\` must be a function`);
  }
  const optional = (value: string | object | undefined): string | undefined => (value == null ? undefined : asText(value));
  const json = toText({
    ...options,
    context: optional(options.context),
    schema: optional(options.schema),
    metadata: [options.metadata ?? []].flat().map(asText),
    functions: [...functions.keys()],
  });
  return { json, functions };
}
