//! Hover, signature help, completion, the outline and formatting, in the protocol's terms.

use gen_lsp_types::{Position, TextEdit};
use serde_json::{Value, json};
use tercet_toolkit::{
    editor::{Assistant, Completion, CompletionKind, Symbol},
    text::{clipped, printable},
};

use crate::{file::Snapshot, markup::Markup};

/// The protocol's numbers for kinds of completion.
mod completion_kind {
    pub(super) const FUNCTION: u64 = 3;
    pub(super) const FIELD: u64 = 5;
    pub(super) const VARIABLE: u64 = 6;
    pub(super) const VALUE: u64 = 12;
    pub(super) const KEYWORD: u64 = 14;
    pub(super) const ENUM_MEMBER: u64 = 20;
}

/// And for kinds of symbol.
mod symbol_kind {
    pub(super) const PROPERTY: u64 = 7;
    pub(super) const OBJECT: u64 = 19;
}

fn markup(file: &Snapshot<'_>, formats: &str) -> Markup {
    Markup::new(file.client.prefers_markdown(&format!("/textDocument/{formats}")))
}

pub(crate) fn hover(file: &Snapshot<'_>, position: Position) -> Option<Value> {
    let hover = Assistant::new(&file.document).hover(file.offset(position))?;
    let contents = markup(file, "hover/contentFormat").code(&hover.code).summary(&hover.summary);
    let contents =
        contents.text(&hover.description.unwrap_or_default()).code(&hover.example.unwrap_or_default());
    Some(json!({"contents": contents.content(), "range": file.range(hover.span)}))
}

pub(crate) fn signature_help(file: &Snapshot<'_>, position: Position) -> Option<Value> {
    let assistant = Assistant::new(&file.document);
    let (function, active) = assistant.signature(file.offset(position))?;
    // Offsets are better, since one parameter's name can be a part of another's.
    let takes_offsets = file
        .client
        .can("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport");
    let mut end = function.name.len().saturating_sub(1);
    let parameters = function.parameters.iter().map(|name| {
        let start = end + 2;
        end = start + name.encode_utf16().count();
        json!({"label": if takes_offsets { json!([start, end]) } else { json!(name) }})
    });
    let documentation = markup(file, "signatureHelp/signatureInformation/documentationFormat")
        .summary(&function.summary)
        .documentation();
    let signature = json!({"label": function.usage(), "documentation": documentation, "parameters": parameters.collect::<Value>()});
    Some(json!({"signatures": [signature], "activeSignature": 0, "activeParameter": active}))
}

pub(crate) fn completions(file: &Snapshot<'_>, position: Position) -> Vec<Value> {
    use completion_kind::{ENUM_MEMBER, FIELD, FUNCTION, KEYWORD, VALUE, VARIABLE};
    let has_members =
        file.client.knows_kind("/textDocument/completion/completionItemKind/valueSet", ENUM_MEMBER);
    let item =
        |(rank, Completion { label, filter, kind, detail, summary, edit, .. }): (usize, Completion)| {
            let kind = match kind {
                CompletionKind::Value if has_members => ENUM_MEMBER,
                CompletionKind::Value => VALUE,
                CompletionKind::Variable => VARIABLE,
                CompletionKind::Field => FIELD,
                CompletionKind::Function => FUNCTION,
                _ => KEYWORD,
            };
            let documentation = summary.map(|own| {
                markup(file, "completion/completionItem/documentationFormat").summary(&own).documentation()
            });
            without_nulls(json!({
                "label": label, "kind": kind, "detail": detail, "documentation": documentation,
                "sortText": format!("{rank:05}"), "filterText": filter, "textEdit": file.text_edit(&edit),
            }))
        };
    Assistant::new(&file.document)
        .completions(file.offset(position))
        .into_iter()
        .enumerate()
        .map(item)
        .collect()
}

fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    object
}

pub(crate) fn outline(file: &Snapshot<'_>) -> Vec<Value> {
    let has_objects =
        file.client.knows_kind("/textDocument/documentSymbol/symbolKind/valueSet", symbol_kind::OBJECT);
    let kind = if has_objects { symbol_kind::OBJECT } else { symbol_kind::PROPERTY };
    let is_flat = !file.client.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    let symbol = |rule: Symbol<'_>| {
        // The protocol forbids a blank name.
        let (name, range) = (
            printable(if rule.id.trim().is_empty() { "(blank id)" } else { rule.id }),
            file.range(rule.span),
        );
        if is_flat {
            return json!({"name": name, "kind": kind, "location": {"uri": file.uri, "range": range}});
        }
        let expression = rule.expression.split_whitespace().collect::<Vec<_>>().join(" ");
        let detail = printable(&clipped(&expression, 80)).into_owned();
        json!({"name": name, "kind": kind, "detail": detail, "range": range, "selectionRange": file.range(rule.id_span)})
    };
    Assistant::new(&file.document).outline().map(symbol).collect()
}

pub(crate) fn formatting(file: &Snapshot<'_>) -> Vec<TextEdit> {
    file.document.format_edits().0.iter().map(|edit| file.text_edit(edit)).collect()
}
