// Diagnostics as squiggles, and as a list that the keyboard can reach.

import { type Diagnostic as Squiggle, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Diagnostic } from "tercet";
import { button, byId, element, plural, prose, tag } from "./dom.js";

const MOST_LISTED = 100;

export function showProblems(editor: EditorView, diagnostics: Diagnostic[]): void {
  const { doc } = editor.state;
  const applyFix = ({ fix }: Diagnostic): void => {
    // Its offsets are those of the text that was checked.
    if (fix === null || editor.state.doc !== doc) return;
    editor.dispatch({ changes: fix.edits.map(({ span: [from, to], text }) => ({ from, to, insert: text })) });
    editor.focus();
  };
  const jumpTo = ({ start, end }: Diagnostic): void => {
    if (end > editor.state.doc.length) return;
    editor.dispatch({ selection: { anchor: start, head: end }, scrollIntoView: true });
    editor.focus();
  };
  const squiggle = (found: Diagnostic): Squiggle => ({
    from: found.start,
    to: found.end,
    severity: found.severity,
    message: found.help === null ? found.message : `${found.message}\n${found.help}`,
    actions: found.fix === null ? [] : [{ name: found.fix.title, apply: () => applyFix(found) }],
  });
  const row = (found: Diagnostic): HTMLElement =>
    element(
      "li",
      "",
      tag(found.severity, found.severity),
      button("jump", () => jumpTo(found), element("span", "rule", `${found.line}:${found.column}`), ...prose(found.message)),
      found.fix !== null && button("fix primary", () => applyFix(found), "Fix: ", ...prose(found.fix.title)),
    );

  editor.dispatch(setDiagnostics(editor.state, diagnostics.map(squiggle)));
  const rows = diagnostics.slice(0, MOST_LISTED).map(row);
  if (rows.length === 0) rows.push(element("li", "quiet", tag("clean", "good"), "No errors or warnings"));
  if (diagnostics.length > MOST_LISTED) rows.push(element("li", "quiet", plural(diagnostics.length - MOST_LISTED, "more problem")));
  byId("problems").replaceChildren(...rows);
}
