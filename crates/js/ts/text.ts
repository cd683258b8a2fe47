import { call } from "./engine.js";
import { asText, known, needString, requestOf } from "./options.js";
import type { CheckOptions, Diagnostic, FormatOptions } from "./types.js";

/** Every error and warning in a rule file, or in a bare expression. */
export function check(rules: string | object, options: CheckOptions = {}): Diagnostic[] {
  const text = asText(rules);
  const { json } = requestOf(known(options, "check"));
  return JSON.parse(call((engine) => engine.check(text, json))) as Diagnostic[];
}

/**
 * The text with each expression laid out canonically. Nothing but blanks changes.
 * @throws {TercetError} if one does not parse.
 */
export function format(text: string, options: FormatOptions = {}): string {
  needString(text, "the text");
  const { json } = requestOf(known(options, "format"));
  return call((engine) => engine.format(text, json));
}
