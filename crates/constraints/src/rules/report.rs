//! What the constraints say about one record.

use serde::Serialize;
use tercet_core::Finding;

/// The outcome for one record. It serializes as `tercet run --format json` prints it, less `record` and `ok`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The constraints that do not hold or could not be evaluated, in file order.
    pub findings: Vec<Finding>,
    /// The ids of the rules that someone else must check: they hold prose, are enforced natively, or the context lacks their state.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub deferred: Vec<String>,
}

impl Report {
    /// Whether no finding is an error.
    pub fn is_ok(&self) -> bool {
        Finding::none_is_error(&self.findings)
    }
}
