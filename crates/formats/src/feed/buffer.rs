//! A window on a stream that grows as far as one record needs, and knows its line.

use std::io::{self, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use tercet_core::{Diagnostic, Span};
use tercet_rulefile::document::FILE;
use tercet_syntax::text::Slice;

use crate::{
    decode::Form,
    refusal::unreadable_file,
    sheet::{self, Sheet},
};

const CHUNK: usize = 128 << 10;

/// Offsets count from the first byte that has not been consumed.
pub(super) struct Buffer<'r> {
    input: Option<Box<dyn Read + Send + 'r>>,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
    /// From 1.
    pub(super) line: usize,
    /// In bytes, from 0.
    pub(super) column: usize,
    pub(super) failure: Option<Diagnostic>,
}

impl<'r> Buffer<'r> {
    pub(super) fn new(input: impl Read + Send + 'r) -> Self {
        Self {
            input: Some(Box::new(input)),
            bytes: Vec::new(),
            start: 0,
            end: 0,
            line: 1,
            column: 0,
            failure: None,
        }
    }

    /// Looks at the first bytes, and from then on gives UTF-16 as UTF-8, and a workbook of at most `limit` bytes as CSV.
    pub(super) fn sniff(&mut self, limit: usize) -> Result<Option<Sheet>, Diagnostic> {
        // A short first record must not wait for more.
        while self.held().len() < 4 && !self.held().starts_with(b"{}") && self.more() {}
        if sheet::is_workbook(self.held()) {
            if self.byte(limit).is_some() {
                return Err(FILE.past_limit("the workbook", limit, "bytes", Span::EMPTY));
            }
            let (text, sheet) = sheet::read(self.held())?;
            self.start = self.end;
            self.input = Some(Box::new(io::Cursor::new(text)));
            return Ok(Some(sheet));
        }
        let form = Form::sniff(self.held())?;
        self.start += form.mark;
        // The decoder of streams brings the tables of every encoding with it.
        if let Some(encoding) = form.utf16().filter(|_| cfg!(feature = "files")) {
            let rest = self.input.take().unwrap_or_else(|| Box::new(io::empty()));
            let whole = io::Cursor::new(self.held().to_vec()).chain(rest);
            self.input =
                Some(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole)));
            self.start = self.end;
        }
        Ok(None)
    }

    #[inline]
    pub(super) fn held(&self) -> &[u8] {
        self.bytes.slice(self.start..self.end)
    }

    /// Reads once more, and tells whether anything came.
    pub(super) fn more(&mut self) -> bool {
        let Some(input) = &mut self.input else { return false };
        if self.start > 0 {
            self.bytes.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.bytes.len() < self.end + CHUNK / 2 {
            self.bytes.resize(self.end + CHUNK, 0);
        }
        let count = loop {
            match input.read(self.bytes.split_at_mut(self.end).1) {
                Ok(count) => break count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.failure = Some(unreadable_file(&error));
                    break 0;
                }
            }
        };
        self.end += count;
        if count == 0 {
            self.input = None;
        }
        count > 0
    }

    /// Reads as much again as it holds, so that starting over each time stays linear. It tells whether anything came.
    pub(super) fn double(&mut self) -> bool {
        let held = self.held().len();
        self.byte(2 * held);
        self.held().len() > held
    }

    #[inline]
    pub(super) fn byte(&mut self, offset: usize) -> Option<u8> {
        while offset >= self.end - self.start {
            if !self.more() {
                return None;
            }
        }
        self.bytes.get(self.start + offset).copied()
    }

    /// The offset and the first byte of the next token from `offset` on.
    #[inline]
    pub(super) fn token(&mut self, mut offset: usize) -> Option<(usize, u8)> {
        loop {
            match self.byte(offset)? {
                b' ' | b'\t' | b'\r' | b'\n' => offset += 1,
                byte => return Some((offset, byte)),
            }
        }
    }

    /// Consumes blanks, and the byte-order marks that joining files leaves. Gives the byte after them.
    pub(super) fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            self.byte(0)?;
            match self.held().iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count() {
                0 if self.byte(0) == Some(0xef)
                    && self.byte(1) == Some(0xbb)
                    && self.byte(2) == Some(0xbf) =>
                {
                    self.start += 3
                }
                0 => return self.byte(0),
                blanks => self.consume(blanks),
            }
        }
    }

    /// The length of the current line without its line feed; none if that is more than `limit`.
    pub(super) fn line_length(&mut self, limit: usize) -> Option<usize> {
        self.length_up_to(limit, |text| memchr::memchr(b'\n', text))
    }

    /// The same, up to whatever `find` finds.
    #[inline]
    pub(super) fn length_up_to(
        &mut self,
        limit: usize,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Option<usize> {
        let mut searched = 0;
        while searched <= limit {
            let found = find(self.held().get(searched..)?);
            searched = found.map_or(self.held().len(), |found| searched + found);
            if found.is_some() || !self.more() {
                break;
            }
        }
        (searched <= limit).then_some(searched)
    }

    /// Consumes the rest of the line without holding on to it, and gives its length.
    pub(super) fn skip_line(&mut self) -> usize {
        let mut skipped = 0;
        while self.byte(0).is_some() {
            let found = memchr::memchr(b'\n', self.held());
            let length = found.map_or(self.held().len(), |found| found + 1);
            self.consume(length);
            skipped += length;
            if found.is_some() {
                break;
            }
        }
        skipped
    }

    pub(super) fn consume(&mut self, count: usize) {
        let consumed = self.held().get(..count).unwrap_or(self.held());
        let (count, last_break) = (consumed.len(), memchr::memrchr(b'\n', consumed));
        self.line += last_break.map_or(0, |_| memchr::memchr_iter(b'\n', consumed).count());
        self.column = last_break.map_or(self.column + count, |at| count - at - 1);
        self.start += count;
    }

    /// Consumes bytes that are known to hold no line feed.
    pub(super) fn consume_in_line(&mut self, count: usize) {
        self.column += count;
        self.start = self.end.min(self.start + count);
    }
}
