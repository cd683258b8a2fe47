//! Where the JSON of a record goes wrong, and how.

use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{
    codes::FileCode,
    document::{FILE, foreign_json},
};

/// An offset and a cause in one word, so that a result fits in registers.
#[derive(Clone, Copy)]
pub(super) struct Fault(u64);

pub(super) type Scan<T> = Result<T, Fault>;

/// In the order of `DESCRIPTIONS`.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Value,
    Key,
    Colon,
    ObjectEnd,
    ArrayEnd,
    Control,
    Escape,
    Number,
    Range,
    Trailing,
    Depth,
}

const DESCRIPTIONS: [&str; Cause::Depth as usize] = [
    "expected a value",
    "expected a key in double quotes",
    "expected `:`",
    "expected `,` or `}`",
    "expected `,` or `]`",
    "a string is not closed, or holds a raw control character",
    "invalid escape",
    "invalid number",
    "number out of range",
    "text after the record",
];

impl Cause {
    #[cold]
    pub(super) fn at(self, offset: usize) -> Fault {
        Fault((offset as u64) << 4 | self as u64)
    }
}

impl Fault {
    pub(super) fn diagnostic(self, json: &str, depth_limit: usize) -> Diagnostic {
        let (offset, content) = ((self.0 >> 4) as usize, json.trim_end().len());
        let span = Span::at(json.floor_char_boundary(offset.min(content)));
        let cause = match DESCRIPTIONS.get(self.0 as usize & 15) {
            None => return FILE.past_limit("the JSON depth", depth_limit, "levels", span),
            Some(_) if offset >= content => "the record is cut short",
            Some(description) => foreign_json(json, offset).unwrap_or(description),
        };
        FILE.error(FileCode::InvalidJson, format!("invalid JSON: {cause}")).with_label(span, "here")
    }
}
