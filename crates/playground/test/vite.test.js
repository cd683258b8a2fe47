import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { build } from "vite";
import { PLAYGROUND, serve } from "./browser.js";

test("the tarball works in a Vite build of an empty project", async (t) => {
  const root = mkdtempSync(`${tmpdir()}/tercet-`);
  t.after(() => rmSync(root, { recursive: true }));
  writeFileSync(`${root}/package.json`, "{}");
  writeFileSync(
    `${root}/index.html`,
    `<script type="module">
      import { evaluate, init } from "tercet";
      import { evaluateConstraint } from "tercet/constraints";
      await init();
      document.body.innerHTML = "<p>" + [evaluate("rets", "TYPEOF(.TODAY.)"), evaluateConstraint({ a: 1 }, "a == 1")];
    </script>`,
  );
  execSync('npm install --silent --no-audit "$PACKAGES"/tercet-*.tgz', { cwd: root, env: { ...process.env, PACKAGES: `${PLAYGROUND}/..` } });
  await build({ root, base: "./", configFile: false, logLevel: "warn" });
  const { browser, url, close } = await serve(`${root}/dist`);
  t.after(close);
  const page = await browser.newPage();
  await page.goto(url);
  assert.equal(await page.locator("p").textContent(), "TIME,true");
});
