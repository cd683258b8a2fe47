//! The choices that a caller has.

use std::sync::Arc;
use tercet_core::Limits;
use tercet_rulefile::schema::Schema;

use crate::{Function, Profile};

/// A profile, limits and the caller's own functions. A [`Profile`] alone converts into this.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) profile: Option<Profile>,
    pub(crate) limits: Limits,
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) functions: Vec<Arc<Function>>,
    pub(crate) accept_must_hold: bool,
    pub(crate) switched_on: Vec<String>,
    pub(crate) resource: Option<String>,
    /// Whether the rules come from Spark, whose listings may have masked values.
    pub(crate) masks: bool,
}

impl Options {
    /// The defaults: the profile is `extended`, or what a rule file shows itself to be in.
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
        self.functions.insert(0, Arc::new(function));
        self
    }

    /// Makes a field whose `ACCEPT` rules are all false an error instead of a warning.
    #[must_use]
    pub fn with_accept_must_hold(self, accept_must_hold: bool) -> Self {
        Self { accept_must_hold, ..self }
    }

    /// Chooses the resource whose rules run, in a file that names several. The default is `Property`.
    #[must_use]
    pub fn with_resource(self, resource: &str) -> Self {
        Self { resource: Some(resource.to_owned()), ..self }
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

    pub(crate) fn is_crmls(&self) -> bool {
        self.profile == Some(Profile::Crmls)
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
