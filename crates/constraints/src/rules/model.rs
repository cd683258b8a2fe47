//! The rules in the prover's graph.

use tercet_core::Severity;
use tercet_rulefile::logic::{Effects, Id, Kind, Kinds, Logic, Model, Role, RuleModel};

use super::{rule::Rule, set::RuleSet};
use crate::{
    Context, Tree,
    ast::{ExprKind, ungrouped},
    logic::lower,
    resolve::resolve,
};

#[doc(hidden)]
impl RuleSet {
    pub fn lower<'a>(&self, logic: &mut Logic<'a>, context: &'a Context) -> Model {
        let (mut rules, mut errors) = (Vec::new(), Vec::new());
        for (index, rule) in self.rules.iter().enumerate() {
            let outcome = self.outcome(index, rule, logic, context);
            let has_finding = logic.is(outcome, Kinds::FAILURE | Kind::False);
            errors.extend((rule.severity == Severity::Error).then_some(has_finding));
            let is_literal = |tree: &Tree| matches!(ungrouped(tree.root()).kind, ExprKind::Literal(_));
            let role = match &rule.tree {
                None => Role::Deferred,
                Some(_) if rule.trees().any(is_literal) => Role::Value,
                Some(_) => Role::Guard(false),
            };
            let effects =
                Effects { counted: vec![(rule.severity.to_string(), has_finding)], values: Vec::new() };
            rules.push(RuleModel { outcome, role, effects, messages: Vec::new() });
        }
        let has_error = logic.any(&errors);
        Model { rules, is_ok: logic.not(has_error), effects: Effects::default() }
    }

    /// For each rule, all that decides what it does, as text.
    pub fn definitions(&self) -> Vec<String> {
        let definition = |rule: &Rule| {
            let trees: Vec<_> = rule.trees().map(|tree| (tree.profile(), tree.to_string())).collect();
            format!(
                "{:?}",
                (rule.severity, rule.tree.is_some(), rule.condition.as_ref().map(|(flag, _)| flag), trees)
            )
        };
        self.rules.iter().map(definition).collect()
    }

    /// The rules at some indexes, as a set of their own.
    pub fn subset(&self, indexes: &[usize]) -> Option<Self> {
        Self::from_rules_with(
            indexes.iter().filter_map(|&index| self.rules.get(index).cloned()),
            &self.options,
        )
        .ok()
    }

    fn outcome<'a>(&self, index: usize, rule: &Rule, logic: &mut Logic<'a>, context: &'a Context) -> Id {
        let mut holds = |tree: &Tree, expression: usize| {
            lower(&resolve(tree.root(), &self.options).0, [index, expression], logic, context, &self.options)
        };
        let own = rule.tree.as_ref().map_or(Logic::ABSENT, |tree| holds(tree, 0));
        let Some((flag, swapped)) = &rule.condition else { return own };
        let swapped = holds(swapped, 1);
        if context.flags.contains_key(flag) {
            return if context.has_flag(flag) { swapped } else { own };
        }
        let flag = logic.open(&["feature_flags", flag]);
        let (is_on, is_flag) =
            (logic.is(flag, Kind::True), logic.is(flag, Kinds::of(&[Kind::True, Kind::Absent])));
        logic.assume(flag, is_flag);
        logic.choose(is_on, swapped, own)
    }
}
