//! Diagnostics and traces for people, drawn by miette.

mod excerpt;

use std::{collections::BTreeMap, fmt};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan};
use tercet_toolkit::{
    Diagnostic, Span, Step, Trace,
    positions::Positions,
    text::{clipped, plural, printable},
};

use excerpt::Excerpt;

/// More underlines than this explain nothing. The JSON form has them all.
const MOST_STEPS: usize = 24;

pub(crate) struct Renderer(GraphicalReportHandler);

impl Renderer {
    pub(crate) fn new(colour: bool) -> Self {
        let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        Self(
            GraphicalReportHandler::new_themed(theme)
                .with_wrap_lines(false)
                .with_links(false)
                .with_context_lines(1),
        )
    }

    /// A diagnostic with the lines that it points at. `name` is the file's, if the text is one.
    pub(crate) fn diagnostic(
        &self,
        diagnostic: &Diagnostic,
        name: Option<&str>,
        text: &Positions<'_>,
    ) -> String {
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
        let report =
            Report { headline, diagnostic: Some(diagnostic), excerpt: Excerpt::new(name, text, labels) };
        format!("{}[{}]\n{}", diagnostic.severity(), diagnostic.code(), self.draw(&report))
    }

    /// The expression with its deciding parts underlined, and their values beside them.
    pub(crate) fn trace(&self, trace: &Trace) -> String {
        let source = trace.expression().unwrap_or_default();
        let mut by_span: BTreeMap<Span, Vec<&Step>> = BTreeMap::new();
        trace.steps().iter().for_each(|step| by_span.entry(step.span).or_default().push(step));
        let hidden = by_span.len().saturating_sub(MOST_STEPS);
        let mut labels: Vec<(Span, String)> =
            by_span.into_iter().take(MOST_STEPS).map(|(span, steps)| (span, values(&steps))).collect();
        if labels.is_empty() {
            labels.push((Span::new(0, source.len()), "the same for every record".to_owned()));
        }
        let report = Report {
            headline: String::new(),
            diagnostic: None,
            excerpt: Excerpt::new(None, &Positions::new(source), labels),
        };
        let drawn = self.draw(&report);
        let more =
            if hidden > 0 { format!("   and {}\n", plural(hidden, "more part")) } else { String::new() };
        format!("{}{more}", drawn.split_once('\n').map_or("", |(_, excerpt)| excerpt))
    }

    fn draw(&self, report: &Report<'_>) -> String {
        let mut drawn = String::new();
        // Writing to a string cannot fail.
        let _ = self.0.render_report(&mut drawn, report);
        drawn.trim_start_matches('\n').to_owned()
    }
}

fn values(steps: &[&Step]) -> String {
    let value = |step: &&Step| {
        let value = step
            .value
            .as_ref()
            .map_or_else(|| "missing".to_owned(), |value| clipped(&value.to_string(), 60).into_owned());
        step.scope.as_ref().map_or_else(|| value.clone(), |scope| format!("{value} ({scope})"))
    };
    printable(&clipped(&steps.iter().map(value).collect::<Vec<String>>().join(", "), 200)).into_owned()
}

#[derive(Debug)]
struct Report<'r> {
    headline: String,
    diagnostic: Option<&'r Diagnostic>,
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
        miette::Diagnostic::severity(self.diagnostic?)
    }

    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        miette::Diagnostic::help(self.diagnostic?)
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels()))
    }
}
