//! What a watch of these rules looks for.

use tercet_core::Span;
use tercet_rulefile::{
    check::Analysis,
    uses::{Access, FieldUse},
    watch::{Plan, Supplied, Watch},
};

use super::set::RuleSet;
use crate::{
    Action, Type,
    functions::{LISTS, Patterns, TEXT},
    idiom::IDIOM,
    listing::CUSTOM_FIELDS,
    resolve::{Term, resolve},
    types::{Use, infer},
};

impl RuleSet {
    /// A watch of how these rules fit the records that [`run_watched`](Self::run_watched) gives it.
    pub fn watch(&self) -> Watch {
        let mut plan = Plan::new(&IDIOM);
        let mut patterns = Patterns::default();
        for rule in &self.rules {
            let (address, mut found) = (rule.address(), Analysis::default());
            let (root, _) =
                resolve(rule.tree.root(), rule.tree.profile(), &self.options, Some(address), &mut patterns);
            let (used, value) = rule.action.use_of(&root, address, rule.tree.profile());
            infer(
                value,
                rule.tree.profile(),
                Some((used, address)).filter(|_| used != Use::Store),
                None,
                &mut found,
            );
            if rule.action.reads_its_field() || used == Use::Permit {
                let is_text = |item: &Term<'_>| item.constant().is_some_and(|item| item.as_str().is_some());
                let has_texts = used == Use::Picklist
                    && value.items().is_some_and(|items| !items.is_empty() && items.iter().all(is_text));
                let taken_as = if has_texts { TEXT | LISTS } else { Type::ANY };
                found.uses.push(FieldUse {
                    access: Access::Named,
                    taken_as,
                    ..FieldUse::named(address.holder(), Span::EMPTY)
                });
            }
            // A custom field can be in too many shapes to watch, so only their holder is.
            for used in found.uses.iter_mut().filter(|used| {
                used.path.first().is_some_and(|step| step.value.as_key() == Some(CUSTOM_FIELDS))
            }) {
                *used = FieldUse { access: used.access, ..FieldUse::named(CUSTOM_FIELDS, Span::EMPTY) };
            }
            plan.add_rule(&rule.id, &found.uses);
            plan.kinds.extend(rule.property_type.clone().filter(|kind| !plan.kinds.contains(kind)));
        }
        for (rule, compiled) in self.rules.iter().zip(&self.compiled) {
            match rule.action {
                Action::Set if compiled.used == Use::Store => {
                    plan.supply(rule.address().holder(), Supplied::Always)
                }
                Action::SetDefault => plan.supply(rule.address().holder(), Supplied::IfAbsent),
                _ => {}
            }
        }
        Watch::new(plan)
    }
}
