//! What a watch of these rules looks for.

use tercet_rulefile::{
    check::Analysis,
    watch::{Plan, Watch},
};

use super::set::RuleSet;
use crate::{idiom::IDIOM, resolve::resolve, types::infer};

impl RuleSet {
    /// A watch of how these rules fit the records that [`run_watched`](Self::run_watched) gives it.
    pub fn watch(&self) -> Watch {
        let mut plan = Plan::new(&IDIOM);
        for rule in &self.rules {
            let mut found = Analysis::default();
            for tree in rule.trees() {
                infer(&resolve(tree.root(), &self.options).0, None, &mut found);
            }
            plan.add_rule(&rule.id, &found.uses);
        }
        Watch::new(plan)
    }
}
