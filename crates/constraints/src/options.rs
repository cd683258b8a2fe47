//! The choices that a caller has.

use std::sync::Arc;
use tercet_core::Limits;
use tercet_rulefile::schema::Schema;

use crate::{Function, Profile};

/// A profile, limits and the caller's own functions. A [`Profile`] alone converts into this.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) profile: Profile,
    pub(crate) limits: Limits,
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) functions: Vec<Arc<Function>>,
    /// Whether the rule file declares version 1, which has no temporal functions.
    pub(crate) is_version_1: bool,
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

    /// Changes the limits. That of 32 nested expressions is part of the language, and stays.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Registers a function, for the `extended` profile. It replaces any other of the same name.
    #[must_use]
    pub fn with_function(mut self, function: Function) -> Self {
        self.functions.insert(0, Arc::new(function));
        self
    }

    /// These options, with the functions of `others` where they have none of the same name.
    pub(crate) fn with_functions_of<'o>(mut self, others: impl Iterator<Item = &'o Self>) -> Self {
        for function in others.flat_map(|other| &other.functions) {
            if self.functions.iter().all(|own| own.signature.name != function.signature.name) {
                self.functions.push(function.clone());
            }
        }
        self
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
