// Makes dist/ of the TypeScript and of what wasm-bindgen has generated.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";

const run = (tool, ...parameters) => execFileSync(`node_modules/.bin/${tool}`, parameters, { stdio: "inherit" });

// wasm-bindgen's glue serves one instance. Inside a function, it can serve another after a trap.
const glue = `function instantiate(module) {
${readFileSync("generated/tercet.js", "utf8")}
wasm_bindgen.initSync({ module });
return wasm_bindgen;
}`;
// A user's TypeScript may not know `Symbol.dispose`.
const declarations = readFileSync("generated/tercet.d.ts", "utf8").replaceAll("[Symbol.dispose](): void;", "");
writeFileSync(
  "generated/glue.d.ts",
  `${declarations}
export type Engine = typeof wasm_bindgen;
export type Rules = wasm_bindgen.Rules;
export type Expression = wasm_bindgen.Expression;
export function instantiate(module: WebAssembly.Module): Engine;
`,
);

// Node gets CommonJS for both `import` and `require`, so that there is one engine and one TercetError.
for (const [host, type, exported] of [
  ["node", "commonjs", `exports.instantiate = ${glue};`],
  ["web", "module", `export ${glue}`],
]) {
  run("tsc", "-p", `tsconfig.${host}.json`);
  writeFileSync(`dist/${host}/glue.js`, exported);
  copyFileSync("generated/glue.d.ts", `dist/${host}/glue.d.ts`);
  writeFileSync(`dist/${host}/package.json`, JSON.stringify({ type, sideEffects: false }));
  // Plain paths load faster than a package's `imports`, and every bundler knows them.
  for (const file of readdirSync(`dist/${host}`).map((name) => `dist/${host}/${name}`)) {
    const text = readFileSync(file, "utf8");
    writeFileSync(file, text.replace('"#glue"', '"./glue.js"').replace('"#source"', `"./source-${host}.js"`));
  }
}
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) copyFileSync(licence, `dist/${licence}`);
copyFileSync("generated/tercet_bg.wasm", "dist/tercet.wasm");
