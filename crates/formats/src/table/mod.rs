//! Rules and records as tables: CSV, TSV, and workbooks by way of those.

mod cell;
mod columns;
mod header;
mod names;
mod row;
mod rules;

pub(crate) use columns::Columns;
pub use columns::{Expected, Hints};
pub(crate) use header::Header;
pub(crate) use row::{Row, Rows};
pub use rules::rule_file;

/// Whether a text may be a table, because it does not start as JSON or XML does, even after a few broken lines.
pub fn may_be_table(text: &[u8]) -> bool {
    let lines = text
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty());
    let is_json = |line: &[u8]| matches!(line, [b'{', ..] | [b'['] | [b'[', b'{', ..]);
    lines.clone().next().is_some_and(|first| !matches!(first, [b'<' | b'[', ..]))
        && !lines.take(4).any(is_json)
}

/// Whether a row closes a Markdown fence, as in a table that was copied from a page.
pub(crate) fn is_fence(row: &[u8]) -> bool {
    row.trim_ascii() == b"```"
}
