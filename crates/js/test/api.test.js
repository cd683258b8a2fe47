import assert from "node:assert/strict";
import { test } from "node:test";
import { RuleSet, TercetError, check, evaluate, format, parse } from "tercet";
import { ConditionExpressionParseError, evaluateConditionExpression, parseConditionExpression } from "tercet/atp";
import { evaluateConstraint } from "tercet/constraints";
import { completions, hover } from "tercet/editor";

const reject = (Expression) => [{ Id: "r", Field: "A", Action: "REJECT", Expression }];
const holds = (expression, data) => assert.equal(evaluateConstraint(data, expression), true, expression);

test("offsets count UTF-16 units", () => {
  const text = JSON.stringify(reject("A = '🏠é' && B"));
  const [{ start, end, column, labels, fix }] = check(text);
  assert.deepEqual([text.slice(start, end), column], ["&&", start + 1]);
  assert.deepEqual([labels[0].span, fix.edits[0].span], [[start, end], [start, end]]);
  assert.deepEqual(parse("rets", "'🏠'").root.span, [0, 4]);
  const [{ expression, trace }] = new RuleSet(reject("'🏠' != A")).run({ A: 1 }, { explain: true }).findings;
  assert(trace.length > 0 && trace.every((step) => expression.slice(step.start, step.end) === step.text));
  assert.deepEqual(hover("'🏠' .IN. A", 7, { dialect: "rets" }).span, [5, 9]);
  assert.deepEqual(completions("'🏠' .A", 7, { dialect: "rets" })[0].edit, { span: [5, 7], text: ".AND." });
});

test("values cross as a user expects", () => {
  holds("a == '2024-03-05T00:00:00.000Z'", { a: new Date("2024-03-05") });
  holds("type_of(a) == 'undefined' && type_of(b) == 'undefined' && type_of(c) == 'null'", { a: undefined, b: NaN, c: null });
  holds("bigint_gt(a, b) && bigint_gt(c, d)", { a: 10n ** 30n + 1n, b: 10n ** 30n, c: 2n ** 53n + 1n, d: 2n ** 53n });
  holds("a == 5 && m.k == 1 && s.length == 2", { a: 5n, m: new Map([["k", 1]]), s: new Set([1, 2]) });
  class Split {
    get amount() {
      return 5;
    }
  }
  holds("a.amount == 5 && bigint_sum(all, 'amount') == 5", { a: new Split(), all: [new Split()] });
  holds("constructor == null && toString == null && __proto__ == null", {});
  holds("a.length == 5", { a: '"\\\n\ud800é' });
  assert.equal(evaluate("rets", "A > 1", { A: 10n ** 30n }), true);
  assert.equal(evaluate("rets", "A / 2", { A: 3 }), 1);
  assert.equal(evaluate("rets", "A / 2", { A: 3 }, { context: { types: { A: "FLOAT" } } }), 1.5);
  assert.equal(new RuleSet(reject("A / 2 = 1.5")).runJson('{"A": 3.0}').ok, false);
});

test("only the fields that rules read are copied", () => {
  const record = {
    A: 1,
    get Other() {
      throw new Error("read");
    },
  };
  assert.equal(new RuleSet(reject("A > 1")).run(record).ok, true);
});

