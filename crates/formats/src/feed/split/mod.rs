//! Cutting a stream into records, in whichever shape it comes, so that a broken one spoils no other.

mod damage;
mod envelope;

use std::io::Read;

use tercet_core::Diagnostic;
use tercet_rulefile::{codes::FileCode, document::FILE, tooling::Envelope};
use tercet_syntax::text::Slice;

use super::{
    Batch, Piece, Plan,
    boundary::{self, Boundary},
    buffer::Buffer,
    table::Table,
};
use crate::{refusal::unsupported, sheet::Sheet};

const BATCH_BYTES: usize = 256 << 10;

enum Shape {
    Unknown,
    /// JSON Lines: each line is a record, whatever is on it.
    Lines,
    /// One value after another.
    Sequence,
    Array(Array),
    Table(Box<Table>),
    Finished,
}

/// An array of records that is being read.
struct Array {
    /// The text before its items, and how many objects that leaves open.
    envelope: (Vec<u8>, usize),
    after: After,
    /// The line on which it opened, or on which its latest record started.
    line: usize,
}

/// Where a record of an array stands.
#[derive(Clone, Copy)]
struct Inside {
    /// How many objects are around the array.
    depth: usize,
    /// Whether it shares its line with what comes before.
    is_crowded: bool,
}

/// What was last read in an array.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Bracket,
    Record,
    Comma,
    /// A broken record, after which any punctuation goes.
    Damage,
}

pub(super) struct Splitter<'r> {
    buffer: Buffer<'r>,
    shape: Shape,
    plan: &'r Plan,
    records: usize,
}

impl<'r> Splitter<'r> {
    pub(super) fn new(input: impl Read + Send + 'r, plan: &'r Plan) -> Self {
        Self { buffer: Buffer::new(input), shape: Shape::Unknown, plan, records: 0 }
    }

    /// Makes `batch` the next one, and tells whether there was anything left.
    pub(super) fn fill(&mut self, batch: &mut Batch) -> bool {
        batch.text.clear();
        batch.pieces.clear();
        batch.problems.clear();
        (batch.warning, batch.page, batch.remark, batch.has_legacy_text) = Default::default();
        (batch.before, batch.record_limit) = (self.records, self.plan.limits.record_bytes);
        while !matches!(self.shape, Shape::Finished)
            && batch.text.len() < BATCH_BYTES
            && batch.pieces.len() + batch.problems.len() < self.plan.batch_records
        {
            // Records in hand do not wait for input that may be slow to come.
            if !batch.pieces.is_empty()
                && self.buffer.held().iter().all(|byte| byte.is_ascii_whitespace() || *byte == b',')
            {
                break;
            }
            self.step(batch);
        }
        batch.problems.extend(self.buffer.failure.take());
        self.records += batch.pieces.len();
        !(batch.pieces.is_empty()
            && batch.problems.is_empty()
            && batch.warning.is_none()
            && batch.page.is_none()
            && batch.remark.is_none())
    }

    fn step(&mut self, batch: &mut Batch) {
        if matches!(self.shape, Shape::Unknown) {
            return self.start(batch);
        }
        if matches!(self.shape, Shape::Table(_)) {
            return self.take_row(batch);
        }
        let next = self.buffer.skip_blanks();
        match (std::mem::replace(&mut self.shape, Shape::Finished), next) {
            (Shape::Array(array), _) => self.in_array(array, next, batch),
            (_, None) => {}
            (Shape::Lines, _) if !self.starts_like_envelope() => {
                self.shape = Shape::Lines;
                self.take_line(batch);
            }
            (_, Some(next)) => {
                self.shape = Shape::Sequence;
                self.in_sequence(next, batch);
            }
        }
    }

    fn start(&mut self, batch: &mut Batch) {
        self.shape = self.first_shape(batch).unwrap_or_else(|refusal| {
            batch.problems.push(refusal);
            Shape::Finished
        });
    }

    fn first_shape(&mut self, batch: &mut Batch) -> Result<Shape, Diagnostic> {
        let sheet = self.buffer.sniff(self.plan.limits.record_bytes)?;
        batch.remark = sheet.as_ref().and_then(Sheet::remark);
        // A table's first cell may be empty, so blanks stay until it is known not to be one.
        let first =
            (0..4096).map_while(|offset| self.buffer.byte(offset)).find(|byte| !byte.is_ascii_whitespace());
        if (sheet.is_some() || !matches!(first, None | Some(b'{' | b'[')))
            && let Some(table) = Table::open(&mut self.buffer, sheet.map(|_| b','), &self.plan.hints)
        {
            let table = table?;
            batch.warning = table.columns.header.doubt();
            return Ok(Shape::Table(Box::new(table)));
        }
        Ok(match self.buffer.skip_blanks() {
            Some(b'{') => match boundary::find(&mut self.buffer, 0, self.plan.envelope, &self.plan.limits) {
                Boundary::End(end) if self.is_whole_line(end) => Shape::Lines,
                _ => Shape::Sequence,
            },
            Some(b'<') => {
                return Err(unsupported(
                    "XML or HTML, in which records are not read",
                    "export them as JSON or CSV",
                ));
            }
            _ => Shape::Sequence,
        })
    }

    fn take_row(&mut self, batch: &mut Batch) {
        let Shape::Table(table) = &mut self.shape else { return };
        batch.columns.get_or_insert_with(|| table.columns.clone());
        match table.next_row(&mut self.buffer, self.plan.limits.record_bytes) {
            Some(Some(length)) => _ = self.take(length, batch),
            Some(None) => self.skip_long_line(batch),
            None => self.shape = Shape::Finished,
        }
    }

