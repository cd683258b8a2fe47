//! Cutting text into rows and cells. `csv_core` takes any quoting, so what it would misread is refused here.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use tercet_syntax::text::Slice;

use super::Row;
use crate::block::{Quoting, bits, is, lowest};

pub(crate) struct Rows {
    /// It takes long to build, and most tables never need it.
    reader: Option<Reader>,
    pub(crate) separator: u8,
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

    fn read_simply(&self, text: &[u8], start: usize, row: &mut Row) -> Option<()> {
        row.restart(start);
        let end = self.cut(text.slice(start..), |offset, mut ends| {
            while let Some(first) = lowest(ends) {
                row.ends.push(start + offset + first);
                ends &= ends - 1;
            }
        })? + start;
        (row.end, row.is_ended) = (text.len().min(end + 1), end < text.len());
        row.decoded.clear();
        row.decoded.extend_from_slice(text.get(start..end)?);
        Some(())
    }

    /// The length of the first row, if its quotes only stand around whole cells, and doubled inside those.
    ///
    /// `each_block` gets the offset of 64 bytes, and a bit for each of them that ends a cell.
    #[inline(always)]
    pub(crate) fn cut(&self, text: &[u8], mut each_block: impl FnMut(usize, u64)) -> Option<usize> {
        // The other way drops a byte-order mark.
        text.first().filter(|&&first| first != 0xef)?;
        let (mut quoting, mut follows_end) = (Quoting::default(), 1);
        // Line feeds stand for the end of the text.
        let (blocks, tail) = text.as_chunks::<64>();
        let mut padded = [b'\n'; 64];
        padded.get_mut(..tail.len())?.copy_from_slice(tail);
        for index in 0..=blocks.len() {
            let block = blocks.get(index).unwrap_or(&padded);
            let quotes = bits(block, |lanes| is(lanes, b'"'));
            let (inside, after_closers) = quoting.next(quotes);
            let breaks = bits(block, |lanes| is(lanes, b'\r') | is(lanes, b'\n')) & !inside;
            let in_row = breaks ^ breaks.wrapping_sub(1);
            let ends = (bits(block, |lanes| is(lanes, self.separator)) & !inside | breaks) & in_row;
            let stray_openers = quotes & inside & !(ends << 1 | follows_end | after_closers);
            if (stray_openers | after_closers & !(ends | quotes)) & in_row != 0 {
                return None;
            }
            follows_end = ends >> 63;
            each_block(64 * index, ends);
            if let Some(first) = lowest(breaks) {
                return Some(64 * index + first);
            }
        }
        None
    }

    fn read_anyhow(&mut self, text: &[u8], mut at: usize, row: &mut Row) -> bool {
        let (mut cell_start, mut written) = (at, 0);
        row.restart(at);
        (row.end, row.is_ended) = (text.len(), false);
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
                    let end = at - usize::from(read > 0);
                    if row.misquoted.is_none() && !is_well_quoted(text.slice(cell_start..end)) {
                        row.misquoted = Some(row.ends.len());
                    }
                    row.ends.push(end);
                    row.decoded_ends.push(written);
                    cell_start = at;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_reads_what_the_library_does() {
        let (mut rows, mut texts) = (Rows::new(b','), vec![String::new()]);
        let all = |row: &Row| {
            let cells: Vec<_> =
                (0..row.ends.len()).map(|index| (row.place(index), row.cell(index).to_vec())).collect();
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
                    for index in 0..=plain.ends.len() {
                        assert_eq!(quick.cell_of(text, index).as_bytes(), &*plain.cell(index), "{text:?}");
                    }
                }
            }
        }
    }
}