test("each failure is an error, and the next call works", () => {
  const cyclic = {};
  cyclic.A = cyclic;
  const wide = Array.from({ length: 40 }).reduce((inner) => [inner, inner], "x".repeat(100));
  const deep = Array.from({ length: 5000 }).reduce((inner) => ({ A: inner }), 1);
  const rules = new RuleSet(reject("A > 1"));
  for (const [work, kind, message] of [
    [() => parse("rets", `${"(".repeat(100_000)}1`), TercetError, /limit/],
    [() => new RuleSet("[".repeat(100_000), { dialect: "rets" }), TercetError, /limit|expected/],
    [() => new RuleSet(reject("A >")), TercetError, /╰── /],
    [() => new RuleSet(reject("A"), { skipinvalid: true }), TypeError, /unknown option/],
    [() => new RuleSet(reject("A"), { context: { now: "soon" } }), TercetError, /now/],
    [() => evaluate("rets", "1", {}, { dateOrder: "dmy" }), TypeError, /unknown option/],
    [() => rules.run({}, { explian: true }), TypeError, /unknown option/],
    [() => evaluate("cel", "1"), TercetError, /unknown dialect/],
    [() => evaluate("rets", "A", deep), TercetError, /limit/],
    [() => evaluate("rets", 1), TypeError, /string/],
    [() => format("A >", { dialect: "rets" }), TercetError, /expected/],
    [() => rules.run(cyclic), TypeError, /holds itself/],
    [() => rules.run({ A: wide }), TercetError, /64 MiB/],
    ...[null, undefined, 1, "{}", [], new Date(), Promise.resolve({})].map((record) => [() => rules.run(record), TypeError, /./]),
  ]) {
    assert.throws(work, (error) => error instanceof kind && message.test(error.message), String(work));
    assert.equal(rules.run({ A: 2 }).ok, false);
  }
  assert.equal(evaluate("rets", `${"(".repeat(127)}1${")".repeat(127)}`), 1);
  for (const text of ["{", '{"value": [{"A": 2}]}', '{"D": {"Results": []}}']) assert.equal(rules.runJson(text).findings[0].kind, "unreadable");
});

test("a function may throw, and may run other rules", () => {
  const functions = {
    ZONING: (parcel) => evaluate("rets", "INNER(A)", { A: parcel }, { functions: { INNER: (own) => `R${own}` } }),
    BROKEN: () => {
      throw new Error("the registry is down");
    },
  };
  assert.equal(new RuleSet(reject("ZONING(A) = 'R1' .AND. ZONING(2) = 'R2'"), { functions }).run({ A: 1 }).findings[0].kind, "violation");
  const [{ kind, message }] = new RuleSet(reject("BROKEN()"), { functions }).run({}).findings;
  assert(kind === "unevaluated" && message.includes("the registry is down"), message);
});

test("rules outlive an instance that has run out of stack", () => {
  const rules = new RuleSet(reject(`${"(".repeat(100)}A${" + 1)".repeat(100)} > 1`));
  const stops = [];
  const descend = (depth) => {
    try {
      return descend(depth + 1);
    } catch (error) {
      if (error instanceof TercetError) stops.push(error.message);
      if (depth % 50 > 0 || stops.length > 0) throw new RangeError("go back");
      return rules.run({ A: 1 });
    }
  };
  assert.throws(() => descend(0), RangeError);
  assert.match(stops[0], /the engine has stopped/);
  assert.equal(rules.run({ A: -1000 }).ok, true);
});

test("what is left out or does not fit is told", () => {
  const rules = new RuleSet([...reject("Prise > 1"), { Id: "bad", Field: "B", Action: "SET", Expression: "+" }], { skipInvalid: true, context: { colour: 1 } });
  assert.deepEqual([rules.ids, rules.skipped[0].rule, rules.warnings[0].code], [["r"], "bad", "rets::unknown_key"]);
  assert.match(rules.runText("Price,A\n2,1\n").warnings[0].message, /Prise|field/);
  assert.equal(new RuleSet(reject("A > 2 .AND. A < 1")).prove()[0].diagnostics[0].labels.length, 2);
});

test("ATP's names", () => {
  const source = 'collection.a == "🏠" && b';
  const isPlaced = (error) => error instanceof ConditionExpressionParseError && error.position === 21 && error.source === source && /AND/.test(error.expected);
  assert.throws(() => parseConditionExpression(source), isPlaced);
  const stored = JSON.stringify(parseConditionExpression("configuration.a > 1"));
  assert.equal(evaluateConditionExpression(JSON.parse(stored), { configuration: { a: 2 } }), true);
});