    fn is_whole_line(&mut self, mut end: usize) -> bool {
        if memchr::memchr(b'\n', self.buffer.held().slice(..end)).is_some() {
            return false;
        }
        while matches!(self.buffer.byte(end), Some(b' ' | b'\t' | b'\r')) {
            end += 1;
        }
        matches!(self.buffer.byte(end), None | Some(b'\n'))
    }

    fn take_line(&mut self, batch: &mut Batch) {
        match self.buffer.line_length(self.plan.limits.record_bytes) {
            Some(length) => {
                self.copy(length, batch);
                self.buffer.consume_in_line(length);
            }
            None => self.skip_long_line(batch),
        }
    }

    fn skip_long_line(&mut self, batch: &mut Batch) {
        batch.pieces.push(Piece { bytes: None, line: self.buffer.line });
        self.buffer.skip_line();
    }

    fn in_sequence(&mut self, next: u8, batch: &mut Batch) {
        match next {
            b'[' => self.open_array(0, 0),
            b'{' => _ = self.take_value(self.plan.envelope, None, batch),
            b',' => {
                self.problem("a comma stands outside any array", batch);
                self.buffer.consume(1);
            }
            _ => self.take_line(batch),
        }
    }

    fn open_array(&mut self, open: usize, depth: usize) {
        let head = self.buffer.held().slice(..=open).to_vec();
        self.buffer.consume(open + 1);
        self.shape =
            Shape::Array(Array { envelope: (head, depth), after: After::Bracket, line: self.buffer.line });
    }

    fn in_array(&mut self, mut array: Array, next: Option<u8>, batch: &mut Batch) {
        let Some(next) = next else {
            return if array.after != After::Damage {
                self.problem("the array of records is never closed", batch)
            };
        };
        match (array.after, next) {
            (After::Comma, b']') | (After::Comma | After::Bracket, b',') => {
                self.problem("a comma has no record beside it", batch)
            }
            (After::Record, next) if next != b',' && next != b']' => {
                self.problem("a comma is missing between two records", batch)
            }
            _ => {}
        }
        array.after = match next {
            b']' => return self.close_envelope(array.envelope, 0, batch),
            b',' => {
                self.buffer.consume(1);
                After::Comma
            }
            b'{' | b'[' | b'"' => {
                let is_crowded = std::mem::replace(&mut array.line, self.buffer.line) == self.buffer.line;
                self.take_value(None, Some(Inside { depth: array.envelope.1, is_crowded }), batch)
            }
            _ => {
                let mut end = 1;
                while end < 4096 && !matches!(self.buffer.byte(end), None | Some(b',' | b']' | b'\n')) {
                    end += 1;
                }
                self.take(end, batch)
            }
        };
        self.shape = Shape::Array(array);
    }

    fn take_value(&mut self, envelope: Option<&Envelope>, array: Option<Inside>, batch: &mut Batch) -> After {
        let in_array = array.is_some();
        match boundary::find(&mut self.buffer, 0, envelope, &self.plan.limits) {
            Boundary::End(end)
                if envelope.is_some_and(|envelope| self.has_first_key(envelope.failure))
                    && let Some(failure) = self.failure(end, b"") =>
            {
                batch.problems.push(failure);
                self.buffer.consume(end);
            }
            Boundary::End(end) => return self.take(end, batch),
            Boundary::Records { open, depth } => self.open_array(open, depth),
            Boundary::Wrapped { start, end } => {
                let (head, failure) = (self.buffer.held().slice(..start).to_vec(), self.failure(end, b"}"));
                self.buffer.consume(start);
                match failure {
                    Some(failure) => batch.problems.push(failure),
                    None => self.copy(end - start, batch),
                }
                self.close_envelope((head, 1), end - start, batch);
            }
            Boundary::Broken(_) if let Some(next) = array.and_then(|array| self.next_on_the_line(array)) => {
                let own = self.buffer.held().slice(..next).trim_ascii_end().len() - 1;
                self.copy(own, batch);
                self.buffer.consume(next);
            }
            Boundary::Broken(offset) => {
                self.copy(self.buffer.held().len().min(offset + 1), batch);
                let skipped = self.find_next_record(in_array, offset, batch);
                if let Some(Piece { bytes: Some(own), .. }) = batch.pieces.last_mut() {
                    own.end = own.end.min(own.start + skipped);
                }
            }
            Boundary::TooLong => {
                batch.pieces.push(Piece { bytes: None, line: self.buffer.line });
                self.find_next_record(in_array, 0, batch);
            }
        }
        After::Damage
    }

    fn take(&mut self, length: usize, batch: &mut Batch) -> After {
        self.copy(length, batch);
        self.buffer.consume(length);
        After::Record
    }

    fn copy(&self, length: usize, batch: &mut Batch) {
        let start = batch.text.len();
        batch.text.extend_from_slice(self.buffer.held().slice(..length));
        batch.pieces.push(Piece { bytes: Some(start..batch.text.len()), line: self.buffer.line });
    }

    fn problem(&self, cause: &str, batch: &mut Batch) {
        batch.problems.push(
            FILE.error(FileCode::InvalidJson, format!("invalid JSON on line {}: {cause}", self.buffer.line)),
        );
    }
}
