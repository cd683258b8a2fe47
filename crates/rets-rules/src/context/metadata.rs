//! Picklists and types from a Spark standard-fields response.

use serde_json::Value as Scalar;
use tercet_core::{Diagnostic, Limits};
use tercet_rulefile::{
    codes::invalid_context,
    document::{Data, DataFile},
};

use super::{
    Context, as_declared,
    picklist::{Choice, Picklist},
};
use crate::vocabulary::RETS;

/// One field of a standard-fields response.
#[doc(hidden)]
#[derive(Debug)]
pub struct StandardField {
    pub name: String,
    pub declared: Option<&'static str>,
    choices: Option<Vec<Choice>>,
}

#[doc(hidden)]
impl StandardField {
    /// The values of its picklist, for any property type.
    pub fn values(&self) -> Option<Vec<Scalar>> {
        Some(self.choices.as_ref()?.iter().map(|choice| choice.value.clone()).collect())
    }
}

impl Context {
    /// Adds the picklists and types of a Spark standard-fields response. Those already here stay.
    pub fn with_metadata(mut self, text: &str) -> Result<Self, Diagnostic> {
        let file = DataFile::from_valid_json(text, &Limits::default())?;
        let fields = standard_fields(&file.root);
        if fields.is_empty() {
            let error = invalid_context(RETS, "this is not a Spark standard-fields response");
            return Err(error.with_help(
                "one looks like {\"D\": {\"Results\": [{\"City\": {\"Type\": \"Character\"}}]}}",
            ));
        }
        for StandardField { name, declared, choices } in fields {
            if let Some(declared) = declared {
                self.types.entry(name.clone()).or_insert(declared);
            }
            if let Some(choices) = choices {
                self.picklists.entry(name).or_insert(Picklist::Flat(choices));
            }
        }
        Ok(self)
    }
}

/// The fields of a standard-fields response; none for any other JSON.
#[doc(hidden)]
pub fn standard_fields(root: &Data<'_>) -> Vec<StandardField> {
    let results = root.get("D").and_then(|envelope| envelope.get("Results")).unwrap_or(root);
    let members = results.items().unwrap_or(std::slice::from_ref(results)).iter().flat_map(Data::members);
    let described = members.filter(|member| member.value.has("Type") || member.value.has("FieldList"));
    described.map(|member| field(member.key.text(), &member.value)).collect()
}

fn field(name: &str, json: &Data<'_>) -> StandardField {
    let declared = json.get("Type").and_then(Data::as_str).and_then(|spark| match spark {
        "Character" => Some("CHAR"),
        "Integer" => Some("INT"),
        "Decimal" => Some("FLOAT"),
        "Boolean" => Some("BOOLEAN"),
        "Date" => Some("DATE"),
        "Datetime" => Some("TIMESTAMP"),
        _ => None,
    });
    let entries = json.get("FieldList").and_then(Data::items);
    let choices = entries.map(|entries| entries.iter().filter_map(|entry| choice(entry, declared)).collect());
    StandardField { name: name.to_owned(), declared, choices }
}

fn choice(entry: &Data<'_>, declared: Option<&str>) -> Option<Choice> {
    let written = entry.get("Value")?;
    let value = match written.as_str() {
        Some(text) => {
            let text = ['\'', '"']
                .into_iter()
                .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
                .unwrap_or(text);
            // A listing's own value is read by the declared type, so the list's must be too.
            declared
                .and_then(|declared| as_declared(declared, text))
                .map_or_else(|| text.into(), |number| number.to_json())
        }
        None => written.word()?.parse().ok()?,
    };
    let types = entry.get("Applies To").or(entry.get("AppliesTo")).and_then(Data::items).unwrap_or_default();
    Some(Choice { value, applies_to: types.iter().filter_map(Data::scalar).map(str::to_owned).collect() })
}
