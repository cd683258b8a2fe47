//! What an evaluation knows besides the record.

#[cfg(feature = "protocol")]
pub(crate) mod state;

use std::collections::BTreeMap;

use serde_json::Value as Json;
use tercet_core::{Diagnostic, Record, View};
use tercet_rulefile::{codes::invalid_context, context::Keys};
use tercet_syntax::text::quoted;

use crate::{
    semantics::milliseconds,
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

/// The clock, feature flags, and the state that four of the protocol's functions check against.
///
/// The clock is the system's unless it is set.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub(crate) now: Option<String>,
    previous: Option<Json>,
    pub(crate) flags: BTreeMap<String, Json>,
    #[cfg(feature = "protocol")]
    pub(crate) state: state::State,
    warnings: Vec<Diagnostic>,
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
            previous: None,
            flags: keys.get("feature_flags", "an object")?.unwrap_or_default(),
            #[cfg(feature = "protocol")]
            state: state::State::read(&keys)?,
            warnings: keys.warnings,
        })
    }

    /// The keys that [`from_json`](Self::from_json) has ignored, as unknown or repeated.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Fixes `now()`. As in the canonical evaluator, text that is no time leaves the clock running.
    #[must_use]
    pub fn with_evaluation_timestamp(self, timestamp: &str) -> Self {
        Self { now: Some(timestamp.to_owned()), ..self }
    }

    /// Fixes `now()` to a timestamp such as `2024-01-31T10:00:00Z`, and refuses any other text.
    pub fn with_now(self, now: &str) -> Result<Self, Diagnostic> {
        if milliseconds(now).is_none() {
            return Err(invalid_context(CONSTRAINTS, &format!("{} is not a timestamp", quoted(now))));
        }
        Ok(self.with_evaluation_timestamp(now))
    }

    /// Sets the record as it was before the change. One that has no `_previous` of its own is copied to take it.
    #[must_use]
    pub fn with_previous(self, record: Json) -> Self {
        Self { previous: Some(record).filter(Json::is_object), ..self }
    }

    /// Sets a flag that a rule's `condition` can ask for.
    #[must_use]
    pub fn with_feature_flag(mut self, name: &str, on: bool) -> Self {
        self.flags.insert(name.to_owned(), on.into());
        self
    }

    /// The time at which the clock is fixed, if it is.
    pub fn now(&self) -> Option<String> {
        self.now.clone().filter(|now| milliseconds(now).is_some())
    }

    /// The record as it was before the change.
    pub fn previous(&self) -> Option<&Json> {
        self.previous.as_ref()
    }

    /// Whether a feature flag is on.
    pub fn has_flag(&self, name: &str) -> bool {
        self.flags.get(name) == Some(&Json::Bool(true))
    }

    /// A copy of the record with this context's previous one, if it has one and the record has none.
    #[inline]
    pub(crate) fn with_its_previous(&self, record: &impl Record) -> Option<Json> {
        let previous = self.previous.as_ref()?;
        if record.member(PREVIOUS).is_some_and(|own| !matches!(own.view(), View::Null)) {
            return None;
        }
        let mut copy = record.view().to_json();
        copy.as_object_mut()?.insert(PREVIOUS.to_owned(), previous.clone());
        Some(copy)
    }
}

#[doc(hidden)]
impl Context {
    /// With a clock that stands still.
    #[must_use]
    pub fn frozen(self) -> Self {
        Self { now: self.now().or_else(|| Some(format!("{:.3}", jiff::Timestamp::now()))), ..self }
    }

    /// With the keys that a witness needs.
    pub fn extended(&self, keys: &Json) -> Option<Self> {
        let (added, mut whole) = (Self::from_json(&keys.to_string()).ok()?, self.clone());
        whole.now = self.now().or(added.now);
        whole.flags.extend(added.flags);
        Some(whole)
    }
}
