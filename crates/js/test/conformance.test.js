// The package gives the command's answers.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { RuleSet, TercetError, check, evaluate } from "tercet";

const { REPOSITORY, TERCET = `${REPOSITORY}/target/debug/tercet` } = process.env;
const folder = `${REPOSITORY}/../shared/conformance`;
const read = (path) => readFileSync(path, "utf8");
const linesOf = (text) => text.split("\n").filter((line) => line.trim() !== "");
const command = (parameters, input) =>
  linesOf(spawnSync(TERCET, parameters, { input, encoding: "utf8", maxBuffer: 1 << 28 }).stdout).map((line) => JSON.parse(line));

function cases() {
  const own = readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
  const suites = readdirSync(`${folder}/rcp19-suite`).filter((name) => name.endsWith(".json"));
  const ofSuite = ({ context: { value, previousValue, ...context } = {}, checks }) =>
    checks.map(({ expr }) => ({ dialect: "rets", profile: "rcp19", expr, data: value, context: { ...context, previous: previousValue } }));
  return [
    ...own.flatMap((name) => linesOf(read(`${folder}/${name}`)).map((line) => JSON.parse(line))),
    ...suites.flatMap((name) => JSON.parse(read(`${folder}/rcp19-suite/${name}`)).flatMap(ofSuite)),
  ];
}

function answer({ dialect, expr, data, profile, context }) {
  try {
    return { value: evaluate(dialect, expr, data, { profile, context }) };
  } catch (error) {
    assert(error instanceof TercetError, error);
    const [{ code, start }] = error.diagnostics;
    return { code, start: Buffer.byteLength(expr.slice(0, start)) };
  }
}

// The command gets each case as JavaScript writes it, so both see 3 where the file has 3.0.
test("on the conformance cases", { skip: !existsSync(folder) }, () => {
  const all = cases().filter(({ expr, context }) => context?.now !== undefined || !/\.NOW\.|\.TODAY\./.test(expr));
  const expected = command(["eval", "--batch"], all.map((own) => JSON.stringify(own)).join("\n"));
  assert.equal(expected.length, all.length);
  const differs = (own, index) => {
    const { value, error } = expected[index];
    return !isDeepStrictEqual(answer(own), error ? { code: error.code, start: error.start } : { value });
  };
  assert.deepEqual(all.filter(differs).slice(0, 5), []);
});

test("on the examples", () => {
  for (const [rules, records] of [
    ["atp/kayak.pricing.json", "atp/bookings.jsonl"],
    ["rets/listing-rules.json", "rets/listings.jsonl"],
    ["constraints/Payout.constraints.json", "constraints/payouts.jsonl"],
  ].map((pair) => pair.map((name) => `${REPOSITORY}/examples/${name}`))) {
    const set = new RuleSet(read(rules));
    for (const explain of [false, true]) {
      const expected = command(["run", rules, records, "--format", "json", ...(explain ? ["--explain"] : [])]);
      assert.deepEqual(set.runText(read(records), { explain }), { reports: expected, warnings: [] });
      const reports = linesOf(read(records)).map((line, index) => ({ record: index + 1, ...set.run(JSON.parse(line), { explain }) }));
      assert.deepEqual(reports, expected);
    }
    assert.deepEqual(check(read(rules)), []);
    assert.equal(set.prove().length, command(["prove", rules, "--format", "json"]).length);
  }
});
