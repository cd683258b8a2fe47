//! The actions as CRMLS has them, and its messages.

use tercet_core::Severity;
use tercet_rulefile::watch::Outcome;

use super::{
    rule::{Action, Rule},
    run::{FieldStatus, Run},
    set::{Compiled, Target},
};
use crate::{semantics::Fallible, types::Use};

impl<'a, const EXPLAIN: bool> Run<'a, EXPLAIN> {
    /// Applies a rule whose action differs in this profile, where no rule ends the tests of a field.
    #[inline(never)]
    pub(super) fn apply_in_crmls(
        &mut self,
        index: u32,
        rule: &Rule,
        compiled: &'a Compiled,
        target: &'a Target,
        status: &FieldStatus,
    ) -> Fallible<Option<Outcome>> {
        if compiled.used == Use::Picklist {
            self.match_messages(index, compiled);
        }
        if compiled.used != Use::Permit
            && !matches!(rule.action, Action::Accept | Action::Reject | Action::Warning)
        {
            return Ok(None);
        }
        let verdict = self.evaluator.run_test(&compiled.program, rule.action.name());
        if rule.action == Action::Warning && !compiled.messages.is_empty() {
            if self.match_messages(index, compiled) {
                self.violation(index, target, Severity::Warning, "");
            }
            return verdict.map(|holds| Some(holds.into()));
        }
        let holds = verdict?;
        let fault = match (rule.action, holds) {
            (Action::Accept, false) => Some((Severity::Error, "is not accepted")),
            (Action::Reject, true) => Some((Severity::Error, "is rejected")),
            (Action::Warning, true) => Some((Severity::Warning, "has a warning")),
            (Action::Set, false) if self.is_changed(target, status)? => {
                Some((Severity::Error, "may not be changed"))
            }
            _ => None,
        };
        if let Some((severity, problem)) = fault {
            self.match_messages(index, compiled);
            self.violation(index, target, severity, problem);
        }
        Ok(Some(holds.into()))
    }

    /// Notes the messages whose blocks have their values now, and tells whether there are any.
    #[inline(never)]
    pub(super) fn match_messages(&mut self, index: u32, compiled: &'a Compiled) -> bool {
        let (mark, earlier) = (self.evaluator.tracer.mark(), self.matched.len());
        let mut values: Vec<Option<Option<bool>>> = vec![None; compiled.blocks.len()];
        let mut has_its_value = |&(block, wanted): &(usize, bool)| {
            let Some((program, value)) = compiled.blocks.get(block).zip(values.get_mut(block)) else {
                return false;
            };
            *value.get_or_insert_with(|| self.evaluator.run_test(program, "").ok()) == Some(wanted)
        };
        for message in &compiled.messages {
            if message.conditions.as_ref().is_some_and(|conditions| conditions.iter().all(&mut has_its_value))
            {
                self.matched.push((index, &message.text));
            }
        }
        self.evaluator.tracer.forget(mark, self.evaluator.tracer.mark());
        self.matched.len() > earlier
    }
}
