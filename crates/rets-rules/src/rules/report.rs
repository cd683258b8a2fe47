//! What the rules say about one listing.

use serde::{Serialize, Serializer};
use serde_json::Value;
use tercet_core::Finding;

/// The outcome for one listing. It serializes as `tercet run --format json` prints it, less `record` and `ok`.
///
/// Fields come in the order in which the file first names them. A custom field is called `Group.Field`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The problems, in the order of the rules that they cite.
    pub findings: Vec<Finding>,
    /// The fields whose value the rules changed.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub set: Vec<(String, Value)>,
    /// The fields whose flags or picklist the rules touched.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub fields: Vec<(String, FieldState)>,
}

fn as_object<S: Serializer, T: Serialize>(entries: &[(String, T)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(field, value)| (field, value)))
}

impl Report {
    /// Whether no finding is an error.
    pub fn is_ok(&self) -> bool {
        Finding::none_is_error(&self.findings)
    }
}

/// How the rules left a field. What no rule touched is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FieldState {
    /// Whether it must be filled in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub required: Option<bool>,
    /// Whether it must stay as it was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read_only: Option<bool>,
    /// Whether it is shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub display: Option<bool>,
    /// The values that it may take. Also `None` if values were removed from a list that is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picklist: Option<Vec<Value>>,
}
