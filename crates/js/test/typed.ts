// It only has to compile against the package's declarations.

import { type Diagnostic, type Report, RuleSet, check } from "tercet";
import { type ConditionExpression, parseConditionExpression } from "tercet/atp";
import { evaluateConstraint } from "tercet/constraints";

const rules = new RuleSet("[]", { functions: { ZONING: (parcel: string) => parcel.length } });
export const report: Report = rules.run({}, { explain: true });
export const found: Diagnostic[] = check("a", { dialect: "constraints" });
export const condition: ConditionExpression = parseConditionExpression("");
export const holds: boolean = evaluateConstraint({}, "true");
// @ts-expect-error There is no such dialect.
check("a", { dialect: "cel" });
