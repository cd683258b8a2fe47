//! The variants of the language.

use serde::{Deserialize, Serialize};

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
