//! Hover, signature help, completion, the outline and formatting, in the protocol's terms.

use gen_lsp_types::{
    ActiveParameter, CompletionItem, CompletionItemKind, CompletionItemTextEdit, Contents, DocumentSymbol,
    Documentation, Hover, MarkupContent, MarkupKind, ParameterInformation, ParameterInformationLabel,
    Position, SignatureHelp, SignatureInformation, SymbolKind, TextEdit,
};
use tercet_toolkit::{
    editor::{Assistant, Completion, CompletionKind, Symbol},
    text::{clipped, printable},
};

use crate::file::Snapshot;

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub(crate) fn hover(file: &Snapshot<'_>, position: Position) -> Option<Hover> {
    let hover = Assistant::new(&file.document).hover(file.offset(position))?;
    let example = hover.example.map(|example| format!("\n\n```text\n{example}\n```")).unwrap_or_default();
    let contents = markdown(format!("```text\n{}\n```\n\n{}{example}", hover.code, hover.summary));
    Some(Hover { contents: Contents::MarkupContent(contents), range: Some(file.range(hover.span)) })
}

pub(crate) fn signature_help(file: &Snapshot<'_>, position: Position) -> Option<SignatureHelp> {
    let assistant = Assistant::new(&file.document);
    let (function, active) = assistant.signature(file.offset(position))?;
    // By offsets, since one parameter's name can be a part of another's.
    let mut start = function.name.len() as u32 + 1;
    let parameters = function.parameters.iter().map(|name| {
        let label = ParameterInformationLabel::Tuple((start, start + name.len() as u32));
        start += name.len() as u32 + 2;
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        label: function.usage(),
        documentation: Some(Documentation::MarkupContent(markdown(function.summary.clone()))),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(ActiveParameter::Int(active as u32)),
    })
}

pub(crate) fn completions(file: &Snapshot<'_>, position: Position) -> Vec<CompletionItem> {
    let item = |(rank, completion): (usize, Completion)| CompletionItem {
        kind: Some(match completion.kind {
            CompletionKind::Value => CompletionItemKind::EnumMember,
            CompletionKind::Variable => CompletionItemKind::Variable,
            CompletionKind::Field => CompletionItemKind::Field,
            CompletionKind::Function => CompletionItemKind::Function,
            _ => CompletionItemKind::Keyword,
        }),
        documentation: completion.summary.map(|summary| Documentation::MarkupContent(markdown(summary))),
        sort_text: Some(format!("{rank:05}")),
        filter_text: Some(completion.filter),
        text_edit: Some(CompletionItemTextEdit::TextEdit(file.text_edit(&completion.edit))),
        label: completion.label,
        detail: completion.detail,
        ..CompletionItem::default()
    };
    Assistant::new(&file.document)
        .completions(file.offset(position))
        .into_iter()
        .enumerate()
        .map(item)
        .collect()
}

pub(crate) fn outline(file: &Snapshot<'_>) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
    let symbol = |rule: Symbol<'_>| DocumentSymbol {
        // The protocol forbids a blank name.
        name: if rule.id.trim().is_empty() {
            "(blank id)".to_owned()
        } else {
            printable(rule.id).into_owned()
        },
        detail: Some(
            printable(&clipped(&rule.expression.split_whitespace().collect::<Vec<_>>().join(" "), 80))
                .into_owned(),
        ),
        kind: SymbolKind::Object,
        tags: None,
        deprecated: None,
        range: file.range(rule.span),
        selection_range: file.range(rule.id_span),
        children: None,
    };
    Assistant::new(&file.document).outline().map(symbol).collect()
}

pub(crate) fn formatting(file: &Snapshot<'_>) -> Vec<TextEdit> {
    file.document.format_edits().0.iter().map(|edit| file.text_edit(edit)).collect()
}
