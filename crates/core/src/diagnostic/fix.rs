//! Changes to source text.

use crate::Span;
use serde::Serialize;

/// One replacement in source text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    /// The text to remove, which may be empty.
    pub span: Span,
    /// The text to put there.
    pub text: String,
}

impl Edit {
    /// Replaces `span` with `text`.
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// Applies edits that are in ascending order. One that overlaps an earlier one, or lies outside, is left out.
    pub fn apply_all(edits: &[Self], source: &str) -> String {
        let mut edited = String::with_capacity(source.len());
        let mut copied = 0;
        for edit in edits {
            if let (Some(kept), Some(_)) =
                (source.get(copied..edit.span.start()), source.get(edit.span.range()))
            {
                edited.push_str(kept);
                edited.push_str(&edit.text);
                copied = edit.span.end();
            }
        }
        edited.extend(source.get(copied..));
        edited
    }
}

/// Edits that remove the cause of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What the fix does, fit for a menu.
    pub title: String,
    /// The edits, in ascending order.
    pub edits: Vec<Edit>,
    /// Whether the author can have meant nothing else, so that a program may apply it unasked.
    pub certain: bool,
}
