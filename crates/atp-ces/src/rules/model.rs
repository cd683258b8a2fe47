//! The rules in the prover's graph.

use serde_json::Number;
use tercet_rulefile::{
    logic::{Effects, Id, Kind, Kinds, Logic, Model, Role, RuleModel},
    uses::PathStep,
};

use super::{rule::Rule, set::RuleSet};
use crate::{
    logic::{holds, matches, with_holder},
    resolve::{Condition, resolve},
};

#[doc(hidden)]
impl RuleSet {
    pub fn lower(&self, logic: &mut Logic<'_>) -> Model {
        let (mut rules, mut prices) = (Vec::new(), Effects::default());
        for (index, rule) in self.rules.iter().enumerate() {
            let condition = resolve(rule.tree.root()).unwrap_or_default();
            let outcome = matches(&condition, index, logic);
            let price = price(rule);
            let mut counted = match rule.per_participant {
                true => for_each(&condition, index, &price, logic),
                false => vec![(price.clone(), outcome)],
            };
            prices.counted.extend(counted.clone());
            counted.push((format!("{price} matches"), outcome));
            let effects = Effects { counted, values: Vec::new() };
            rules.push(RuleModel { outcome, role: Role::Test, effects, messages: Vec::new() });
        }
        Model { rules, is_ok: Logic::TRUE, effects: prices }
    }

    /// For each rule, all that decides what it does, as text.
    pub fn definitions(&self) -> Vec<String> {
        self.rules
            .iter()
            .map(|rule| format!("{} {} {}", price(rule), rule.per_participant, rule.tree))
            .collect()
    }

    /// The rules at some indexes, as a set of their own.
    pub fn subset(&self, indexes: &[usize]) -> Option<Self> {
        Self::from_rules(indexes.iter().filter_map(|&index| self.rules.get(index).cloned())).ok()
    }
}

/// As text, in which `5` and `5.0` are the same.
fn price(rule: &Rule) -> String {
    let text = |amount: &Number| {
        amount.as_f64().filter(|_| amount.is_f64()).map_or(amount.to_string(), |float| float.to_string())
    };
    format!(
        "{:?} {:?}",
        rule.price_effect,
        [&rule.amount, &rule.amount_pct].map(|amount| amount.as_ref().map(text))
    )
}

/// How often a price applies to the first two participants. If two rule sets charge a later one differently, they do
/// so too for a booking in which that one comes first.
fn for_each(condition: &Condition<'_>, rule: usize, price: &str, logic: &mut Logic<'_>) -> Vec<(String, Id)> {
    let [first, second, of_many] = [(0, 0), (1, 0), (0, 2)].map(|(index, more_than)| {
        with_holder(logic, |logic, holder| {
            let participant = logic.part(holder, &PathStep::Index(index));
            let (is_absent, satisfies) =
                (logic.is(participant, Kind::Absent), holds(condition, rule, participant, logic));
            let (counts, is_long) =
                (logic.choose(is_absent, Logic::FALSE, satisfies), logic.is_longer(holder, more_than));
            let in_list = if more_than > 0 { logic.and(is_long, counts) } else { counts };
            let alone = if (index, more_than) == (0, 0) {
                holds(condition, rule, holder, logic)
            } else {
                Logic::FALSE
            };
            let is_alone = logic.is(holder, Kinds::OBJECT);
            logic.choose(is_alone, alone, in_list)
        })
    });
    vec![(price.to_owned(), first), (price.to_owned(), second), (format!("{price} for one of many"), of_many)]
}
