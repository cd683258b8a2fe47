//! A diagnostic for people, drawn by miette.

use std::fmt;

use crate::{Diagnostic, Span, text::Positions};
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan};

use super::excerpt::Excerpt;

/// A diagnostic with the lines that it points at. `name` is the file's, if the text is one.
pub fn diagnostic(diagnostic: &Diagnostic, name: Option<&str>, text: &Positions<'_>, colour: bool) -> String {
    let has_text = !text.text.is_empty() || name.is_none();
    let labels: Vec<(Span, String)> = diagnostic
        .labels()
        .iter()
        .filter(|_| has_text)
        .map(|label| (label.span, label.text.clone()))
        .collect();
    // Without an excerpt, nothing else would name the file.
    let headline = match name.filter(|_| labels.is_empty()) {
        Some(name) => format!("{name}: {diagnostic}"),
        None => diagnostic.to_string(),
    };
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .with_links(false)
        .with_context_lines(1);
    let mut drawn = String::new();
    // Writing to a string cannot fail.
    let _ = handler.render_report(
        &mut drawn,
        &Report { headline, diagnostic, excerpt: Excerpt::new(name, text, labels) },
    );
    format!("{}[{}]\n{}", diagnostic.severity(), diagnostic.code(), drawn.trim_start_matches('\n'))
}

#[derive(Debug)]
struct Report<'r> {
    headline: String,
    diagnostic: &'r Diagnostic,
    excerpt: Excerpt,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)
    }
}

impl std::error::Error for Report<'_> {}

impl miette::Diagnostic for Report<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        miette::Diagnostic::severity(self.diagnostic)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        miette::Diagnostic::help(self.diagnostic)
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels()))
    }
}
