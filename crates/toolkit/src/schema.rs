//! Descriptions of records.

use std::sync::Arc;

use rets_rules::metadata;
use serde_json::Value;
use tercet_core::{Diagnostic, Limits, Record};
use tercet_formats::{
    schema::{Neighbours, from_json_schema, is_json_schema},
    xml,
};
use tercet_rulefile::{
    codes::FileCode,
    document::{DataFile, FILE, invalid_json},
    schema,
};

/// What records look like: a JSON Schema, a listing service's metadata, or what a sample of them shows.
#[derive(Clone, Debug)]
pub struct Schema(pub(crate) Arc<schema::Schema>);

impl Schema {
    /// Reads any kind of description that the manual lists, in JSON or in XML.
    ///
    /// Where it has several, it takes that of `resource`, by default `Property`. A reference to another file leaves
    /// that part open.
    pub fn new(text: &str, resource: Option<&str>) -> Result<Self, Diagnostic> {
        Self::read(text, resource, None)
    }

    pub(crate) fn read(
        text: &str,
        resource: Option<&str>,
        neighbours: Option<Neighbours>,
    ) -> Result<Self, Diagnostic> {
        let schema = if xml::is_xml(text) {
            metadata::from_xml(&xml::read(text, &Limits::default())?, resource)?
        } else {
            from_json(text.trim_start_matches('\u{feff}'), resource, neighbours)?
        };
        let unknown = || {
            FILE.error(
                FileCode::InvalidSchema,
                "this is neither a JSON Schema nor a listing service's metadata",
            )
        };
        schema.map(|schema| Self(schema.into())).ok_or_else(unknown)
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

fn from_json(
    text: &str,
    resource: Option<&str>,
    neighbours: Option<Neighbours>,
) -> Result<Option<schema::Schema>, Diagnostic> {
    let file = DataFile::from_valid_json(text, &Limits::default())?;
    let root: Value = serde_json::from_str(text).map_err(|error| invalid_json(text, &error))?;
    if is_json_schema(&root) {
        return Ok(Some(from_json_schema(&root, &root, neighbours)));
    }
    let Some(components) = root.pointer("/components/schemas").and_then(Value::as_object) else {
        return metadata::from_json(&file.root, resource);
    };
    let resource = resource.unwrap_or(metadata::DEFAULT_RESOURCE);
    let names =
        components.iter().filter(|(name, record)| !name.contains('-') && record.get("enum").is_none());
    let mut named = names.filter_map(|(name, record)| Some((name.rsplit('.').next()?, name, record)));
    let unknown = metadata::unknown_resource(resource, named.clone().map(|(short, ..)| short));
    let (short, name, record) =
        named.find(|(short, ..)| short.eq_ignore_ascii_case(resource)).ok_or(unknown)?;
    let mut schema = from_json_schema(&root, record, neighbours);
    // OData puts a namespace before each name.
    if short != name {
        metadata::mend_open_api(&mut schema);
    }
    Ok(Some(schema))
}
