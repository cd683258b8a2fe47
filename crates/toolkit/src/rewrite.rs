//! Formatting and fixing the expressions of a file, while every other byte stays.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_rulefile::{document::Text, tooling::Setup};
use tercet_syntax::{layout::layout, text::Slice};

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
        (edits, file.into_diagnostics(self.text))
    }

    /// The text with every certain fix applied. An expression that would still not parse is left alone.
    pub fn fixed(&self) -> String {
        if self.format_error().is_some() {
            return self.text.to_owned();
        }
        let file = self.locate();
        let setup = self.setup_in(&file);
        let mut edits: Vec<Edit> = file
            .expressions()
            .filter_map(|(_, text)| Some(Edit::new(text.span(), self.fix(text, &setup)?)))
            .collect();
        edits.sort_by_key(|edit| edit.span);
        Edit::apply_all(&edits, self.text)
    }

    fn lay_out(&self, text: &Text<'_>, setup: &Setup) -> Vec<Edit> {
        let whole = text.text();
        let newline = if whole.contains("\r\n") { "\r\n" } else { "\n" };
        // A file's final line break is no part of its expression.
        let source = whole.strip_suffix(newline).filter(|_| !text.is_quoted()).unwrap_or(whole);
        let edits = layout(source, &self.language().tokens(source, setup.profile), newline);
        edits.into_iter().map(|edit| Edit::new(text.place(edit.span), text.encode(&edit.text))).collect()
    }

    /// The expression as it is written in the file, with its fixes applied; none if it does not end up parsing.
    fn fix(&self, text: &Text<'_>, setup: &Setup) -> Option<String> {
        let mut written = self.text.slice(text.span().range()).to_owned();
        for _ in 0..ROUNDS {
            let current = text.rewritten(&written);
            let mut edits = Vec::new();
            for diagnostic in self.language().check_expression(current.text(), setup).diagnostics {
                if let Some(fix) = current.locate(diagnostic).fix().filter(|fix| fix.certain) {
                    edits.extend_from_slice(&fix.edits);
                }
            }
            if edits.is_empty() {
                break;
            }
            edits.sort_by_key(|edit| Span::at(edit.span.start()));
            written = Edit::apply_all(&edits, &written);
        }
        self.language().syntax_error(text.rewritten(&written).text(), setup).is_none().then_some(written)
    }
}
