//! Lines and columns from byte offsets, in constant time even on one very long line.

use tercet_core::Span;
use tercet_syntax::text::Slice;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Bytes of UTF-8.
    Byte,
    /// Code points.
    Char,
    /// Units of UTF-16.
    Utf16,
}

impl Unit {
    fn count(self, bytes: &[u8]) -> usize {
        let starts = || bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        match self {
            Self::Byte => bytes.len(),
            Self::Char => starts(),
            Self::Utf16 => starts() + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
        }
    }
}

const BLOCK: usize = 256;

/// An index of a text. A line ends with LF, CRLF or CR. Lines and columns count from 0.
#[derive(Debug)]
pub struct Positions<'t> {
    /// The text.
    pub text: &'t str,
    line_starts: Vec<usize>,
    /// The characters and the UTF-16 units before each block.
    blocks: Vec<(usize, usize)>,
}

impl<'t> Positions<'t> {
    /// Indexes a text.
    pub fn new(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let breaks =
            memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| bytes.get(at..at + 2) != Some(b"\r\n"));
        let totals = bytes.chunks(BLOCK).scan((0, 0), |(chars, units), block| {
            let is_ascii = block.is_ascii();
            let count = |unit: Unit| if is_ascii { block.len() } else { unit.count(block) };
            *chars += count(Unit::Char);
            *units += count(Unit::Utf16);
            Some((*chars, *units))
        });
        Self {
            text,
            line_starts: [0].into_iter().chain(breaks.map(|at| at + 1)).collect(),
            blocks: [(0, 0)].into_iter().chain(totals).collect(),
        }
    }

    /// How many units stand before an offset.
    pub fn count(&self, offset: usize, unit: Unit) -> usize {
        let offset = offset.min(self.text.len());
        let (chars, units) = self.blocks.get(offset / BLOCK).copied().unwrap_or((0, 0));
        let partial = || unit.count(self.text.as_bytes().slice(offset - offset % BLOCK..offset));
        match unit {
            Unit::Byte => offset,
            Unit::Char => chars + partial(),
            Unit::Utf16 => units + partial(),
        }
    }

    /// The line of an offset.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1)
    }

    /// A line without its line break; the end of the text if there is no such line.
    pub fn line(&self, line: usize) -> Span {
        let start_of = |line: usize| self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let whole = Span::new(start_of(line), start_of(line.saturating_add(1)));
        Span::new(whole.start(), whole.start() + whole.text(self.text).trim_end_matches(['\r', '\n']).len())
    }

    /// The line and the column of an offset.
    pub fn position(&self, offset: usize, unit: Unit) -> (usize, usize) {
        let line = self.line_of(offset);
        (line, self.count(offset, unit) - self.count(self.line(line).start(), unit))
    }

    /// The offset of a line and a column. One past the end of its line is that end.
    pub fn offset(&self, line: usize, column: usize, unit: Unit) -> usize {
        let line = self.line(line);
        let mut counted = 0;
        let reached = line.text(self.text).char_indices().find(|&(_, c)| {
            counted += unit.count(c.encode_utf8(&mut [0; 4]).as_bytes());
            counted > column
        });
        reached.map_or(line.end(), |(offset, _)| line.start() + offset)
    }
}
