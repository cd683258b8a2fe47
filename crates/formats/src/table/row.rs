//! Cutting text into rows and cells. `csv_core` takes any quoting, so what it would misread is refused here.

use std::{borrow::Cow, ops::Range};

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use tercet_syntax::text::Slice;

use crate::block::{Quoting, bits, is, lowest};

pub(crate) struct Rows {
    /// It takes long to build, and most tables never need it.
    reader: Option<Reader>,
    pub(crate) separator: u8,
}

/// One row of a table.
#[derive(Default)]
pub(crate) struct Row {
    /// Where each cell is written, with its quotes, and where its text is in `decoded`.
    cells: Vec<(Range<usize>, Range<usize>)>,
    decoded: Vec<u8>,
    /// Whether the cells there still have their quotes, since few of them are ever asked for.
    has_quotes: bool,
    /// The offset after its line break.
    pub(crate) end: usize,
    /// Whether it has one, and so does not go on in text that is still to come.
    pub(crate) is_ended: bool,
    /// The first cell whose quotes are wrong.
    pub(crate) misquoted: Option<usize>,
}

impl Rows {
    pub(crate) fn new(separator: u8) -> Self {
        Self { reader: None, separator }
    }

    /// Reads the row at `start`, after any empty lines. It tells whether there is one.
    pub(crate) fn read(&mut self, text: &[u8], start: usize, row: &mut Row) -> bool {
        let is_break = |byte: &&u8| matches!(byte, b'\r' | b'\n');
        let start = start + text.slice(start..).iter().take_while(is_break).count();
        self.read_simply(text, start, row).is_some() || self.read_anyhow(text, start, row)
    }

    /// The quick way, for a row in which quotes only stand around whole cells, and doubled inside those.
    fn read_simply(&self, text: &[u8], start: usize, row: &mut Row) -> Option<()> {
        // The other way drops a byte-order mark.
        text.get(start).filter(|&&first| first != 0xef)?;
        row.cells.clear();
        let (mut cell_start, mut quoting, mut follows_end) = (start, Quoting::default(), 1);
        // Line feeds stand for the end of the text.
        let (blocks, tail) = text.slice(start..).as_chunks::<64>();
        let mut padded = [b'\n'; 64];
        padded.get_mut(..tail.len())?.copy_from_slice(tail);
        for (index, block) in blocks.iter().chain([&padded]).enumerate() {
            let quotes = bits(block, |lanes| is(lanes, b'"'));
            let (inside, after_closers) = quoting.next(quotes);
            let breaks = bits(block, |lanes| is(lanes, b'\r') | is(lanes, b'\n')) & !inside;
            let in_row = breaks ^ breaks.wrapping_sub(1);
            let mut ends = (bits(block, |lanes| is(lanes, self.separator)) & !inside | breaks) & in_row;
            let stray_openers = quotes & inside & !(ends << 1 | follows_end | after_closers);
            if (stray_openers | after_closers & !(ends | quotes)) & in_row != 0 {
                return None;
            }
            follows_end = ends >> 63;
            while let Some(first) = lowest(ends) {
                let end = start + 64 * index + first;
                row.cells.push((cell_start..end, cell_start - start..end - start));
                (cell_start, ends) = (end + 1, ends & (ends - 1));
            }
            if breaks != 0 {
                (row.end, row.is_ended) = (text.len().min(cell_start), cell_start <= text.len());
                (row.misquoted, row.has_quotes) = (None, true);
                row.decoded.clear();
                row.decoded.extend_from_slice(text.get(start..cell_start - 1)?);
                return Some(());
            }
        }
        None
    }

