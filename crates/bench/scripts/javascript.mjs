// The npm package against JSON.stringify. Its argument is a folder from `tercet-bench write-feed`.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";

const dist = new URL("../../js/dist", import.meta.url).pathname;
const { RuleSet } = createRequire(import.meta.url)(`${dist}/node/index.js`);
const median = (samples) => samples.toSorted((a, b) => a - b)[samples.length >> 1];

function pairs(ruleFile, recordFile) {
  const rules = new RuleSet(readFileSync(ruleFile, "utf8"), { skipInvalid: true });
  const lines = readFileSync(recordFile, "utf8").split("\n", 1000).filter(Boolean);
  return lines.map((line) => [rules, JSON.parse(line)]);
}

/** Microseconds for a record. */
function time(work, inputs) {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < 100; calls += inputs.length) inputs.forEach(work);
  return ((performance.now() - start) * 1e3) / calls;
}

function compare(name, inputs) {
  const contenders = [([rules, record]) => rules.run(record), ([, record]) => JSON.stringify(record)];
  const rounds = Array.from({ length: 21 }, () => contenders.map((work) => time(work, inputs)));
  const [run, stringify] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  console.log(`  ${name}: run ${run.toFixed(1)} µs, JSON.stringify ${stringify.toFixed(1)} µs, ${(run / stringify).toFixed(2)} ×`);
}

console.log("\nJavaScript");
if (process.env.TERCET_REAL) {
  const real = `${process.env.TERCET_REAL}/constraints`;
  const ofFile = (name) => pairs(`${real}/files/${name.replace(".jsonl", ".constraints.json")}`, `${real}/records/${name}`);
  compare("real constraints", readdirSync(`${real}/records`).flatMap(ofFile));
}
compare("the feed", pairs(`${process.argv[2]}/rules.json`, `${process.argv[2]}/feed.jsonl`));

const script = `const start = performance.now();
const tercet = require(process.argv[1]);
tercet.init().then(() => {
  const ready = performance.now() - start;
  tercet.evaluate("rets", "1 + 1");
  console.log(JSON.stringify([ready, performance.now() - start]));
});`;
const starts = Array.from({ length: 21 }, () => JSON.parse(execFileSync(process.execPath, ["-e", script, `${dist}/node/index.js`])));
const [ready, answered] = [0, 1].map((index) => median(starts.map((start) => start[index])).toFixed(0));
const packed = gzipSync(readFileSync(`${dist}/tercet.wasm`), { level: 9 }).length;
console.log(`  the module: ${(packed / 1e6).toFixed(3)} MB gzipped, ready in ${ready} ms, the first answer after ${answered} ms`);
