//! Descriptions of records.

use std::sync::Arc;

use serde_json::Value;
use tercet_core::{Diagnostic, Limits, Record};
use tercet_formats::schema::{Neighbours, from_json_schema, is_json_schema};
use tercet_rulefile::{
    codes::FileCode,
    document::{DataFile, FILE, invalid_json},
    schema,
};

/// What records look like: a JSON Schema, a Spark standard-fields response, or what a sample of them shows.
#[derive(Clone, Debug)]
pub struct Schema(pub(crate) Arc<schema::Schema>);

impl Schema {
    /// Reads either kind of description. A reference to another file leaves that part open.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        Self::read(text, None)
    }

    pub(crate) fn read(text: &str, neighbours: Option<Neighbours>) -> Result<Self, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        let file = DataFile::from_valid_json(text, &Limits::default())?;
        let root: Value = serde_json::from_str(text).map_err(|error| invalid_json(text, &error))?;
        let schema = is_json_schema(&root).then(|| from_json_schema(&root, &root, neighbours));
        schema
            .or_else(|| rets_rules::standard_fields(&file.root))
            .map(|schema| Self(schema.into()))
            .ok_or_else(|| {
                FILE.error(
                    FileCode::InvalidSchema,
                    "this is neither a JSON Schema nor a Spark standard-fields response",
                )
            })
    }

    /// A schema that knows nothing until it has [learnt](Self::learn) from records.
    pub fn sample() -> Self {
        Self(schema::Schema::sample().into())
    }

    /// Adds the fields of a record to a [sample](Self::sample), with their types.
    pub fn learn(&mut self, record: &impl Record) {
        Arc::make_mut(&mut self.0).learn(record.view());
    }
}
