//! What an editor asks about a text.

use serde_json::{Value, json};
use tercet_host::Source;
use tercet_toolkit::{
    Document, Expression,
    editor::{Assistant, Completion, Hover},
    text::Unit,
};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{request, to_json};

/// The answer about a document; null for a text that is none.
fn about(
    text: &str,
    options: &str,
    ask: impl FnOnce(&Assistant<'_>, &Source<'_>) -> Value,
) -> Result<String, String> {
    let (document, source) = (request(options)?.document(text).ok(), Source::new(text, Unit::Utf16));
    let answer = document.as_ref().map(|document: &Document<'_>| ask(&Assistant::new(document), &source));
    Ok(to_json(&source.json(&answer)))
}

#[wasm_bindgen]
pub fn hover(text: &str, offset: usize, options: &str) -> Result<String, String> {
    let plain = |Hover { span, code, summary, example, description, .. }| json!({"span": span, "code": code, "summary": summary, "example": example, "description": description});
    about(text, options, |assistant, source| json!(assistant.hover(source.offset(offset)).map(plain)))
}

#[wasm_bindgen]
pub fn completions(text: &str, offset: usize, options: &str) -> Result<String, String> {
    let plain = |Completion { label, filter, kind, detail, summary, edit, .. }| json!({"label": label, "filter": filter, "kind": kind, "detail": detail, "summary": summary, "edit": edit});
    about(text, options, |assistant, source| {
        assistant.completions(source.offset(offset)).into_iter().map(plain).collect()
    })
}

#[wasm_bindgen]
pub fn highlights(text: &str, options: &str) -> Result<String, String> {
    about(text, options, |assistant, _| json!(assistant.highlights()))
}

/// The tree of each expression that parses, as `tercet parse` prints it.
#[wasm_bindgen]
pub fn trees(text: &str, options: &str) -> Result<String, String> {
    let plain = |(id, tree): (&str, Expression)| json!({"id": id, "tree": tree.outline().to_string()});
    about(text, options, |assistant, _| assistant.trees().map(plain).collect())
}
