// A text editor for JSON or CSV.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { byId } from "./dom.js";

const COLOURS = HighlightStyle.define([
  { tag: [tags.propertyName, tags.punctuation], class: "json-key" },
  { tag: [tags.number, tags.bool, tags.null], class: "json-value" },
]);

export function createEditor(id: string, hint: string, onChange: () => void, extra: Extension = []): EditorView {
  return new EditorView({
    parent: byId(id),
    extensions: [
      extra,
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      highlightSpecialChars(),
      json(),
      syntaxHighlighting(COLOURS),
      placeholder(hint),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": id }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ],
  });
}

/** It can be undone. */
export function replaceText(editor: EditorView, text: string): void {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text }, selection: { anchor: 0 }, scrollIntoView: true });
}
