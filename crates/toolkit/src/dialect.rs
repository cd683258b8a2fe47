//! The three languages.

use std::{fmt, str::FromStr};

use tercet_core::Diagnostic;
use tercet_rulefile::{
    codes::{FileCode, unknown_profile},
    document::FILE,
    signature::Signature,
    tooling::Language,
};
use tercet_syntax::text::{one_of, quoted};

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
    /// All of them.
    pub const ALL: &[Self] = &[Self::Atp, Self::Rets, Self::Constraints];

    /// What flags and files call it.
    pub fn name(self) -> &'static str {
        self.language().idiom().namespace.0
    }

    /// The names of its profiles.
    pub fn profiles(self) -> &'static [&'static str] {
        self.language().profiles()
    }

    /// Its built-in functions in a profile, or in the default one.
    pub fn functions(self, profile: Option<&str>) -> Vec<&'static Signature> {
        self.language().functions(profile)
    }

    /// The dialect of a file that holds one bare expression, by the ending of its name.
    pub fn of_bare_file(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "ces" => Some(Self::Atp),
            "rets" => Some(Self::Rets),
            "constraint" => Some(Self::Constraints),
            _ => None,
        }
    }

    pub(crate) fn language(self) -> &'static dyn Language {
        match self {
            Self::Atp => atp_ces::LANGUAGE,
            Self::Rets => rets_rules::LANGUAGE,
            Self::Constraints => constraints::LANGUAGE,
        }
    }

    /// Checks that it has a profile of this name.
    pub(crate) fn profile(self, name: &str) -> Result<&'static str, Diagnostic> {
        let known = self.profiles().iter().copied().find(|known| *known == name);
        known.ok_or_else(|| unknown_profile(self.language().idiom().namespace, name, self.profiles()))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::ALL.iter().copied().find(|dialect| dialect.name() == name).ok_or_else(|| {
            let known = one_of(Self::ALL.iter().map(|dialect| format!("`{dialect}`")));
            FILE.error(FileCode::UnknownDialect, format!("unknown dialect {}: choose {known}", quoted(name)))
        })
    }
}
