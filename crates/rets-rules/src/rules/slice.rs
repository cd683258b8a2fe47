//! The few rules of a set that bear on one of them.

use std::collections::{BTreeSet, HashMap};

use super::{rule::Action, set::RuleSet};
use crate::{Profile, Rule, listing::PROPERTY_TYPE, types::Use};

#[doc(hidden)]
impl RuleSet {
    /// For each rule, the indexes of others that bear on it. Whatever bears on those bears on it too.
    pub fn influences(&self) -> Vec<Vec<usize>> {
        // By the key that holds a field: the last rule that stores in it, and the last that can make another one skip.
        let (mut stores, mut decides): (HashMap<&str, usize>, HashMap<&str, usize>) = Default::default();
        let mut influences: Vec<Vec<usize>> = Vec::new();
        for (index, (rule, compiled)) in self.rules.iter().zip(&self.compiled).enumerate() {
            let (holder, fields) = (rule.address().holder(), compiled.program.fields());
            let is_crmls = compiled.program.is_crmls;
            let own = [holder].into_iter().chain(rule.property_type.as_ref().map(|_| PROPERTY_TYPE));
            let read: BTreeSet<&str> = fields.keys().map(|(key, _)| key).chain(own).collect();
            let earlier = read.into_iter().filter_map(|key| stores.get(key)).chain(decides.get(holder));
            influences.push(earlier.copied().collect());
            if matches!(compiled.used, Use::Store | Use::Picklist) {
                stores.insert(holder, index);
            }
            if rule.action == Action::SetReadOnly
                || !is_crmls && matches!(rule.action, Action::Accept | Action::Reject)
            {
                decides.insert(holder, index);
            }
        }
        self.add_later_words(&mut influences);
        influences
    }

    /// Whether a message about a flag or a picklist shows depends on all that is done to its field, later too.
    fn add_later_words(&self, influences: &mut [Vec<usize>]) {
        let mut by_key: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, rule) in self.rules.iter().enumerate() {
            by_key.entry(rule.address().holder()).or_default().push(index);
        }
        for ((rule, compiled), own) in self.rules.iter().zip(&self.compiled).zip(influences) {
            if rule.action.reads_its_field() && !compiled.messages.is_empty() {
                let of_type = (compiled.used == Use::Picklist).then_some(PROPERTY_TYPE);
                own.extend(
                    [rule.address().holder()]
                        .into_iter()
                        .chain(of_type)
                        .filter_map(|key| by_key.get(key))
                        .flatten(),
                );
            }
        }
    }

    /// For each rule, all that decides what it does, as text. In `crmls`, comments can.
    pub fn definitions(&self) -> Vec<String> {
        let definition =
            |Rule { field, group, action, tree, property_type, class_names, update, .. }: &Rule| {
                let comments = tree.source().filter(|_| tree.profile() == Profile::Crmls);
                let options = (tree.profile(), self.options.masks, self.options.accept_must_hold);
                format!(
                    "{:?} {tree}",
                    (field, group, action, property_type, class_names, update, comments, options)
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
}
