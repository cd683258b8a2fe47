const assert = require("node:assert/strict");
const { test } = require("node:test");
const tercet = require("tercet");

test("require gives what import does", async () => {
  assert.equal(tercet.evaluate("rets", "1 + 2"), 3);
  assert.equal(require("tercet/constraints").evaluateConstraint({ a: 1 }, "a == 1"), true);
  assert.equal(require("tercet/atp").VERSION, "atp-ces/1.0");
  assert.equal((await import("tercet")).TercetError, tercet.TercetError);
});
