//! Descriptions of records.

use serde_json::{Map, Value, json};
use tercet_core::{Diagnostic, Limits};
use tercet_formats::schema::JsonSchema;
use tercet_rulefile::{
    codes::FileCode,
    document::{DataFile, FILE, invalid_json},
};

/// What records look like: a JSON Schema, or a Spark standard-fields response.
///
/// It follows `properties`, `patternProperties`, `additionalProperties`, `items`, local `$ref`, `anyOf`,
/// `oneOf` and `allOf`, and reads `type`, `enum` and `const`.
#[derive(Debug)]
pub struct Schema(pub(crate) JsonSchema);

impl Schema {
    /// Reads either kind of description.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        let file = DataFile::from_valid_json(text, &Limits::default())?;
        let root = if ["properties", "$ref", "anyOf", "oneOf", "allOf", "type", "$schema"]
            .iter()
            .any(|key| file.root.has(key))
        {
            serde_json::from_str(text).map_err(|error| invalid_json(text, &error))?
        } else {
            let as_property = |field: rets_rules::StandardField| {
                let values = field.values().filter(|values| !values.is_empty());
                (field.name, values.map_or(json!({}), |values| json!({"enum": values})))
            };
            let properties: Map<String, Value> =
                rets_rules::standard_fields(&file.root).into_iter().map(as_property).collect();
            if properties.is_empty() {
                return Err(FILE.error(
                    FileCode::InvalidSchema,
                    "this is neither a JSON Schema nor a Spark standard-fields response",
                ));
            }
            json!({"properties": properties})
        };
        Ok(Self(JsonSchema::new(root, text.len())))
    }
}
