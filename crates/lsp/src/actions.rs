//! Fixes, as code actions or as the commands that older clients take.

use gen_lsp_types::{CodeActionContext, Range};
use serde_json::{Value, json};
use tercet_toolkit::{Diagnostic, Edit, Span};

use crate::{diagnostics::convert, file::Snapshot};

pub(crate) const QUICK_FIX: &str = "quickfix";
pub(crate) const FIX_ALL: &str = "source.fixAll";

/// Its one argument is a workspace edit, which the server asks the client to apply.
pub(crate) const APPLY: &str = "tercet.applyFix";

pub(crate) fn all(file: &Snapshot<'_>, range: Range, context: &CodeActionContext) -> Vec<Value> {
    let only = json!(context.only);
    let is_wanted = |kind: &str| {
        let covers = |asked: &str| format!("{kind}.").starts_with(&format!("{asked}."));
        only.as_array().is_none_or(|asked| asked.iter().filter_map(Value::as_str).any(covers))
    };
    let (asked, diagnostics) = (file.span(range), file.document.check());
    let is_asked = |diagnostic: &&Diagnostic| {
        diagnostic
            .labels()
            .iter()
            .any(|label| label.span.touches(asked.start()) || asked.touches(label.span.start()))
    };
    let quick_fix = |diagnostic: &Diagnostic| {
        let fix = diagnostic.fix().filter(|_| is_wanted(QUICK_FIX))?;
        let mut keys = vec![("kind", json!(QUICK_FIX)), ("diagnostics", json!([convert(file, diagnostic)]))];
        keys.extend(
            file.client
                .can("/textDocument/codeAction/isPreferredSupport")
                .then(|| ("isPreferred", json!(fix.certain))),
        );
        action(file, &fix.title, &fix.edits, keys)
    };
    let mut actions: Vec<Value> = diagnostics.iter().filter(is_asked).filter_map(quick_fix).collect();

    // Unasked, it would only repeat a single fix.
    let certain = diagnostics.iter().filter_map(Diagnostic::fix).filter(|fix| fix.certain).count();
    if is_wanted(FIX_ALL) && certain > usize::from(only.is_null()) {
        let edit = difference(file.positions.text, &file.document.fixed());
        actions.extend(edit.and_then(|edit| {
            action(file, "apply all certain fixes", &[edit], vec![("kind", json!(FIX_ALL))])
        }));
    }
    actions
}

/// None for a client that can apply no edit. `keys` are those that only a literal has.
fn action(file: &Snapshot<'_>, title: &str, edits: &[Edit], keys: Vec<(&str, Value)>) -> Option<Value> {
    let edits: Vec<_> = edits.iter().map(|edit| file.text_edit(edit)).collect();
    let edit = json!({"changes": {file.uri.to_string(): edits}});
    if file.client.takes_action_literals() {
        return Some([("title", json!(title)), ("edit", edit)].into_iter().chain(keys).collect());
    }
    file.client
        .can("/workspace/applyEdit")
        .then(|| json!({"title": title, "command": APPLY, "arguments": [edit]}))
}

/// The edit from the first character that differs to the last.
fn difference(old: &str, new: &str) -> Option<Edit> {
    let alike = |(a, b): (char, char)| (a == b).then(|| a.len_utf8());
    let start: usize = old.chars().zip(new.chars()).map_while(alike).sum();
    let (old_rest, new_rest) = (old.get(start..)?, new.get(start..)?);
    let end: usize = old_rest.chars().rev().zip(new_rest.chars().rev()).map_while(alike).sum();
    (old != new)
        .then_some(Edit::new(Span::new(start, old.len() - end), new_rest.get(..new_rest.len() - end)?))
}
