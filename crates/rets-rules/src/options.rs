//! The choices that a caller has.

use serde::{Deserialize, Serialize};
use tercet_core::Limits;

use crate::Function;

/// Which grammar to accept, and which functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Profile {
    /// Spark's published grammar and its ten functions.
    Strict,
    /// Also the syntax and functions of RCP-19.
    #[default]
    Extended,
    /// As `Extended`, but the third argument of `SUBSTR` is an end position instead of a length.
    Rcp19,
}

impl Profile {
    /// The profile called `strict`, `extended` or `rcp19`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Strict, Self::Extended, Self::Rcp19].into_iter().find(|profile| profile.name() == name)
    }

    /// The profile's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Strict => "strict",
            Self::Extended => "extended",
            Self::Rcp19 => "rcp19",
        }
    }
}

/// A profile, limits and the caller's own functions. A [`Profile`] alone converts into this.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) profile: Option<Profile>,
    pub(crate) limits: Limits,
    pub(crate) functions: Vec<Function>,
    pub(crate) accept_must_hold: bool,
}

impl Options {
    /// The defaults: the profile is `extended`, or `rcp19` for a rule file in RESO's shape.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the grammar.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Changes the limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Registers a function, in every profile. It replaces any other of the same name.
    #[must_use]
    pub fn with_function(mut self, function: Function) -> Self {
        self.functions.insert(0, function);
        self
    }

    /// Makes a field whose `ACCEPT` rules are all false an error instead of a warning.
    #[must_use]
    pub fn with_accept_must_hold(self, accept_must_hold: bool) -> Self {
        Self { accept_must_hold, ..self }
    }

    pub(crate) fn is_extended(&self) -> bool {
        self.profile != Some(Profile::Strict)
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
