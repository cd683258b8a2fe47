// Writes the README's picture.

import { PLAYGROUND, serve } from "../test/browser.js";

const { browser, url, close } = await serve(PLAYGROUND);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 });
await page.goto(url);
await page.getByLabel("Example").selectOption("ATP: price a kayak tour");
await page.locator("#rules .cm-line", { hasText: "YOUTH" }).click();
await page.keyboard.press("End");
for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
await page.keyboard.insertText(" && collection.group_size > 1");
await page.keyboard.press("Escape");
await page.mouse.move(0, 0);
await page.locator("#problems .fix").waitFor();
await page.getByText("invalid, and so left out").waitFor();
await page.locator("#notice:empty").waitFor({ state: "attached" });
await page.screenshot({ path: new URL("../../../docs/playground.png", import.meta.url).pathname });
await close();
