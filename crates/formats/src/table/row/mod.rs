//! One row of a table, and the text of its cells.

mod rows;

use std::{borrow::Cow, ops::Range};

pub(crate) use rows::Rows;
use tercet_syntax::text::Slice;

#[derive(Default)]
pub(crate) struct Row {
    start: usize,
    /// Where each cell ends, with its quotes. One byte parts it from the next.
    ends: Vec<usize>,
    /// The text of the cells, and where each ends in that.
    decoded: Vec<u8>,
    /// There are none if the row is there as it was written, since few of its cells are ever asked for.
    decoded_ends: Vec<usize>,
    /// The offset after its line break.
    pub(crate) end: usize,
    /// Whether it has one, and so does not go on in text that is still to come.
    pub(crate) is_ended: bool,
    /// The first cell whose quotes are wrong.
    pub(crate) misquoted: Option<usize>,
}

/// What is left of a quoted cell's inside without the second quote of each pair.
fn pieces(inside: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let ends = memchr::memchr_iter(b'"', inside).skip(1).step_by(2).chain([inside.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end))
}

impl Row {
    fn restart(&mut self, start: usize) {
        (self.start, self.misquoted) = (start, None);
        self.ends.clear();
        self.decoded_ends.clear();
    }

    /// The number of its cells, less the empty ones at its end.
    pub(crate) fn width(&self) -> usize {
        (0..self.ends.len())
            .rfind(|&index| !self.cell(index).trim_ascii().is_empty())
            .map_or(0, |last| last + 1)
    }

    /// The text of a cell; none past the last.
    pub(crate) fn cell(&self, index: usize) -> Cow<'_, [u8]> {
        if !self.decoded_ends.is_empty() {
            let start =
                index.checked_sub(1).and_then(|before| self.decoded_ends.get(before)).map_or(0, |&end| end);
            return self
                .decoded_ends
                .get(index)
                .map_or(&[][..], |&end| self.decoded.slice(start..end))
                .into();
        }
        let place = self.place(index);
        match self.decoded.get(place.start - self.start..place.end - self.start).unwrap_or_default() {
            [b'"', inside @ .., b'"'] => {
                let mut text = Vec::with_capacity(inside.len());
                pieces(inside).for_each(|piece| text.extend_from_slice(inside.slice(piece)));
                text.into()
            }
            text => text.into(),
        }
    }

    /// The same for a row that has been read from this `text`, which then need not be checked again.
    #[inline]
    pub(crate) fn cell_of<'t>(&'t self, text: &'t str, index: usize) -> Cow<'t, str> {
        if !self.decoded_ends.is_empty() {
            return String::from_utf8_lossy(&self.cell(index)).into_owned().into();
        }
        let written = text.slice(self.place(index));
        match written.strip_prefix('"').and_then(|opened| opened.strip_suffix('"')) {
            Some(inside) => {
                pieces(inside.as_bytes()).fold(Cow::Borrowed(""), |text, piece| text + inside.slice(piece))
            }
            None => written.into(),
        }
    }

    /// Where a cell is written.
    #[inline]
    pub(crate) fn place(&self, index: usize) -> Range<usize> {
        let before = index.checked_sub(1).and_then(|before| self.ends.get(before));
        self.ends.get(index).map_or(self.end..self.end, |&end| before.map_or(self.start, |end| end + 1)..end)
    }

    /// What is wrong with it, in a table of so many columns.
    pub(crate) fn fault(&self, columns: usize) -> Option<(usize, String)> {
        match self.misquoted {
            Some(index) => Some((index, format!("the quotes of cell {} are wrong: a quoted cell ends with a quote, and doubles those in it", index + 1))),
            None => (self.ends.len() > columns && self.width() > columns).then(|| {
                (columns, format!("the row has {} cells and the header {columns}: put a cell that holds the separator in quotes", self.width()))
            }),
        }
    }
}
