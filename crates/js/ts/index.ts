export { init } from "./engine.js";
export { TercetError } from "./error.js";
export { evaluate, parse } from "./expression.js";
export { RuleSet } from "./rules.js";
export { check, format } from "./text.js";
export type * from "./types.js";
