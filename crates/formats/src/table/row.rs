//! Cutting text into rows and cells. `csv_core` takes any quoting, so what it would misread is refused here.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use tercet_syntax::text::Slice;

pub(crate) struct Rows {
    reader: Reader,
    pub(crate) separator: u8,
}

/// One row of a table.
#[derive(Default)]
pub(crate) struct Row {
    /// Where each cell is written, with its quotes, and where its text is in `decoded`.
    cells: Vec<(Range<usize>, Range<usize>)>,
    decoded: Vec<u8>,
    /// The offset after its line break.
    pub(crate) end: usize,
    /// Whether it has one, and so does not go on in text that is still to come.
    pub(crate) is_ended: bool,
    /// The first cell whose quotes are wrong.
    pub(crate) misquoted: Option<usize>,
}

impl Rows {
    pub(crate) fn new(separator: u8) -> Self {
        Self { reader: ReaderBuilder::new().delimiter(separator).build(), separator }
    }

    /// Reads the row at `start`, after any empty lines. It tells whether there is one.
    pub(crate) fn read(&mut self, text: &[u8], start: usize, row: &mut Row) -> bool {
        let is_break = |byte: &&u8| matches!(byte, b'\r' | b'\n');
        let mut at = start + text.slice(start..).iter().take_while(is_break).count();
        let (mut cell_start, mut written, mut text_start) = (at, 0, 0);
        row.cells.clear();
        (row.end, row.is_ended, row.misquoted) = (text.len(), false, None);
        self.reader.reset();
        loop {
            let (result, read, wrote) =
                self.reader.read_field(text.slice(at..), row.decoded.split_at_mut(written).1);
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
    pub(crate) fn cell(&self, index: usize) -> &[u8] {
        self.cells.get(index).and_then(|(_, text)| self.decoded.get(text.clone())).unwrap_or_default()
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
