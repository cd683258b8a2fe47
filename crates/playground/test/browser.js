// Chromium, and a server for a built folder.

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { preview } from "vite";

export const PLAYGROUND = new URL("../../../target/packages/playground", import.meta.url).pathname;

export async function serve(outDir) {
  const server = await preview({ configFile: false, base: "/some/path/", build: { outDir }, preview: { host: "127.0.0.1", port: 0 } });
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
  return { browser, url: server.resolvedUrls.local[0], close: () => Promise.all([browser.close(), server.close()]) };
}
