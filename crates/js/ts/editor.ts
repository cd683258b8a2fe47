// What an editor asks about a rule file or a bare expression. It all works on unfinished text.

import type { Engine } from "#glue";
import { call } from "./engine.js";
import { known, needString, requestOf } from "./options.js";
import type { CheckOptions, Edit, Span } from "./types.js";

export interface Hover {
  span: Span;
  /** How it is used. */
  code: string;
  /** What it means, in Markdown. */
  summary: string;
  example: string | null;
  /** What the schema says of a field, as plain text. */
  description: string | null;
}

export interface Completion {
  label: string;
  /** What the text typed so far is matched against. */
  filter: string;
  kind: "value" | "variable" | "field" | "function" | "keyword";
  detail: string | null;
  summary: string | null;
  edit: Edit;
}

export interface Highlight {
  span: Span;
  value: "field" | "function" | "variable" | "keyword" | "number" | "string" | "comment" | "operator";
}

function ask<T>(text: string, options: CheckOptions, question: (engine: Engine, json: string) => string): T | undefined {
  needString(text, "the text");
  const { json } = requestOf(known(options, "check"));
  return (JSON.parse(call((engine) => question(engine, json))) as T | null) ?? undefined;
}

/** What the token at an offset means. */
export function hover(text: string, offset: number, options: CheckOptions = {}): Hover | undefined {
  return ask(text, options, (engine, json) => engine.hover(text, offset, json));
}

/** What can be typed at an offset, the likeliest first. */
export function completions(text: string, offset: number, options: CheckOptions = {}): Completion[] {
  return ask(text, options, (engine, json) => engine.completions(text, offset, json)) ?? [];
}

/** The tokens of all expressions, in order. */
export function highlights(text: string, options: CheckOptions = {}): Highlight[] {
  return ask(text, options, (engine, json) => engine.highlights(text, json)) ?? [];
}

/** The tree of each expression that parses, as `tercet parse` prints it, with the id of its rule. */
export function trees(text: string, options: CheckOptions = {}): { id: string; tree: string }[] {
  return ask(text, options, (engine, json) => engine.trees(text, json)) ?? [];
}
