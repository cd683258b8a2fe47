//! Finding the separator and the header of a table.

use std::{cmp::Reverse, ops::Range};

use tercet_core::{Diagnostic, text::plural};
use tercet_rulefile::{codes::FileCode, document::FILE};

use super::{Row, Rows};
use crate::decode::record_text;

pub(crate) struct Header {
    pub(crate) separator: u8,
    /// Each without blanks around it, and where it is written.
    pub(crate) names: Vec<(String, Range<usize>)>,
    /// The offset after it.
    pub(crate) end: usize,
    /// What the caller's `score` gave it.
    pub(crate) score: usize,
    /// How many rows stand between it and an earlier one that has a score too.
    passed_over: usize,
}

impl Header {
    /// The rows that are looked at, of which all before the header are titles.
    const ROWS: usize = 20;
    const BYTES: usize = 1 << 20;

    /// The first of the rows with the best `score`; and of those, with the most names.
    pub(crate) fn find(text: &[u8], separator: Option<u8>, score: impl Fn(&[&str]) -> usize) -> Option<Self> {
        let text = text.get(..Self::BYTES).unwrap_or(text);
        let (separators, start) = candidates(text, separator)?;
        let mut best: Option<(_, Self)> = None;
        for separator in separators {
            let (mut rows, mut row, mut at, mut seen) = (Rows::new(separator), Row::default(), start, 0);
            let mut first_scored = None;
            while seen < Self::ROWS && rows.read_safely(text, at, &mut row) {
                (at, seen) = (row.end, seen + usize::from(row.width() > 0));
                let name = |index: usize| {
                    let name = row.cell(index);
                    let name = record_text(&name).unwrap_or_default();
                    (name.trim().trim_start_matches('\u{feff}').to_owned(), row.place(index))
                };
                let names: Vec<_> = (0..row.width()).map(name).collect();
                let texts: Vec<&str> = names.iter().map(|(name, _)| name.as_str()).collect();
                // A quote in a name shows that the row was cut at the wrong separator.
                let is_name = |name: &&&str| name.contains(char::is_alphabetic) && !name.contains('"');
                let rank = (score(&texts), texts.iter().filter(is_name).count(), Reverse(row.end));
                first_scored = first_scored.or((rank.0 > 0 && rank.1 > 1).then_some(seen));
                let passed_over = first_scored.map_or(0, |first| (seen - first).saturating_sub(1));
                if row.misquoted.is_none() && rank.1 > 0 && best.as_ref().is_none_or(|(best, _)| rank > *best)
                {
                    best = Some((rank, Self { separator, names, end: row.end, score: rank.0, passed_over }));
                }
            }
        }
        best.map(|(_, header)| header)
    }

    /// The warning, if the rows above it look like a table of their own.
    pub(crate) fn doubt(&self) -> Option<Diagnostic> {
        (self.passed_over > 0).then(|| {
            let rows = plural(self.passed_over, "row");
            let message = format!(
                "a later header names more fields than the first, which leaves {rows} between them unjudged"
            );
            FILE.warning(FileCode::UnjudgedData, message).with_help("give each table a file of its own")
        })
    }

    /// Whether nothing that follows this text could change what is found in it.
    pub(crate) fn is_settled_by(text: &[u8], separator: Option<u8>) -> bool {
        let has_all_rows = |separator: u8, mut at: usize| {
            let (mut rows, mut row, mut seen) = (Rows::new(separator), Row::default(), 0);
            while seen < Self::ROWS && rows.read(text, at, &mut row) && row.is_ended {
                rows.read_safely(text, at, &mut row);
                (at, seen) = (row.end, seen + usize::from(row.width() > 0));
            }
            seen == Self::ROWS
        };
        text.len() >= Self::BYTES
            || candidates(text, separator).is_some_and(|(separators, start)| {
                separators.into_iter().all(|separator| has_all_rows(separator, start))
            })
    }

    /// Whether a row repeats it, as happens where files are joined.
    pub(crate) fn is_repeated_by(&self, row: &Row) -> bool {
        let is_same = |(index, (name, _)): (usize, &(String, _))| {
            let cell = &*row.cell(index);
            cell.strip_prefix("\u{feff}".as_bytes()).unwrap_or(cell).trim_ascii() == name.as_bytes()
        };
        self.names.iter().enumerate().all(is_same)
    }
}

/// The separators to try, and where the rows start.
fn candidates(text: &[u8], given: Option<u8>) -> Option<(Vec<u8>, usize)> {
    match text.strip_prefix(b"\"").unwrap_or(text) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..] if separator.is_ascii() => {
            Some((vec![*separator], memchr::memchr2(b'\r', b'\n', text)?))
        }
        _ => Some((given.map_or_else(|| b",;\t|".to_vec(), |given| vec![given]), 0)),
    }
}
