//! The choices that a caller has.

use std::sync::Arc;
use tercet_core::Limits;
use tercet_rulefile::schema::Schema;

use crate::Profile;

/// A profile and limits. A [`Profile`] alone converts into this.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) profile: Profile,
    pub(crate) limits: Limits,
    pub(crate) schema: Option<Arc<Schema>>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the grammar.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Changes the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(crate) fn is_extended(&self) -> bool {
        self.profile != Profile::Strict
    }
}

impl From<Profile> for Options {
    fn from(profile: Profile) -> Self {
        Self::new().with_profile(profile)
    }
}

impl From<&Self> for Options {
    fn from(options: &Self) -> Self {
        options.clone()
    }
}
