// The toolkit's colours, hover and completion inside the editor of rules.

import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, type Tooltip, hoverTooltip } from "@codemirror/view";
import type { CheckOptions } from "tercet";
import { completions, highlights, hover } from "tercet/editor";
import { element, prose } from "./dom.js";

const recolour = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => Prec.highest(EditorView.decorations.from(field)),
});

export function colour(editor: EditorView, options: CheckOptions): void {
  const tokens = highlights(editor.state.doc.toString(), options).filter(({ span }) => span[0] < span[1]);
  const marks = tokens.map(({ span, value }) => Decoration.mark({ class: `token-${value}` }).range(...span));
  editor.dispatch({ effects: recolour.of(Decoration.set(marks, true)) });
}

function explain(text: string, offset: number, options: CheckOptions): Tooltip | null {
  const found = hover(text, offset, options);
  if (found === undefined) return null;
  const dom = element(
    "div",
    "explanation",
    element("code", "", element("b", "", found.code)),
    element("p", "", ...prose(found.summary), found.description ?? ""),
    found.example !== null && element("p", "quiet", element("code", "", found.example)),
  );
  return { pos: found.span[0], end: found.span[1], above: true, create: () => ({ dom }) };
}

function complete(context: CompletionContext, options: CheckOptions): CompletionResult | null {
  if (!context.explicit && context.matchBefore(/[\w.']/) === null) return null;
  const found = completions(context.state.doc.toString(), context.pos, options);
  if (found[0] === undefined) return null;
  return {
    from: found[0].edit.span[0],
    options: found.map(({ label, filter, detail, summary, edit }, rank) => ({
      label: filter,
      displayLabel: label,
      detail: detail ?? undefined,
      sortText: String(rank).padStart(6, "0"),
      info: summary === null ? undefined : () => element("div", "", ...prose(summary)),
      apply: (editor: EditorView): void => {
        const [from, to] = edit.span;
        editor.dispatch({ changes: { from, to, insert: edit.text }, selection: { anchor: from + edit.text.length } });
      },
    })),
  };
}

export function assistance(options: () => CheckOptions): Extension {
  return [
    colours,
    hoverTooltip((editor, offset) => explain(editor.state.doc.toString(), offset, options())),
    autocompletion({ icons: false, override: [(context) => complete(context, options())] }),
  ];
}
