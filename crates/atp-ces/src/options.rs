//! The choices that a caller has.

use serde::{Deserialize, Serialize};
use tercet_core::Limits;

/// Which grammar to accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Profile {
    /// The published grammar, whose specification orders the rejection of anything else.
    #[default]
    Strict,
    /// Also a dotted field on the right of a comparison.
    Extended,
}

impl Profile {
    /// The profile called `strict` or `extended`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Strict, Self::Extended].into_iter().find(|profile| profile.name() == name)
    }

    /// The profile's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Strict => "strict",
            Self::Extended => "extended",
        }
    }
}

/// A profile and limits. A [`Profile`] alone converts into this.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) profile: Profile,
    pub(crate) limits: Limits,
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
