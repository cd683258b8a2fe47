//! What an evaluation knows besides the record.

#[cfg(feature = "protocol")]
pub(crate) mod state;

use std::collections::BTreeMap;

use serde_json::Value as Json;
use tercet_core::Diagnostic;
use tercet_rulefile::context::Keys;

use crate::vocabulary::CONSTRAINTS;

/// The clock, feature flags, and the state that four of the protocol's functions check against.
///
/// The clock is the system's unless it is set.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub(crate) now: Option<String>,
    flags: BTreeMap<String, Json>,
    #[cfg(feature = "protocol")]
    pub(crate) state: state::State,
}

const KEYS: &[&str] = &[
    "evaluation_timestamp",
    "feature_flags",
    "nonce_window",
    "sequence_state",
    "chain_ledger",
    "plan_signoff_ledger",
];

impl Context {
    /// A context with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a context file: `evaluation_timestamp`, `feature_flags`, `nonce_window`, `sequence_state`,
    /// `chain_ledger` and `plan_signoff_ledger`.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        let keys = Keys::read(CONSTRAINTS, text, KEYS)?;
        let now: Option<Json> = keys.get("evaluation_timestamp", "a string")?;
        Ok(Self {
            now: now.as_ref().and_then(Json::as_str).map(str::to_owned),
            flags: keys.get("feature_flags", "an object")?.unwrap_or_default(),
            #[cfg(feature = "protocol")]
            state: state::State::read(&keys)?,
        })
    }

    /// Fixes `now()`. As in the canonical evaluator, text that is no time leaves the clock running.
    #[must_use]
    pub fn with_evaluation_timestamp(self, timestamp: &str) -> Self {
        Self { now: Some(timestamp.to_owned()), ..self }
    }

    /// Sets a flag that a rule's `condition` can ask for.
    #[must_use]
    pub fn with_feature_flag(mut self, name: &str, on: bool) -> Self {
        self.flags.insert(name.to_owned(), on.into());
        self
    }

    pub(crate) fn has_flag(&self, name: &str) -> bool {
        self.flags.get(name) == Some(&Json::Bool(true))
    }
}
