// A caller's options, as the module takes them.

import type { Functions } from "./engine.js";
import type { FormatOptions, RuleSetOptions } from "./types.js";
import { toText } from "./write.js";

export interface Request {
  json: string;
  functions: Functions;
}

const CHECKING = ["dialect", "profile", "schema", "resource", "functions"];

/** The options that each call takes. */
const KNOWN = {
  run: ["explain"],
  parse: ["profile"],
  evaluate: ["profile", "context", "functions"],
  format: ["dialect", "profile", "width", "skipInvalid"],
  check: CHECKING,
  RuleSet: [...CHECKING, "context", "metadata", "dateOrder", "id", "skipInvalid", "acceptMustHold"],
};

/** A misspelt option is an error, since it would otherwise do nothing. */
export function known<T extends object>(options: T, call: keyof typeof KNOWN): T {
  if (typeof options !== "object" || options === null) throw new TypeError("the options must be an object");
  const unknown = Object.keys(options).find((key) => !KNOWN[call].includes(key));
  if (unknown !== undefined) throw new TypeError(`unknown option \`${unknown}\`: \`${call}\` takes ${KNOWN[call].join(", ")}`);
  return options;
}

/** Bytes, as `readFileSync` gives them, must be UTF-8. */
export function asText(value: string | object): string {
  if (value instanceof Uint8Array) return new TextDecoder("utf-8", { fatal: true }).decode(value);
  return typeof value === "string" ? value : toText(value);
}

export function needString(value: unknown, what: string): void {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string`);
}

export function requestOf(options: RuleSetOptions & FormatOptions): Request {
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
