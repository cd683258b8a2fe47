import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PLAYGROUND, serve } from "./browser.js";

const { browser, url, close } = await serve(PLAYGROUND);
after(close);

/** A page that must raise no error, and ask no other host. */
async function open(t, address = url, options = {}) {
  const page = await (await browser.newContext(options)).newPage();
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  page.context().on("request", (request) => request.url().startsWith(url) || trouble.push(request.url()));
  t.after(() => assert.deepEqual(trouble, []));
  await page.goto(address);
  await page.locator(".card").first().waitFor();
  return page;
}

async function type(page, editor, text) {
  await page.locator(`#${editor} .cm-content`).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

const HTML = "<img src=x onerror=alert(1)><b>big</b>";
const RULES = JSON.stringify([
  { Id: "big", Field: "Beds", Action: "REJECT", Expression: "Name != '🏠' && Beds > 5", Summary: HTML },
  { Id: "dead", Field: "Baths", Action: "REJECT", Expression: "Baths > 5 .AND. Baths < 2" },
]);

test("a slip is underlined and fixed, and the rules run, are proved and come back from the link", async (t) => {
  const page = await open(t);
  await type(page, "records", '{"Name": "a", "Beds": 6, "Baths": 1}\n{"Name": "b", "Beds": 1, "Baths": 1}');
  await type(page, "rules", RULES);
  await page.locator("#problems .fix").waitFor();
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "&&");

  await page.locator("#problems .fix").press("Enter");
  await page.getByText("2 records: 1 passed, 1 failed").waitFor();
  assert((await page.locator("#report").textContent()).includes(HTML));
  assert.equal(await page.locator("#report img").count(), 0);

  await page.getByRole("tab", { name: "Report" }).press("ArrowRight");
  await page.getByText("2 rules: 1 with a problem").waitFor();
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "Baths > 5");

  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is").waitFor();
  const again = await open(t, page.url());
  assert.equal(await again.locator("#rules .cm-content").textContent(), RULES.replace("&&", ".AND."));
  assert.equal(await again.locator("#summary").textContent(), "2 rules: 1 with a problem");
});

test("it completes, explains and draws a bare expression", async (t) => {
  const page = await open(t);
  await page.getByLabel("Dialect").selectOption("rets");
  await type(page, "rules", "1 + STRLE");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: "STRLEN" }).click();
  await page.keyboard.insertText("(A)");
  await page.locator(".token-function").first().hover();
  await page.locator(".explanation", { hasText: "STRLEN(text)" }).waitFor();
  await page.getByRole("tab", { name: "Tree" }).click();
  await page.locator("#tree pre", { hasText: "STRLEN" }).waitFor();
});

test("every example is clean, and fits a phone", async (t) => {
  const page = await open(t, url, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  for (const title of (await page.locator("#example option").allTextContents()).slice(1)) {
    await page.getByLabel("Example").selectOption(title);
    await page.locator('.result:visible[aria-busy="false"]').waitFor();
    assert.match(await page.locator("#summary").textContent(), /^\d+ (records|rules)/, title);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, title);
  }
});

test("a dropped file goes where it belongs, and a damaged link is told", async (t) => {
  const page = await open(t, `${url}#AAAA`);
  await page.getByText("That link is damaged").waitFor();
  for (const text of ["Field,Action,Expression\nA,REJECT,A > 1\n", "A,B\n1,x\n2,y\n3,z\n"]) {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "file.csv"));
      return transfer;
    }, text);
    await page.dispatchEvent("header", "drop", { dataTransfer });
  }
  await page.getByText("3 records: 1 passed, 2 failed").waitFor();
});
