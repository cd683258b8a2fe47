// The call that users of the constraint language know.

import { evaluateWith } from "./expression.js";
import { requestOf } from "./options.js";

export { init } from "./engine.js";
export { TercetError } from "./error.js";

const REQUEST = requestOf({ dialect: "constraints" });

/**
 * Whether a constraint holds. Recent expressions stay compiled.
 * @throws {TercetError} if it is invalid, or fails on the data.
 */
export function evaluateConstraint(data: object, expression: string, context?: object): boolean {
  return evaluateWith(REQUEST, expression, data, context) === true;
}
