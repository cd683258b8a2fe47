//! The variants of the language.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use tercet_core::Diagnostic;
use tercet_rulefile::codes::unknown_profile;

use crate::vocabulary::RETS;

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
    /// As `Rcp19`, with the functions, the actions and the messages of the service CRMLS.
    Crmls,
}

impl Profile {
    pub(crate) const NAMES: &[&str] = &["strict", "extended", "rcp19", "crmls"];

    /// The profile called `strict`, `extended`, `rcp19` or `crmls`.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Strict, Self::Extended, Self::Rcp19, Self::Crmls]
            .into_iter()
            .find(|profile| profile.name() == name)
    }

    /// The profile's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Strict => "strict",
            Self::Extended => "extended",
            Self::Rcp19 => "rcp19",
            Self::Crmls => "crmls",
        }
    }
}

impl FromStr for Profile {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::from_name(name).ok_or_else(|| unknown_profile(RETS, name, Self::NAMES))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
