//! Filling in what a context leaves open.

use serde_json::Value as Json;

use super::{Context, timestamp};
use crate::Time;

/// The time of a clock that is set to a timestamp, or to noon on a date.
pub(crate) fn clock(text: &str) -> Option<Time> {
    timestamp(text).or_else(|| timestamp(&format!("{text}T12:00:00Z"))).map(|now| now.marked(true))
}

#[doc(hidden)]
impl Context {
    /// With a clock that stands still.
    #[must_use]
    pub fn frozen(mut self) -> Self {
        self.zone.now = self.zone.now();
        self
    }

    /// For a host that cannot tell `3.0` from `3`.
    #[must_use]
    pub fn widening_ints(self) -> Self {
        Self { widens_ints: true, ..self }
    }

    /// With the keys that a witness needs, which become those of a context file that means the same anywhere.
    pub fn extended(&self, keys: &mut Json) -> Option<Self> {
        if let Some(now) = keys.get_mut("now") {
            *now = clock(now.as_str()?)?.to_string().into();
            if self.zone.zone.is_none() {
                keys.as_object_mut()?.insert("timezone".to_owned(), "UTC".into());
            }
        }
        let (added, mut whole) = (Self::from_json(&keys.to_string()).ok()?, self.clone());
        whole.zone.now = whole.zone.now.or(added.zone.now);
        whole.zone.zone = whole.zone.zone.or(added.zone.zone);
        whole.variables.extend(added.variables);
        whole.roster = whole.roster.or(added.roster);
        whole.existing = whole.existing.or(added.existing);
        Some(whole)
    }
}
