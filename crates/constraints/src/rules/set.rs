//! Rules with their programs.

use tercet_core::{Diagnostic, Diagnostics, Fields};

use super::rule::Rule;
use crate::{Options, Program, Tree};

/// Constraints, compiled.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) rules: Vec<Rule>,
    /// One for each rule.
    pub(super) compiled: Vec<Compiled>,
    fields: Fields,
    pub(crate) options: Options,
}

#[derive(Clone, Debug)]
pub(super) struct Compiled {
    pub(super) own: Option<Program>,
    /// What the rule's feature flag swaps in.
    pub(super) swapped: Option<Program>,
}

impl RuleSet {
    /// A set of rules that a program has made or changed. If one does not compile, it gives every error.
    ///
    /// It has the [`Options`] that the first tree was parsed or loaded with.
    pub fn from_rules(rules: impl IntoIterator<Item = Rule>) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let options = rules.iter().find_map(|rule| Some(rule.tree.as_ref()?.origin.options.clone()));
        Self::from_rules_with(rules, options.unwrap_or_default())
    }

    /// The same, with the functions and limits of `options`. Each tree keeps its own profile, and those of its
    /// functions that `options` does not replace.
    pub fn from_rules_with(
        rules: impl IntoIterator<Item = Rule>,
        options: impl Into<Options>,
    ) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let trees = rules.iter().flat_map(Rule::trees);
        let mut set = Self::empty(&options.into().with_functions_of(trees.map(|tree| &tree.origin.options)));
        let mut errors = Vec::new();
        for rule in rules {
            let id = rule.id.clone();
            errors.extend(set.add(rule).err().map(|error| error.with_rule(&id)));
        }
        if errors.is_empty() { Ok(set) } else { Err(errors.into()) }
    }

    pub(super) fn empty(options: &Options) -> Self {
        Self { rules: Vec::new(), compiled: Vec::new(), fields: Fields::default(), options: options.clone() }
    }

    pub(super) fn add(&mut self, mut rule: Rule) -> Result<(), Diagnostic> {
        rule.tree = rule.tree.map(Tree::with_text).transpose()?;
        if let Some((flag, tree)) = rule.condition {
            rule.condition = Some((flag, tree.with_text()?));
        }
        let own = rule.tree.as_ref().map(|tree| self.compile(tree)).transpose()?;
        let swapped = rule.condition.as_ref().map(|(_, tree)| self.compile(tree)).transpose()?;
        self.compiled.push(Compiled { own, swapped });
        self.rules.push(rule);
        Ok(())
    }

    fn compile(&mut self, tree: &Tree) -> Result<Program, Diagnostic> {
        let program = tree.compile_with(&self.options)?;
        self.fields.merge(program.fields());
        Ok(program)
    }

    /// The rules, deferred ones too, in file order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Their ids.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The parts of a record that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}
