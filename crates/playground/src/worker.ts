// Running and proving, which may take long, and so stay off the page's thread.

import { type Diagnostic, type Proof, type Report, RuleSet, init } from "tercet";
import { trees } from "tercet/editor";
import { type State, checkOptions, given } from "./state.js";

export type Answer =
  | { view: "report"; reports: Report[]; warnings: Diagnostic[]; skipped: string[] }
  | { view: "proofs"; proofs: Proof[]; skipped: string[] }
  | { view: "tree"; trees: { id: string; tree: string }[] }
  | { view: "error"; message: string };

function answer(state: State): Answer {
  if (state.view === "tree") return { view: "tree", trees: trees(state.rules, checkOptions(state)) };
  const rules = new RuleSet(state.rules, { ...checkOptions(state), context: given(state.context), skipInvalid: true });
  const skipped = [...new Set(rules.skipped.map(({ rule }) => rule ?? ""))];
  if (state.view === "proofs") return { view: "proofs", proofs: rules.prove(), skipped };
  const { reports, warnings } = rules.runText(state.records, { explain: true });
  return { view: "report", reports, warnings: [...rules.warnings.filter(({ line }) => line === null), ...warnings], skipped };
}

self.addEventListener("message", async ({ data }: MessageEvent<{ state: State; module: WebAssembly.Module }>) => {
  try {
    await init(data.module);
    self.postMessage(answer(data.state));
  } catch (error) {
    self.postMessage({ view: "error", message: (error as Error).message } satisfies Answer);
  }
});
