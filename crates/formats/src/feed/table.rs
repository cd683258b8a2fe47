//! Cutting a stream that is a table into its rows.

use std::sync::Arc;

use tercet_core::Diagnostic;
use tercet_syntax::text::Slice;

use super::buffer::Buffer;
use crate::table::{Columns, Header, Hints, Row, Rows, is_fence, may_be_table};

pub(super) struct Table {
    pub(super) columns: Arc<Columns>,
    rows: Rows,
    row: Row,
}

impl Table {
    /// Consumes all up to the end of the header, if the stream is a table.
    pub(super) fn open(
        buffer: &mut Buffer<'_>,
        separator: Option<u8>,
        hints: &Hints,
    ) -> Option<Result<Self, Diagnostic>> {
        while !Header::is_settled_by(buffer.held(), separator) && buffer.double() {}
        let columns = (separator.is_some() || may_be_table(buffer.held()))
            .then(|| Columns::find(buffer.held(), separator, hints))??;
        Some(columns.map(|columns| {
            buffer.consume(columns.header.end);
            Self {
                rows: Rows::new(columns.header.separator),
                row: Row::default(),
                columns: Arc::new(columns),
            }
        }))
    }

    /// Skips what is no record, and gives the length of the next row; none if that is past the `limit`.
    pub(super) fn next_row(&mut self, buffer: &mut Buffer<'_>, limit: usize) -> Option<Option<usize>> {
        loop {
            while matches!(buffer.byte(0)?, b'\r' | b'\n') {
                buffer.consume(1);
            }
            let Some(length) = self.row_length(buffer, limit) else { return Some(None) };
            let row = buffer.held().slice(..length);
            if self.is_record(row) && !is_fence(row) {
                return Some(Some(length));
            }
            buffer.consume(length);
        }
    }

    fn row_length(&mut self, buffer: &mut Buffer<'_>, limit: usize) -> Option<usize> {
        let line = buffer.length_up_to(limit, |text| memchr::memchr2(b'\r', b'\n', text))?;
        // A line whose quotes pair up is a whole row.
        if memchr::memchr_iter(b'"', buffer.held().slice(..line)).count().is_multiple_of(2) {
            return Some(line);
        }
        let held = buffer.held();
        let end = match self.rows.cut(held, |_, _| ()) {
            Some(length) if length < held.len() => Some(length + 1),
            _ => self.end_of_odd_row(buffer, limit),
        };
        Some(end.filter(|&end| !self.is_several_rows(buffer.held().slice(..end), line)).unwrap_or(line))
    }

    /// The end of a row that is not all there yet, or has unusual quotes; none if those are wrong.
    fn end_of_odd_row(&mut self, buffer: &mut Buffer<'_>, limit: usize) -> Option<usize> {
        while self.rows.read(buffer.held(), 0, &mut self.row)
            && !self.row.is_ended
            && buffer.held().len() <= limit
            && buffer.double()
        {}
        self.row.misquoted.is_none().then_some(self.row.end)
    }

    /// Whether each line has all the cells of a row, so that its quotes are strays that happen to pair up.
    fn is_several_rows(&self, row: &[u8], first_line: usize) -> bool {
        let columns = self.columns.header.names.len();
        let is_full = |line: &[u8]| memchr::memchr_iter(self.rows.separator, line).count() + 1 == columns;
        let (first, rest) = row.split_at_checked(first_line).unwrap_or((row, &[]));
        let mut others = rest.split(|byte| matches!(byte, b'\r' | b'\n')).filter(|line| !line.is_empty());
        columns > 2 && is_full(first) && others.all(is_full)
    }

    /// Whether a row is neither empty nor the header again.
    fn is_record(&mut self, row: &[u8]) -> bool {
        let (header, separator) = (&self.columns.header, self.rows.separator);
        let Some(first) =
            row.iter().position(|&byte| byte != separator && byte != b'"' && !byte.is_ascii_whitespace())
        else {
            return false;
        };
        let start = row.slice(first..);
        let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
        let may_be_header = header
            .names
            .iter()
            .find(|(name, _)| !name.is_empty())
            .is_some_and(|(name, _)| start.starts_with(name.as_bytes()));
        !(may_be_header && self.rows.read(row, 0, &mut self.row) && header.is_repeated_by(&self.row))
    }
}
