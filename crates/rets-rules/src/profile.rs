//! The variants of the language.

use serde::{Deserialize, Serialize};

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
