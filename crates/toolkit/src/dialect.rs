//! The three languages, and the choices that apply to a file.

use std::{fmt, str::FromStr, sync::Arc};

use tercet_core::Diagnostic;
use tercet_rulefile::{codes::FileCode, document::FILE, tooling::Language};
use tercet_syntax::text::{one_of, quoted};

use crate::Schema;

/// One of the rule languages. It parses from, and displays as, `atp`, `rets` or `constraints`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Conditions of Activity Travel Protocol pricing rules.
    Atp,
    /// RETS 1.8 validation rules.
    Rets,
    /// Cross-field invariants.
    Constraints,
}

impl Dialect {
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::Atp, Self::Rets, Self::Constraints];

    #[doc(hidden)]
    pub fn language(self) -> &'static dyn Language {
        match self {
            Self::Atp => atp_ces::LANGUAGE,
            Self::Rets => rets_rules::LANGUAGE,
            Self::Constraints => constraints::LANGUAGE,
        }
    }

    /// The dialect of a file that holds one bare expression.
    #[doc(hidden)]
    pub fn of_bare_file(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "ces" => Some(Self::Atp),
            "rets" => Some(Self::Rets),
            "constraint" => Some(Self::Constraints),
            _ => None,
        }
    }

    /// Checks that the dialect has a profile of this name, if one is asked for.
    #[doc(hidden)]
    pub fn profile(self, name: Option<&str>) -> Result<Option<&'static str>, Diagnostic> {
        let profiles = self.language().profiles().iter().copied();
        let find = |name: &str| {
            profiles.clone().find(|known| *known == name).ok_or_else(|| {
                let error =
                    FILE.error(FileCode::UnknownProfile, format!("`{self}` has no profile {}", quoted(name)));
                error.with_help(format!("choose {}", one_of(profiles.clone().map(quoted))))
            })
        };
        name.map(find).transpose()
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.language().namespace().0)
    }
}

impl FromStr for Dialect {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::ALL.into_iter().find(|dialect| dialect.language().namespace().0 == name).ok_or_else(|| {
            let known = one_of(Self::ALL.map(|dialect| format!("`{dialect}`")));
            FILE.error(FileCode::UnknownDialect, format!("unknown dialect {}: choose {known}", quoted(name)))
        })
    }
}

/// How to read a file. What is not set comes from the file itself.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) dialect: Option<Dialect>,
    pub(crate) profile: Option<String>,
    pub(crate) schema: Option<Arc<Schema>>,
}

impl Settings {
    /// Nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in this dialect, whatever it looks like.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Chooses a profile by name: `strict`, `extended` or `rcp19`.
    #[must_use]
    pub fn with_profile(self, profile: &str) -> Self {
        Self { profile: Some(profile.to_owned()), ..self }
    }

    /// Checks fields and literals against a schema.
    #[must_use]
    pub fn with_schema(self, schema: impl Into<Arc<Schema>>) -> Self {
        Self { schema: Some(schema.into()), ..self }
    }

    /// These settings, with any gaps filled from `fallback`.
    #[doc(hidden)]
    pub fn or(self, fallback: Self) -> Self {
        Self {
            dialect: self.dialect.or(fallback.dialect),
            profile: self.profile.or(fallback.profile),
            schema: self.schema.or(fallback.schema),
        }
    }

    #[doc(hidden)]
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }
}