    fn read_anyhow(&mut self, text: &[u8], mut at: usize, row: &mut Row) -> bool {
        let (mut cell_start, mut written, mut text_start) = (at, 0, 0);
        row.cells.clear();
        (row.end, row.is_ended, row.misquoted, row.has_quotes) = (text.len(), false, None, false);
        let reader =
            self.reader.get_or_insert_with(|| ReaderBuilder::new().delimiter(self.separator).build());
        reader.reset();
        loop {
            let (result, read, wrote) =
                reader.read_field(text.slice(at..), row.decoded.split_at_mut(written).1);
            (at, written) = (at + read, written + wrote);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull => row.decoded.resize(2 * written + 1024, 0),
                ReadFieldResult::End => return false,
                ReadFieldResult::Field { record_end } => {
                    // Only the end of the text ends a cell without a byte that does so.
                    let place = cell_start..at - usize::from(read > 0);
                    if row.misquoted.is_none() && !is_well_quoted(text.slice(place.clone())) {
                        row.misquoted = Some(row.cells.len());
                    }
                    row.cells.push((place, text_start..written));
                    (cell_start, text_start) = (at, written);
                    if record_end {
                        (row.end, row.is_ended) = (at, read > 0);
                        return true;
                    }
                }
            }
        }
    }

    /// The same, but a row whose quotes are wrong ends with its first line, so that it spoils no other.
    pub(crate) fn read_safely(&mut self, text: &[u8], start: usize, row: &mut Row) -> bool {
        let is_row = self.read(text, start, row);
        let first_break = || {
            let from = row.place(row.misquoted?).start;
            Some(from + memchr::memchr2(b'\r', b'\n', text.get(from..)?)?)
        };
        first_break().map_or(is_row, |end| self.read(text.slice(..end), start, row))
    }
}

/// A cell that starts with a quote must end with one, and double those between.
fn is_well_quoted(written: &[u8]) -> bool {
    let Some(opened) = written.strip_prefix(b"\"") else { return true };
    let inside = opened.trim_ascii_end().strip_suffix(b"\"");
    inside.is_some_and(|inside| {
        inside.chunk_by(|a, b| a == b).all(|run| run.first() != Some(&b'"') || run.len() % 2 == 0)
    })
}

impl Row {
    /// The number of its cells, less the empty ones at its end.
    pub(crate) fn width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).trim_ascii().is_empty())
            .map_or(0, |last| last + 1)
    }

    /// The text of a cell; none past the last.
    #[inline]
    pub(crate) fn cell(&self, index: usize) -> Cow<'_, [u8]> {
        match self.cells.get(index).and_then(|(_, text)| self.decoded.get(text.clone())).unwrap_or_default() {
            [b'"', inside @ .., b'"'] if self.has_quotes && inside.contains(&b'"') => {
                // Every second piece is the second quote of a pair.
                inside.split_inclusive(|&byte| byte == b'"').step_by(2).collect::<Vec<_>>().concat().into()
            }
            [b'"', inside @ .., b'"'] if self.has_quotes => inside.into(),
            text => text.into(),
        }
    }

    /// Where a cell is written.
    pub(crate) fn place(&self, index: usize) -> Range<usize> {
        self.cells.get(index).map_or(self.end..self.end, |(place, _)| place.clone())
    }

    /// What is wrong with it, in a table of so many columns.
    pub(crate) fn fault(&self, columns: usize) -> Option<(usize, String)> {
        match self.misquoted {
            Some(index) => Some((index, format!("the quotes of cell {} are wrong: a quoted cell ends with a quote, and doubles those in it", index + 1))),
            None => (self.width() > columns).then(|| {
                (columns, format!("the row has {} cells and the header {columns}: put a cell that holds the separator in quotes", self.width()))
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_reads_what_the_library_does() {
        let (mut rows, mut texts) = (Rows::new(b','), vec![String::new()]);
        let all = |row: &Row| {
            let cells: Vec<_> =
                (0..row.cells.len()).map(|index| (row.place(index), row.cell(index).to_vec())).collect();
            (cells, row.end, row.is_ended, row.misquoted)
        };
        for _ in 0..6 {
            texts = texts
                .iter()
                .flat_map(|text| {
                    ["a", ",", "\"", "\r", "\n", &"long".repeat(15)].map(|next| format!("{text}{next}"))
                })
                .collect();
            for text in texts.iter().filter(|text| !text.starts_with(['\r', '\n'])) {
                let (mut quick, mut plain) = (Row::default(), Row::default());
                if rows.read_simply(text.as_bytes(), 0, &mut quick).is_some() {
                    assert!(rows.read_anyhow(text.as_bytes(), 0, &mut plain));
                    assert_eq!(all(&quick), all(&plain), "{text:?}");
                }
            }
        }
    }
}
