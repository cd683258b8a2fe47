// The names that section 7.5 of the ATP specification requires.

import { call } from "./engine.js";
import { TercetError } from "./error.js";
import { evaluateWith, parse } from "./expression.js";
import { requestOf } from "./options.js";
import type { Tree } from "./types.js";

export { init } from "./engine.js";
export { TercetError };

/** The version of the language, which interoperability test results must state. */
export const VERSION = "atp-ces/1.0";

const REQUEST = requestOf({ dialect: "atp" });

/** A parsed condition. It is plain data, and may be stored as JSON. */
export interface ConditionExpression extends Readonly<Tree> {
  readonly source: string;
}

/** The three parts of a booking. */
export interface ConditionEvaluationContext {
  collection?: object;
  configuration?: object;
  capability?: object;
}

/** A violation of the grammar. */
export class ConditionExpressionParseError extends TercetError {
  override name = "ConditionExpressionParseError";
  readonly source: string;
  /** Where the error is, as an index into `source`. */
  readonly position: number;
  /** What the parser expected there. */
  readonly expected: string;

  constructor(error: TercetError, source: string, position: number, expected: string) {
    super(error.message, error.diagnostics);
    this.source = source;
    this.position = position;
    this.expected = expected;
  }
}

/** @throws {ConditionExpressionParseError} if it is not in the published grammar. */
export function parseConditionExpression(source: string): ConditionExpression {
  try {
    return { ...parse("atp", source), source };
  } catch (error) {
    const details = error instanceof TercetError ? call((engine) => engine.expectedInCondition(source)) : undefined;
    if (details === undefined) throw error;
    const { position, expected } = JSON.parse(details) as ConditionExpressionParseError;
    throw new ConditionExpressionParseError(error as TercetError, source, position, expected);
  }
}

/** Whether the condition holds. */
export function evaluateConditionExpression(expr: ConditionExpression, context: ConditionEvaluationContext): boolean {
  if (typeof expr?.source !== "string") throw new TypeError("the expression must come from `parseConditionExpression`");
  return evaluateWith(REQUEST, expr.source, context) === true;
}
