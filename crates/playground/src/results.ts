// The worker's answers as elements.

import type { Diagnostic, Finding, Match, Proof, Report, Step, Traced, Verdict } from "tercet";
import { type Child, element, plural, prose, tag } from "./dom.js";
import type { Answer } from "./worker.js";

const MOST_CARDS = 200;
const MOST_STEPS = 24;

export interface Shown {
  summary: string;
  cards: HTMLElement[];
}

function entry(label: HTMLElement, rule: string | null | undefined, ...content: Child[]): HTMLElement {
  return element("div", "entry", label, element("div", "", !!rule && element("code", "rule", rule), ...content));
}

function card(heading: Child[], ...content: Child[]): HTMLElement {
  return element("article", "card", heading.length > 0 && element("h3", "", ...heading), ...content);
}

function json(value: unknown): HTMLElement {
  const text = JSON.stringify(value);
  return element("code", "", text.length > 600 ? `${text.slice(0, 600)}…` : text);
}

/** Pointing at a step marks it in the expression. */
function trace({ expression, trace: steps }: Traced): Child {
  if (expression === undefined || steps === undefined) return undefined;
  const source = element("pre", "", expression);
  const row = ({ start, end, text, value, scope, note }: Step): HTMLElement => {
    const remarks = [scope, note].filter(Boolean).map((remark) => ` (${remark})`);
    const made = element("div", "step", element("code", "", text, " → ", element("b", "", JSON.stringify(value) ?? "missing"), ...remarks));
    made.addEventListener("pointerenter", () => source.replaceChildren(expression.slice(0, start), element("mark", "", text), expression.slice(end)));
    made.addEventListener("pointerleave", () => source.replaceChildren(expression));
    return made;
  };
  return element("div", "trace", source, ...steps.slice(0, MOST_STEPS).map(row), steps.length > MOST_STEPS && "…");
}

function finding(found: Finding): HTMLElement {
  const label = tag(found.kind === "violation" ? found.severity : found.kind, found.severity);
  return entry(label, found.rule, ...prose(found.message), trace(found));
}

function match(found: Match): HTMLElement {
  const amount = [found.amount, found.amount_pct === undefined ? undefined : `${found.amount_pct}%`].filter((part) => part !== undefined);
  const total = found.subtotal === undefined ? "" : ` = ${found.subtotal}`;
  const label = tag(found.price_effect?.toLowerCase().replace("_add", "") ?? "match", "effect");
  return entry(label, found.rule, `${amount.join(", ")} × ${found.quantity}${total}`, trace(found));
}

function report({ record, id, ok, findings, matches = [], set = {}, deferred }: Report): HTMLElement {
  return card(
    [`Record ${record}`, id !== undefined && element("span", "quiet", String(id)), ok ? tag("passes", "good") : tag("fails", "error")],
    ...findings.map(finding),
    ...matches.map(match),
    ...Object.entries(set).map(([field, value]) => entry(tag("set", "effect"), null, element("code", "", `${field} = `), json(value))),
    deferred !== undefined && entry(tag("deferred"), deferred.join(", "), "for someone else to check"),
  );
}

function remark({ severity, rule, message, help }: Diagnostic): HTMLElement {
  return entry(tag(severity, severity), rule, ...prose(message), help !== null && element("div", "quiet", ...prose(help)));
}

function verdict(outcome: string, answer: Verdict): HTMLElement {
  if (answer.answer === "never") return entry(tag(`never ${outcome}`), null, element("span", "quiet", "proved over all records"));
  if (answer.answer === "unknown") return entry(tag(`${outcome}?`, "warning"), null, "unknown: ", ...prose(answer.reason));
  const cause = answer.cause !== undefined && element("div", "quiet", ...prose(answer.cause));
  const context = answer.context === undefined ? [] : [" with the context ", json(answer.context)];
  return entry(tag(outcome === "fails" ? "can fail" : outcome, outcome === "fails" ? "warning" : "good"), null, json(answer.record), ...context, cause);
}

function proof({ rule, diagnostics = [], deferred, redundant, ...answers }: Proof): HTMLElement {
  const heading = [`Rule ${rule}`, deferred === true && tag("deferred"), redundant === true && tag("repeats the schema")];
  if (deferred) return card(heading);
  return card(
    heading,
    ...diagnostics.map((fault) => remark({ ...fault, rule: null })),
    verdict("true", answers.true),
    verdict("false", answers.false),
    answers.unevaluated.answer !== "never" && verdict("fails", answers.unevaluated),
  );
}

/** Those that matter come first, if not all fit. */
function cards<T>(items: T[], draw: (item: T) => HTMLElement, matters: (item: T) => boolean = () => true): HTMLElement[] {
  if (items.length <= MOST_CARDS) return items.map(draw);
  const first = [...items.filter(matters), ...items.filter((item) => !matters(item))].slice(0, MOST_CARDS);
  return [...first.map(draw), card([], element("span", "quiet", `and ${items.length - MOST_CARDS} more`))];
}

function notes(skipped: string[], warnings: Diagnostic[]): HTMLElement[] {
  const entries = warnings.map(remark);
  if (skipped.length > 0) entries.unshift(entry(tag("skipped", "error"), skipped.join(", "), "invalid, and so left out"));
  return entries.length > 0 ? [card([], ...entries)] : [];
}

export function draw(answer: Answer): Shown {
  switch (answer.view) {
    case "report": {
      const left = answer.skipped.length > 0 ? `; ${plural(answer.skipped.length, "rule")} skipped` : "";
      const failed = answer.reports.filter(({ ok }) => !ok).length;
      const summary = `${plural(answer.reports.length, "record")}: ${answer.reports.length - failed} passed, ${failed} failed${left}`;
      return { summary, cards: [...notes(answer.skipped, answer.warnings), ...cards(answer.reports, report, ({ ok }) => !ok)] };
    }
    case "proofs": {
      const isFaulty = ({ problems }: Proof): boolean => problems !== undefined;
      const summary = `${plural(answer.proofs.length, "rule")}: ${answer.proofs.filter(isFaulty).length} with a problem`;
      return { summary, cards: [...notes(answer.skipped, []), ...cards(answer.proofs, proof, isFaulty)] };
    }
    case "tree": {
      const drawn = cards(answer.trees, ({ id, tree }) => card(id === "" ? [] : [`Rule ${id}`], element("pre", "", tree)));
      return { summary: plural(answer.trees.length, "expression"), cards: drawn };
    }
    case "error":
      return { summary: "Nothing has run", cards: [card([], element("pre", "", answer.message))] };
  }
}
