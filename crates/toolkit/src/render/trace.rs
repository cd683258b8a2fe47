//! An explanation for people. Its underlines nest, which miette cannot draw, so each gets a row of its own.

use std::{collections::HashMap, fmt::Write};

use crate::{
    Span, Step, Trace,
    text::{Positions, clipped, plural, printable},
};
use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::excerpt::Excerpt;

/// More underlines than this explain nothing. The JSON form has them all.
const MOST_ROWS: usize = 24;

/// The expression, and under it each deciding part with its value, in the order of their evaluation.
pub fn trace(trace: &Trace, colour: bool) -> String {
    let source = trace.expression().unwrap_or_default();
    let (mut rows, mut row_of): (Vec<Vec<&Step>>, HashMap<Span, usize>) = Default::default();
    for step in trace.steps() {
        let row = *row_of.entry(step.span).or_insert(rows.len());
        rows.resize_with(rows.len().max(row + 1), Vec::new);
        if let Some(steps) = rows.get_mut(row) {
            steps.push(step);
        }
    }
    let labels = rows.iter().take(MOST_ROWS).filter_map(|steps| Some((steps.first()?.span, values(steps))));
    // The label without words only brings the rest of the expression into view.
    let whole = (Span::new(0, source.trim_end().len()), String::new());
    let excerpt = Excerpt::new(None, &Positions::new(source), labels.chain([whole]).collect());

    let style = if colour { AnsiColor::Cyan.on_default() } else { Style::new() };
    let width = |from: usize, to: usize| Span::new(from, to).text(&excerpt.text).width();
    let mut drawn = String::new();
    for &(line, _) in &excerpt.lines {
        let text = line.text(&excerpt.text);
        drawn.extend(["│ ", text]);
        // A part over several lines is underlined on its last.
        for (span, _, words) in excerpt
            .labels
            .iter()
            .filter(|(span, _, words)| !words.is_empty() && line.range().contains(&span.end()))
        {
            let start = span.start().max(line.start() + text.len() - text.trim_start().len());
            let (indent, underline) =
                (" ".repeat(width(line.start(), start)), "─".repeat(width(start, span.end()).max(1)));
            let lead = if span.start() < line.start() { '┆' } else { '·' };
            let _ = writeln!(drawn, "{lead} {indent}{style}{underline} {words}{style:#}");
        }
    }
    if rows.len() > MOST_ROWS {
        let _ = writeln!(drawn, "· and {}", plural(rows.len() - MOST_ROWS, "more part"));
    }
    drawn
}

fn values(steps: &[&Step]) -> String {
    let value = |step: &&Step| {
        let value = step
            .value
            .as_ref()
            .map_or_else(|| "missing".to_owned(), |value| clipped(&value.to_string(), 60).into_owned());
        let remarks = step.scope.as_deref().into_iter().chain(step.note);
        remarks.fold(value, |text, remark| format!("{text} ({remark})"))
    };
    printable(&clipped(&steps.iter().map(value).collect::<Vec<String>>().join(", "), 200)).into_owned()
}
