//! Making diagnostics. Every text goes through [`printable`], so users' text stays text.

use super::{Details, Diagnostic};
use crate::{
    Edit, Fix, Label, Severity, Span,
    text::{printable, quoted},
};

/// What stands before `::` in a family of diagnostic codes.
#[derive(Clone, Copy, Debug)]
pub struct Namespace(pub &'static str);

impl Namespace {
    /// The family of problems that belong to no dialect.
    pub const FILE: Self = Self("tercet");

    /// An error with a code of this family.
    #[cold]
    pub fn error(self, code: impl Into<&'static str>, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic(Box::new(Details {
            code: [self.0, "::", code.into()].concat(),
            severity: Severity::Error,
            message: printable(message.as_ref()).into_owned(),
            labels: Vec::new(),
            help: None,
            fix: None,
            rule: None,
            source: None,
        }))
    }

    /// A warning with a code of this family.
    #[cold]
    pub fn warning(self, code: impl Into<&'static str>, message: impl AsRef<str>) -> Diagnostic {
        let mut warning = self.error(code, message);
        warning.0.severity = Severity::Warning;
        warning
    }
}

impl Diagnostic {
    /// Adds a label. The first is the text at fault.
    pub fn with_label(mut self, span: Span, text: impl AsRef<str>) -> Self {
        self.0.labels.push(Label { span, text: printable(text.as_ref()).into_owned() });
        self
    }

    /// Sets the advice.
    pub fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()).into_owned());
        self
    }

    /// Sets the fix, whose title is the help as well unless there is other help.
    pub fn with_fix(mut self, title: impl AsRef<str>, edits: Vec<Edit>, certain: bool) -> Self {
        let title = printable(title.as_ref()).into_owned();
        self.0.help.get_or_insert_with(|| title.clone());
        self.0.fix = Some(Fix { title, edits, certain });
        self
    }

    /// Sets a fix of one edit.
    pub fn with_replacement(self, span: Span, text: &str, certain: bool) -> Self {
        self.with_fix(format!("write {}", quoted(text.trim())), vec![Edit::new(span, text)], certain)
    }

    /// Puts the name of a place before the message.
    pub fn with_place(mut self, place: &str) -> Self {
        self.0.message = format!("{}: {}", printable(place), self.0.message);
        self
    }

    /// Names the rule at fault.
    pub fn with_rule(mut self, id: &str) -> Self {
        self.0.rule = Some(id.to_owned());
        self
    }

    /// Moves it into another text: `place` gives each span there, and `rewrite` the edits of its fix. With none, the fix goes.
    pub fn relocated(
        mut self,
        place: impl Fn(Span) -> Span,
        rewrite: impl FnOnce(&[Edit]) -> Vec<Edit>,
    ) -> Self {
        self.0.source = None;
        for label in &mut self.0.labels {
            label.span = place(label.span);
        }
        self.0.fix = self
            .0
            .fix
            .map(|fix| Fix { edits: rewrite(&fix.edits), ..fix })
            .filter(|fix| !fix.edits.is_empty());
        self
    }

    /// The same, where the edits only move.
    pub fn moved(self, place: impl Fn(Span) -> Span) -> Self {
        self.relocated(&place, |edits| {
            edits.iter().map(|edit| Edit::new(place(edit.span), &edit.text)).collect()
        })
    }
}
