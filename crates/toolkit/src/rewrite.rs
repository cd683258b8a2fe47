//! Formatting and fixing the expressions of a file, while every other byte stays.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_rulefile::{
    document::{Escaping, Text},
    tooling::Setup,
};
use tercet_syntax::layout::{WIDTH, layout};

use crate::Document;

/// One fix can uncover another, but only so often.
const ROUNDS: usize = 16;

impl Document<'_> {
    /// The text with each expression laid out canonically. One that does not parse is left alone.
    pub fn formatted(&self) -> String {
        Edit::apply_all(&self.format_edits().0, self.text)
    }

    /// The edits that [`formatted`](Self::formatted) makes, and the syntax errors of what they leave alone.
    pub fn format_edits(&self) -> (Vec<Edit>, Vec<Diagnostic>) {
        // In a broken file, what looks like an expression may be anything.
        if let Some(error) = self.format_error() {
            return (Vec::new(), vec![error.clone()]);
        }
        let mut file = self.locate();
        let (setup, mut edits) = (self.setup_in(&file), Vec::new());
        file.diagnostics.clear();
        for (index, text) in file.expressions().collect::<Vec<_>>() {
            match self.language().syntax_error(text.text(), &setup) {
                Some(error) => file.report_in(index, text, vec![error]),
                None => edits.extend(self.lay_out(text, &setup)),
            }
        }
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        (edits, file.into_diagnostics(self.text))
    }

    /// The text with every certain fix applied. An expression that would still not parse is left alone.
    pub fn fixed(&self) -> String {
        let mut text = self.text.to_owned();
        for _ in 0..ROUNDS {
            let edits = self.with_text(&text).map(|document| document.certain_edits()).unwrap_or_default();
            if edits.is_empty() {
                break;
            }
            text = Edit::apply_all(&edits, &text);
        }
        text
    }

    /// One round of fixes, inside expressions and outside.
    fn certain_edits(&self) -> Vec<Edit> {
        if self.format_error().is_some() {
            return Vec::new();
        }
        let file = self.locate();
        let setup = self.setup_in(&file);
        let mut edits = self.certain(&file.diagnostics);
        for (_, text) in file.expressions() {
            edits.extend(text.edits(&self.fixes(text.text(), &setup)));
        }
        edits.sort_by_key(|edit| Span::at(edit.span.start()));
        edits.dedup();
        edits
    }

    /// The first round of fixes for an expression, if it parses after the last.
    fn fixes(&self, source: &str, setup: &Setup) -> Vec<Edit> {
        let round = |source: &str| self.certain(&self.language().check_expression(source, setup).diagnostics);
        let first = round(source);
        let (mut fixed, mut edits) = (source.to_owned(), first.clone());
        for _ in 0..ROUNDS {
            if edits.is_empty() {
                break;
            }
            fixed = Edit::apply_all(&edits, &fixed);
            edits = round(&fixed);
        }
        if first.is_empty() || self.language().syntax_error(&fixed, setup).is_none() {
            first
        } else {
            Vec::new()
        }
    }

    fn certain(&self, diagnostics: &[Diagnostic]) -> Vec<Edit> {
        let shown = diagnostics.iter().filter(|found| !self.settings.allows(found));
        let fixes = shown.filter_map(Diagnostic::fix).filter(|fix| fix.certain);
        let mut edits: Vec<Edit> = fixes.flat_map(|fix| fix.edits.clone()).collect();
        edits.sort_by_key(|edit| Span::at(edit.span.start()));
        edits
    }

    fn lay_out(&self, text: &Text<'_>, setup: &Setup) -> Vec<Edit> {
        let whole = text.text();
        let newline = if whole.contains("\r\n") { "\r\n" } else { "\n" };
        // A file's final line break is no part of its expression.
        let source =
            whole.strip_suffix(newline).filter(|_| text.escaping() == Escaping::None).unwrap_or(whole);
        // A row of RETS metadata is one line.
        let width = if text.escaping() == Escaping::Xml { 0 } else { self.settings.width.unwrap_or(WIDTH) };
        text.edits(&layout(source, &self.language().tokens(source, setup.profile), newline, width))
    }
}
