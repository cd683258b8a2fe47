//! The lines that labels point at, made fit for a terminal: control characters spelled out, long lines cut.
//!
//! Given the whole file, miette would search it anew for every label, and print a minified line in full.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Span,
    text::{Positions, Unit, is_unprintable},
};
use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// A line of more bytes than this is cut down to the surroundings of its labels.
const LONG_LINE: usize = 160;
const SURROUNDINGS: usize = 48;
/// Labels with at most this many lines between them share one frame.
const BRIDGED: usize = 3;
/// A label over more lines than this marks only its first.
const TALLEST: usize = 12;

#[derive(Debug)]
pub(super) struct Excerpt {
    name: Option<String>,
    pub(super) text: String,
    /// Where each line is in `text`, and its number in the file.
    pub(super) lines: Vec<(Span, usize)>,
    /// Where each label is in `text`, its column in the file, and its words.
    pub(super) labels: Vec<(Span, usize, String)>,
}

impl Excerpt {
    pub(super) fn new(name: Option<&str>, source: &Positions<'_>, mut labels: Vec<(Span, String)>) -> Self {
        let mut numbers = BTreeSet::new();
        for (span, _) in &mut labels {
            let start = source.text.floor_char_boundary(span.start());
            let first = source.line_of(start);
            let mut last = source.line_of(span.end().saturating_sub(1).max(start));
            if last - first > TALLEST {
                last = first;
            }
            let within = |offset: usize, line: usize| {
                source.text.floor_char_boundary(offset.min(source.line(line).end()))
            };
            *span = Span::new(within(start, first), within(span.end(), last));
            numbers.extend(first..=last);
        }
        let gaps: Vec<_> = numbers
            .iter()
            .zip(numbers.iter().skip(1))
            .filter(|&(a, b)| b - a <= BRIDGED + 1)
            .map(|(&a, &b)| a..b)
            .collect();
        numbers.extend(gaps.into_iter().flatten());

        let mut excerpt = Self {
            name: name.map(str::to_owned),
            text: String::new(),
            lines: Vec::new(),
            labels: Vec::new(),
        };
        let mut moved: BTreeMap<usize, usize> =
            labels.iter().flat_map(|(span, _)| [(span.start(), 0), (span.end(), 0)]).collect();
        for number in numbers {
            excerpt.copy_line(source, number, &mut moved);
        }
        for (span, words) in labels {
            let [Some(&start), Some(&end)] = [span.start(), span.end()].map(|offset| moved.get(&offset))
            else {
                continue;
            };
            excerpt.labels.push((Span::new(start, end), source.position(span.start(), Unit::Char).1, words));
        }
        excerpt
    }

    /// Copies a line, and notes where the offsets in `moved` end up.
    fn copy_line(&mut self, source: &Positions<'_>, number: usize, moved: &mut BTreeMap<usize, usize>) {
        let (line, start) = (source.line(number), self.text.len());
        let reach = if line.range().len() > LONG_LINE { SURROUNDINGS } else { LONG_LINE };
        let mut copied = line.start();
        for (&anchor, place) in moved.range_mut(line.start()..=line.end()) {
            let keep_after = if copied == line.start() && self.text.len() == start { 0 } else { reach };
            self.copy(source.text, Span::new(copied, anchor), keep_after, reach);
            (copied, *place) = (anchor, self.text.len());
        }
        self.copy(source.text, Span::new(copied, line.end()), reach, 0);
        self.text.push('\n');
        self.lines.push((Span::new(start, self.text.len()), number));
    }

    /// Copies a stretch of a line, or only its `head` and `tail` bytes if it is longer than both.
    fn copy(&mut self, source: &str, span: Span, head: usize, tail: usize) {
        if span.range().len() > head + tail + 3 {
            self.push(Span::new(span.start(), source.floor_char_boundary(span.start() + head)).text(source));
            self.text.push('…');
            self.push(Span::new(source.ceil_char_boundary(span.end() - tail), span.end()).text(source));
        } else {
            self.push(span.text(source));
        }
    }

    fn push(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '\t' => self.text.push_str("  "),
                // What has no width could not be pointed at.
                _ if is_unprintable(c) || matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}') => {
                    self.text.extend(c.escape_default())
                }
                _ => self.text.push(c),
            }
        }
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = LabeledSpan> {
        self.labels.iter().enumerate().map(|(index, (span, _, words))| match index {
            0 => LabeledSpan::new_primary_with_span(Some(words.clone()), *span),
            _ => LabeledSpan::new_with_span(Some(words.clone()), *span),
        })
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        context: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let line_at = |offset: usize| {
            self.lines.iter().rfind(|(line, _)| line.start() <= offset).ok_or(MietteError::OutOfBounds)
        };
        let (&(first, number), &(last, last_number)) =
            (line_at(span.offset())?, line_at(span.offset() + span.len())?);
        // Only for the heading does miette ask without context, and there the column is the file's.
        let own_column = self
            .labels
            .iter()
            .find(|(label, ..)| context == 0 && label.start() == span.offset())
            .map(|&(_, column, _)| column);
        let (lines, column, count) =
            (first.to(last), own_column.unwrap_or(0), last_number - number + 1 + BRIDGED);
        let data = lines.text(&self.text).as_bytes();
        Ok(Box::new(match &self.name {
            Some(name) => {
                MietteSpanContents::new_named(name.clone(), data, lines.into(), number, column, count)
            }
            None => MietteSpanContents::new(data, lines.into(), number, column, count),
        }))
    }
}
