//! Formatting and fixing the expressions of a file, while every other byte stays.

use tercet_core::{Diagnostic, Edit, Span};
use tercet_rulefile::{document::Text, tooling::FileAnalysis};
use tercet_syntax::layout::layout;

use crate::{Document, document::Body};

/// One fix can uncover another, but only so often.
const ROUNDS: usize = 16;

impl Document<'_> {
    /// The text with each expression laid out canonically. One that does not parse is left alone.
    pub fn formatted(&self) -> String {
        Edit::apply_all(&self.format_edits().0, self.text)
    }

    /// The text with every certain fix applied. An expression that would still not parse is left alone.
    pub fn fixed(&self) -> String {
        let Some(analysis) = self.rewritable() else { return self.text.to_owned() };
        let fixable = |string: &&Text<'_>| {
            let first = analysis
                .diagnostics
                .partition_point(|diagnostic| diagnostic.span().start() < string.span().start());
            analysis
                .diagnostics
                .get(first)
                .is_some_and(|diagnostic| string.span().touches(diagnostic.span().start()))
        };
        let strings = analysis.rules.iter().flat_map(|rule| rule.expressions.iter().copied()).filter(fixable);
        let mut edits: Vec<Edit> = strings
            .filter_map(|string| Some(Edit::new(string.span(), self.fix(string, analysis.profile)?)))
            .collect();
        edits.sort_by_key(|edit| edit.span);
        Edit::apply_all(&edits, self.text)
    }

    /// The edits that format the file, and the syntax errors of what they leave alone.
    #[doc(hidden)]
    pub fn format_edits(&self) -> (Vec<Edit>, Vec<Diagnostic>) {
        let Some(analysis) = self.rewritable() else {
            return (Vec::new(), self.json_error().cloned().into_iter().collect());
        };
        let (mut edits, mut errors) = (Vec::new(), Vec::new());
        for rule in &analysis.rules {
            for string in &rule.expressions {
                match self
                    .language()
                    .syntax_error(string.text(), analysis.profile)
                    .map(|error| string.locate(error))
                {
                    Some(error) if matches!(self.body, Body::Bare(_)) => errors.push(error),
                    Some(error) => errors.push(error.with_rule(&rule.id)),
                    None => edits.extend(self.lay_out(string, analysis.profile)),
                }
            }
        }
        edits.sort_by_key(|edit| edit.span);
        (edits, errors)
    }

    /// In broken JSON, what looks like an expression may be anything.
    fn rewritable(&self) -> Option<FileAnalysis<'_>> {
        self.json_error().is_none().then(|| self.analyse())
    }

    fn lay_out(&self, string: &Text<'_>, profile: Option<&str>) -> Vec<Edit> {
        let whole = string.text();
        let newline = if whole.contains("\r\n") { "\r\n" } else { "\n" };
        // A file's final line break is no part of its expression.
        let source = whole.strip_suffix(newline).filter(|_| !string.is_quoted()).unwrap_or(whole);
        let edits = layout(source, &self.language().tokens(source, profile), newline);
        edits.into_iter().map(|edit| Edit::new(string.place(edit.span), string.encode(&edit.text))).collect()
    }

    /// The string as it is written in the file, with its fixes applied; none if it does not end up parsing.
    fn fix(&self, string: &Text<'_>, profile: Option<&str>) -> Option<String> {
        let mut written = string.span().text(self.text).to_owned();
        for _ in 0..ROUNDS {
            let current = string.rewritten(&written);
            let diagnostics = self.language().analyse(current.text(), profile).diagnostics;
            let located: Vec<Diagnostic> =
                diagnostics.into_iter().map(|diagnostic| current.locate(diagnostic)).collect();
            let mut edits: Vec<Edit> = located
                .iter()
                .filter_map(Diagnostic::fix)
                .filter(|fix| fix.certain)
                .flat_map(|fix| fix.edits.clone())
                .collect();
            if edits.is_empty() {
                break;
            }
            edits.sort_by_key(|edit| Span::at(edit.span.start()));
            written = Edit::apply_all(&edits, &written);
        }
        self.language().syntax_error(string.rewritten(&written).text(), profile).is_none().then_some(written)
    }
}
