//! Rules with their programs.

use tercet_core::{Diagnostic, Diagnostics, Fields};

use super::rule::Rule;
use crate::{
    Options, Program,
    vocabulary::{COLLECTION, PARTICIPANT_KEYS},
};

/// Pricing rules, compiled.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) rules: Vec<Rule>,
    /// One for each rule.
    pub(super) programs: Vec<Program>,
    fields: Fields,
}

impl RuleSet {
    /// A set of rules that a program has made or changed. If one does not compile, it gives every error.
    ///
    /// It has the [`Options`] that the first tree was parsed or loaded with.
    pub fn from_rules(rules: impl IntoIterator<Item = Rule>) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let options = rules.first().map(|rule| rule.tree.origin.options.clone());
        Self::from_rules_with(rules, options.unwrap_or_default())
    }

    /// The same, with the limits of `options`. Each tree keeps its own profile.
    pub fn from_rules_with(
        rules: impl IntoIterator<Item = Rule>,
        options: impl Into<Options>,
    ) -> Result<Self, Diagnostics> {
        let (options, mut set) = (options.into(), Self::empty());
        let mut errors = Vec::new();
        for rule in rules {
            let id = rule.id.clone();
            errors.extend(set.add(rule, &options).err().map(|error| error.with_rule(&id)));
        }
        if errors.is_empty() { Ok(set) } else { Err(errors.into()) }
    }

    pub(super) fn empty() -> Self {
        let mut fields = Fields::default();
        for holder in PARTICIPANT_KEYS {
            fields.visit([COLLECTION, holder]);
        }
        Self { rules: Vec::new(), programs: Vec::new(), fields }
    }

    pub(super) fn add(&mut self, mut rule: Rule, options: &Options) -> Result<(), Diagnostic> {
        rule.tree = rule.tree.with_text()?;
        let program = rule.tree.compile_with(options)?;
        self.fields.merge(program.fields());
        self.programs.push(program);
        self.rules.push(rule);
        Ok(())
    }

    /// The rules, in file order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Their ids.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The parts of a booking that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}
