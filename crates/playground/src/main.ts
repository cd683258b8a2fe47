// The page: its editors, and what follows from a change to them.

import type { EditorView } from "@codemirror/view";
import { type CheckOptions, type Diagnostic, TercetError, check, format, init } from "tercet";
import moduleUrl from "tercet/tercet.wasm?url";
import { assistance, colour } from "./assist.js";
import { Background } from "./background.js";
import { byId, notify } from "./dom.js";
import { createEditor, replaceText } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { onDrop, pickFile } from "./files.js";
import { showProblems } from "./problems.js";
import { draw } from "./results.js";
import { type State, TEXTS, type TextName, type View, checkOptions, fromLink, toLink } from "./state.js";
import { Tabs } from "./tabs.js";
import type { Answer } from "./worker.js";

/** How long typing must pause, in milliseconds. */
const PAUSE = 120;

const dialect = byId<HTMLSelectElement>("dialect");
const example = byId<HTMLSelectElement>("example");
const inputs = new Tabs<TextName>("inputs");
const views = new Tabs<View>("views", refresh);
const editors: Record<TextName, EditorView> = {
  rules: createEditor("rules", "A rule file in JSON or CSV, or one expression. Or drop a file here.", edited, assistance(() => options)),
  records: createEditor("records", "Records as JSON, JSON Lines or CSV", edited),
  context: createEditor("context", 'Optional, such as {"now": "2025-06-01T12:00:00Z"}', edited),
  schema: createEditor("schema", "Optional: a JSON Schema, to check fields and complete them", edited),
};

let background: Background | undefined;
/** Those of the latest check, less a schema that is broken. */
let options: CheckOptions = {};
let problems: Diagnostic[] = [];
/** It is set from an edit until the refresh that follows. */
let timer: number | undefined;

function state(): State {
  const texts = Object.fromEntries(TEXTS.map((name) => [name, editors[name].state.doc.toString()]));
  return { ...texts, dialect: dialect.value, view: views.chosen } as State;
}

function load(loaded: State, title = ""): void {
  for (const name of TEXTS) replaceText(editors[name], loaded[name]);
  dialect.value = loaded.dialect;
  example.value = title;
  views.choose(loaded.view);
  refresh();
}

function edited(): void {
  example.value = "";
  clearTimeout(timer);
  timer = window.setTimeout(refresh, PAUSE);
}

function refresh(): void {
  clearTimeout(timer);
  timer = undefined;
  if (background === undefined) return;
  const now = state();
  byId(now.view).ariaBusy = "true";
  background.ask(now);
  try {
    problems = check(now.rules, (options = checkOptions(now)));
  } catch {
    // The results say what is wrong with the schema.
    problems = check(now.rules, (options = { ...options, schema: undefined }));
  }
  colour(editors.rules, options);
  showProblems(editors.rules, problems);
  void saveLink();
}

function show(answer: Answer): void {
  const { summary, cards } = draw(answer);
  byId("summary").textContent = summary;
  byId(views.chosen).replaceChildren(...cards);
  byId(views.chosen).ariaBusy = "false";
  if (answer.view === "proofs" && timer === undefined) {
    showProblems(editors.rules, [...problems, ...answer.proofs.flatMap(({ diagnostics }) => diagnostics ?? [])]);
  }
}

async function saveLink(): Promise<void> {
  history.replaceState(null, "", `#${await toLink(state())}`);
}

async function followLink(): Promise<boolean> {
  if (location.hash.length <= 1) return false;
  try {
    load(await fromLink(location.hash.slice(1)));
    return true;
  } catch {
    notify("That link is damaged or cut short.");
    return false;
  }
}

function loadExample(title: string): void {
  const found = EXAMPLES.find(([own]) => own === title) ?? EXAMPLES[0];
  if (found !== undefined) load(found[1], found[0]);
}

function openRules(text: string, name: string): void {
  dialect.value = { ces: "atp", rets: "rets", constraint: "constraints" }[name.split(".").at(-1) ?? ""] ?? "";
  replaceText(editors.rules, text);
}

function openData(text: string): void {
  replaceText(editors[inputs.chosen], text);
}

example.append(...EXAMPLES.map(([title]) => new Option(title)));
example.addEventListener("change", () => {
  history.pushState(null, "");
  loadExample(example.value);
  notify("The browser's Back button brings back what was here.");
});
dialect.addEventListener("change", refresh);
window.addEventListener("hashchange", () => void followLink());
byId("open-rules").addEventListener("click", () => pickFile(openRules));
byId("open-data").addEventListener("click", () => pickFile(openData));

byId("format").addEventListener("click", () => {
  try {
    replaceText(editors.rules, format(state().rules, { dialect: options.dialect, skipInvalid: true }));
  } catch (error) {
    notify(`Nothing is formatted: ${error instanceof TercetError ? error.diagnostics[0]?.message : error}`);
  }
});

byId("share").addEventListener("click", async () => {
  await saveLink();
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the rules and the records.");
  } catch {
    notify("The link is in the address bar. It holds the rules and the records.");
  }
});

byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});

onDrop((text, name, pane) => {
  const holdsRules = (): boolean => /\.(ces|rets|constraint)$/.test(name) || !check(text).some(({ code }) => code.startsWith("tercet::"));
  if (pane === "rules-pane" || (pane !== "data-pane" && holdsRules())) openRules(text, name);
  else openData(text);
});

if (!(await followLink())) loadExample("");
try {
  const module = await WebAssembly.compile(await (await fetch(moduleUrl)).arrayBuffer());
  await init(module);
  background = new Background(module, show);
  refresh();
} catch (error) {
  show({ view: "error", message: `The engine could not be loaded: ${String(error)}` });
}
