import assert from "node:assert/strict";
import { test } from "node:test";
import { RuleSet } from "tercet";
import { evaluateConstraint } from "tercet/constraints";

const rule = (limit) => [{ Field: "A", Action: "REJECT", Expression: `A > ${limit}` }];

/** The bytes that `count` more calls add, once a tenth as many have filled every cache. It never yields to a finalizer. */
function growth(count, work) {
  const held = (from, to) => {
    for (let index = from; index < to; index++) work(index);
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = held(0, count / 10);
  return held(count / 10, count * 1.1) - before;
}

test("a million calls do not grow the memory", () => {
  const rules = new RuleSet(rule(1));
  assert(growth(1_000_000, (index) => rules.run({ A: index })) < 1 << 20);
});

test("nothing needs freeing, and what was dropped still runs", () => {
  const first = new RuleSet(rule(1));
  assert(growth(24_000, (index) => new RuleSet(rule(index))) < 2 << 20);
  assert(growth(24_000, (index) => evaluateConstraint({}, `a > ${index}`)) < 2 << 20);
  assert.equal(first.run({ A: 2 }).ok, false);
});
