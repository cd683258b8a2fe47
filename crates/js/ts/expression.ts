import type { Expression } from "#glue";
import { call } from "./engine.js";
import { type Request, asText, known, needString, requestOf } from "./options.js";
import { Resident } from "./resident.js";
import type { Dialect, EvaluateOptions, Json, ParseOptions, Tree } from "./types.js";
import { writeRecord } from "./write.js";

const MOST_RECENT = 512;

/** By expression, and then by options. */
const recent = new Map<string, Map<string, Resident<Expression>>>();

function compiled(source: string, options: string): Resident<Expression> {
  const known = recent.get(source)?.get(options);
  if (known !== undefined) return known;
  const resident = new Resident((engine) => new engine.Expression(source, options), source.length);
  if (recent.size >= MOST_RECENT) recent.delete(recent.keys().next().value as string);
  recent.set(source, (recent.get(source) ?? new Map<string, Resident<Expression>>()).set(options, resident));
  return resident;
}

/** @internal */
export function evaluateWith(request: Request, source: string, record: object, context?: string | object): Json {
  needString(source, "the expression");
  const resident = compiled(source, request.json);
  const contextText = context == null ? undefined : asText(context);
  const bytes = writeRecord(record, resident.plan);
  const expression = resident.get();
  return JSON.parse(call(() => expression.evaluate(bytes, contextText), request.functions)) as Json;
}

/**
 * The value of an expression; for a constraint, its verdict. Recent expressions stay compiled.
 * @throws {TercetError} if it is invalid, or fails on the record.
 */
export function evaluate(dialect: Dialect, source: string, record: object = {}, options: EvaluateOptions = {}): Json {
  const { context, ...others } = known(options, "evaluate");
  return evaluateWith(requestOf({ ...others, dialect }), source, record, context);
}

/** @throws {TercetError} if the expression does not parse. */
export function parse(dialect: Dialect, source: string, options: ParseOptions = {}): Tree {
  needString(source, "the expression");
  const { json } = requestOf({ ...known(options, "parse"), dialect });
  return JSON.parse(call((engine) => engine.parse(source, json))) as Tree;
}
