//! Rules with their programs, and the fields that they are about.

mod builder;

pub(super) use builder::Builder;
use tercet_core::{Diagnostics, Fields, key::Key};

use super::{
    idle::Idle,
    rule::{Action, Rule},
};
use crate::{Options, Program, compile::Field, types::Use};

/// Rules, compiled and in the order in which they run.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) rules: Vec<Rule>,
    /// One for each rule.
    pub(super) compiled: Vec<Compiled>,
    pub(super) targets: Vec<Target>,
    idle: Vec<Idle>,
    pub(super) property_type: Field,
    /// The name of the field in each slot.
    pub(super) slots: Vec<Key>,
    /// How many the rules share.
    pub(super) clauses: usize,
    fields: Fields,
    pub(crate) options: Options,
}

#[derive(Clone, Debug)]
pub(super) struct Compiled {
    pub(super) program: Program,
    /// An index into `targets`.
    pub(super) target: usize,
    pub(super) used: Use,
    /// The rule's own, here so that running one that does not fire never touches the rule.
    pub(super) action: Action,
    /// Whether it is for one property type or update action alone.
    pub(super) is_confined: bool,
    pub(super) messages: Vec<Message>,
    /// What those ask about.
    pub(super) blocks: Vec<Program>,
}

/// A message of the `crmls` profile.
#[derive(Clone, Debug)]
pub(super) struct Message {
    pub(super) text: String,
    /// Indexes into the rule's blocks, with the value that each must have. None if it can never match.
    pub(super) conditions: Option<Vec<(usize, bool)>>,
}

/// A field that rules are about.
#[derive(Clone, Debug)]
pub(super) struct Target {
    /// What reports call it.
    pub(super) key: String,
    pub(super) field: Field,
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

    /// The same, with the functions and limits of `options`. Each tree keeps its own profile, and those of its
    /// functions that `options` does not replace.
    pub fn from_rules_with(
        rules: impl IntoIterator<Item = Rule>,
        options: impl Into<Options>,
    ) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let options = options.into().with_functions_of(rules.iter().map(|rule| &rule.tree.origin.options));
        let (mut builder, mut errors) = (Builder::new(&options), Vec::new());
        for rule in rules {
            let (id, source) = (rule.id.clone(), rule.tree.origin.source.clone());
            let own = builder.add(rule).err().into_iter().flatten();
            errors.extend(own.map(|error| source.attach(error).with_rule(&id)));
        }
        if errors.is_empty() { Ok(builder.finish(Vec::new())) } else { Err(errors.into()) }
    }

    /// The rules that run, in that order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Their ids.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The ids of the rules that `ApprovalStatus` or `RuleEnabledYN` has switched off.
    pub fn switched_off(&self) -> impl Iterator<Item = &str> {
        self.idle.iter().filter(|rule| rule.is_switched_off()).map(|rule| rule.id.as_str())
    }

    /// The id of each valid rule of its file that does not run, with the reason in words.
    ///
    /// Such a rule is switched off, is written in another language, or is for another resource.
    pub fn idle(&self) -> impl Iterator<Item = (String, String)> {
        self.idle.iter().map(Idle::described)
    }

    /// The parts of a listing that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}
