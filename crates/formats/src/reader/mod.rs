//! Reading only the fields that rules use, and checking the rest without building it.

mod fault;
mod layout;
mod runs;
mod scan;
mod selection;
mod sparse;
mod strays;

use tercet_core::{Diagnostic, Fields, Limits, Span};
use tercet_rulefile::document::FILE;

pub(crate) use runs::plain_run;
pub use sparse::Sparse;

use selection::Selection;

/// Reads records from JSON text, building only the fields that a program or a rule set reads.
///
/// It accepts and refuses the same objects as `serde_json`, and rules give the same answers on them.
#[derive(Clone, Debug)]
pub struct Reader {
    selection: Selection,
    limits: Limits,
}

impl Reader {
    /// A reader for the `fields()` of a program or a rule set. Other fields will seem to be missing.
    pub fn new(fields: &Fields) -> Self {
        Self { selection: Selection::of(fields, None), limits: Limits::default() }
    }

    /// The same for a watched run: it also reads the `extra` fields, and keeps the keys that are a slip from a wanted one.
    pub fn for_watching(fields: &Fields, extra: &Fields) -> Self {
        Self { selection: Selection::of(fields, Some(extra)), limits: Limits::default() }
    }

    /// Changes the limits on a record's size and depth.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Reads one JSON object. The record borrows its strings from the text.
    pub fn read<'a>(&'a self, json: &'a str) -> Result<Sparse<'a>, Diagnostic> {
        if json.len() > self.limits.record_bytes {
            return Err(FILE.past_limit("the record", self.limits.record_bytes, "bytes", Span::EMPTY));
        }
        scan::record(json, &self.selection, self.limits.json_depth)
    }
}
