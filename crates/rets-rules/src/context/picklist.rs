//! The values that a field may take, before any rule has narrowed them.

use std::collections::HashMap;

use serde_json::Value as Scalar;
use tercet_rulefile::{context::Keys, document::Data};

pub(super) const SHAPE: &str = "an object of lists, or of lists by another field's value: {\"PostalCode\": {\"City\": {\"Fargo\": [\"58102\"]}}}";

/// Lists by the value of another field, in the order of the file.
type ByValue = Vec<(String, Vec<Scalar>)>;

#[derive(Clone, Debug)]
pub(crate) enum Picklist {
    Flat(Vec<Choice>),
    /// For each field that it depends on, the lists by that field's value.
    Dependent(Vec<(String, ByValue)>),
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub(crate) value: Scalar,
    /// The property types that it is limited to, if any.
    pub(crate) applies_to: Vec<String>,
}

pub(super) fn read_all<'t>(keys: &Keys<'t>, json: &Data<'t>) -> Option<HashMap<String, Picklist>> {
    json.entries(|picklist| match keys.value::<Vec<Scalar>>(picklist) {
        Some(values) => Some(Picklist::Flat(
            values.into_iter().map(|value| Choice { value, applies_to: Vec::new() }).collect(),
        )),
        None => picklist
            .entries(|by_value| by_value.entries(|values| keys.value(values)))
            .map(Picklist::Dependent),
    })
}

impl Picklist {
    /// The values for a listing of a property type: all of them, or those that go with the values of one field.
    pub(crate) fn values(
        &self,
        property_type: Option<&str>,
        related: Option<(&str, &[String])>,
    ) -> Vec<&Scalar> {
        match self {
            Self::Flat(choices) => {
                let applies = |choice: &&Choice| {
                    choice.applies_to.is_empty()
                        || property_type.is_none_or(|own| choice.applies_to.iter().any(|name| name == own))
                };
                choices.iter().filter(applies).map(|choice| &choice.value).collect()
            }
            Self::Dependent(fields) => fields
                .iter()
                .filter(|(field, _)| related.is_none_or(|(name, _)| name == field))
                .flat_map(|(_, by_value)| by_value)
                .filter(|(value, _)| related.is_none_or(|(_, own)| own.contains(value)))
                .flat_map(|(_, values)| values)
                .collect(),
        }
    }
}
