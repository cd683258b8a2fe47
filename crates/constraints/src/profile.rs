//! The variants of the language.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use tercet_core::Diagnostic;
use tercet_rulefile::codes::unknown_profile;

use crate::vocabulary::CONSTRAINTS;

/// Which grammar to accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Profile {
    /// The published grammar and its six functions.
    Strict,
    /// Also what deployed files use: any function, indexes, escapes, literals in arrays and `=>` chains.
    #[default]
    Extended,
}

impl Profile {
    pub(crate) const NAMES: &[&str] = &["strict", "extended"];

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

impl FromStr for Profile {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::from_name(name).ok_or_else(|| unknown_profile(CONSTRAINTS, name, Self::NAMES))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
