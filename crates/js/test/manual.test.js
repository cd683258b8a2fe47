import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

for (const page of ["crates/js/README.md", "docs/javascript.md"]) {
  test(`the examples of ${page} run`, async () => {
    const blocks = [...readFileSync(`${process.env.REPOSITORY}/${page}`, "utf8").matchAll(/^```js\n(.*?)^```/gms)];
    assert(blocks.length > 0);
    for (const block of blocks) {
      const file = `./example-${page.length}-${block.index}.js`;
      writeFileSync(file, block[1]);
      await import(file);
    }
  });
}
