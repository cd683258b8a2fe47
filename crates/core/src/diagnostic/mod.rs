//! Errors and warnings as plain data. Rendering is left to miette.

use std::{fmt, sync::Arc};

use serde::Serialize;

use crate::{
    Span,
    text::{plural, printable, quoted},
};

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
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The text in question.
    pub span: Span,
    /// A few words to show beside it.
    pub text: String,
}

/// One replacement in source text.
#[derive(Clone, Debug, PartialEq, Eq)]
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

    /// Applies edits that are in ascending order. One that overlaps an earlier one is left out.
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
        edited + source.get(copied..).unwrap_or_default()
    }
}

/// Edits that remove the cause of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the fix does, fit for a menu.
    pub title: String,
    /// The edits, in ascending order.
    pub edits: Vec<Edit>,
    /// Whether the author can have meant nothing else, so that a program may apply it unasked.
    pub certain: bool,
}

/// An error or a warning about an expression, a rule file or a context.
///
/// Its spans are byte offsets in the text that was given: the expression, or the whole rule file.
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
    expected: Option<String>,
    source: Option<Arc<str>>,
}

/// The namespace of a dialect's diagnostic codes, and the only way to make a diagnostic.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Namespace(pub &'static str);

#[doc(hidden)]
impl Namespace {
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
            expected: None,
            source: None,
        }))
    }

    #[cold]
    pub fn warning(self, code: impl Into<&'static str>, message: impl AsRef<str>) -> Diagnostic {
        let mut warning = self.error(code, message);
        warning.0.severity = Severity::Warning;
        warning
    }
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

    /// What is wrong, on one line and with control characters escaped.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The text at fault: the span of the first label, or `0..0` if there is none.
    pub fn span(&self) -> Span {
        self.0.labels.first().map(|label| label.span).unwrap_or_default()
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
    /// Errors from parsing and from loading a rule file have theirs already.
    #[must_use]
    pub fn with_source(mut self, source: impl Into<Arc<str>>) -> Self {
        self.0.source = Some(source.into());
        self
    }
}

#[doc(hidden)]
impl Diagnostic {
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// Whether it has this code, in whichever namespace.
    pub fn is(&self, code: impl Into<&'static str>) -> bool {
        self.code().split_once("::").is_some_and(|(_, own)| own == code.into())
    }

    pub fn expected(&self) -> Option<&str> {
        self.0.expected.as_deref()
    }

    pub fn with_label(mut self, span: Span, text: impl AsRef<str>) -> Self {
        self.0.labels.push(Label { span, text: printable(text.as_ref()).into_owned() });
        self
    }

    pub fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()).into_owned());
        self
    }

    /// Adds a fix, whose title is the help as well unless there is other help.
    pub fn with_fix(mut self, title: impl AsRef<str>, edits: Vec<Edit>, certain: bool) -> Self {
        let title = printable(title.as_ref()).into_owned();
        self.0.help.get_or_insert_with(|| title.clone());
        self.0.fix = Some(Fix { title, edits, certain });
        self
    }

    pub fn with_replacement(self, span: Span, text: &str, certain: bool) -> Self {
        self.with_fix(format!("write {}", quoted(text.trim())), vec![Edit::new(span, text)], certain)
    }

    pub fn with_rule(mut self, id: &str) -> Self {
        self.0.rule = Some(id.to_owned());
        self
    }

    pub fn with_expected(mut self, expected: String) -> Self {
        self.0.expected = Some(expected);
        self
    }

    /// Moves the diagnostic into another text.
    pub fn relocated(mut self, place: impl Fn(Span) -> Span, rewrite: impl Fn(&str) -> String) -> Self {
        self.0.source = None;
        for label in &mut self.0.labels {
            label.span = place(label.span);
        }
        for edit in self.0.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
            *edit = Edit::new(place(edit.span), rewrite(&edit.text));
        }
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

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(&self.0.code))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.0.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Info => miette::Severity::Advice,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.0.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.0.source.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.0.labels.iter().enumerate().map(|(index, label)| {
            let text = Some(label.text.clone());
            match index {
                0 => miette::LabeledSpan::new_primary_with_span(text, label.span),
                _ => miette::LabeledSpan::new_with_span(text, label.span),
            }
        })))
    }
}

/// Every error that stopped a rule file from loading, in file order.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    #[doc(hidden)]
    pub fn new(errors: Vec<Diagnostic>) -> Self {
        Self(errors)
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the rule file has {}", plural(self.len(), "error"))?;
        self.first().map_or(Ok(()), |first| write!(f, ", starting with: {first}"))
    }
}

impl std::error::Error for Diagnostics {}

impl miette::Diagnostic for Diagnostics {
    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        Some(Box::new(self.iter().map(|error| error as &dyn miette::Diagnostic)))
    }
}
