//! Errors and warnings as plain data. Rendering is left to miette.

mod build;
mod export;
mod fix;
mod list;

use std::{fmt, sync::Arc};

use serde::Serialize;

pub use build::Namespace;
pub use fix::{Edit, Fix};
pub use list::Diagnostics;

use crate::{Span, text::quoted};

/// How much a diagnostic or a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// The rule or record is wrong.
    Error,
    /// It is probably wrong.
    Warning,
    /// It is worth knowing.
    Info,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        })
    }
}

/// A piece of source text, and what a diagnostic says about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Label {
    /// The text in question.
    pub span: Span,
    /// A few words to show beside it.
    pub text: String,
}

/// An error or a warning about an expression, a rule file or a context.
///
/// Its spans are byte offsets in the text that was given: the expression, or the whole rule file.
/// It serializes with the keys of `tercet check --format json`, less `file`, and with `labels`, `help` and `fix`.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    code: String,
    severity: Severity,
    message: String,
    labels: Vec<Label>,
    help: Option<String>,
    fix: Option<Fix>,
    rule: Option<String>,
    source: Option<Arc<str>>,
}

impl Diagnostic {
    /// A code that stays the same between releases, such as `rets::unknown_function`.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// Whether the part of its code after `::` is this.
    pub fn is(&self, code: impl Into<&'static str>) -> bool {
        self.code().split_once("::").is_some_and(|(_, own)| own == code.into())
    }

    /// What is wrong, on one line and with control characters escaped.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The text at fault: the span of the first label, or `0..0` if there is none.
    pub fn span(&self) -> Span {
        self.0.labels.first().map_or(Span::EMPTY, |label| label.span)
    }

    /// The line on which the span starts, from 1, if the diagnostic has its [source](Self::with_source).
    pub fn line(&self) -> Option<usize> {
        let before = self.text_before()?;
        Some(1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count())
    }

    /// The column on that line, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        Some(1 + self.text_before()?.rsplit(['\n', '\r']).next()?.chars().count())
    }

    fn text_before(&self) -> Option<&str> {
        self.0.source.as_ref()?.get(..self.span().start())
    }

    /// The text at fault, then any related places.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// Advice on what to write instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Edits that would remove the cause.
    pub fn fix(&self) -> Option<&Fix> {
        self.0.fix.as_ref()
    }

    /// The id of the rule at fault, if the text was a rule file.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_deref()
    }

    /// Attaches the text that the spans point into, so that miette can show it.
    ///
    /// A diagnostic has its source already, unless it comes from a stored tree.
    #[must_use]
    pub fn with_source(mut self, source: impl Into<Arc<str>>) -> Self {
        self.0.source = Some(source.into());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(rule) = self.rule() {
            write!(f, "rule {}: ", quoted(rule))?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Diagnostic {}
