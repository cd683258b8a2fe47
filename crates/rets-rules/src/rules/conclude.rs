//! Judging each field by what the rules have left it with.

use serde_json::Value as Json;
use tercet_core::Severity;
use tercet_rulefile::equality::same_json;
use tercet_syntax::text::clipped;

use super::{
    report::FieldState,
    run::{FieldStatus, NOWHERE, Run, items},
    set::Target,
};
use crate::{Value, codes::Code, listing::MASK, semantics::Fallible};

impl<'a, const EXPLAIN: bool> Run<'a, EXPLAIN> {
    /// Judges a field by the flags and lists that it ends up with. `cited` follows the rule whose effect is being judged.
    #[inline(never)]
    pub(super) fn conclude(
        &mut self,
        target: &'a Target,
        status: &FieldStatus,
        cited: &mut u32,
    ) -> Fallible<()> {
        let (last_rule, place) = (*cited, target.place());
        self.evaluator.scope.semantics.budget.renew();
        if let Some(index) = status.first_false_accept.filter(|_| !status.accepted && !status.rejected) {
            let severity =
                if self.rules.options.accept_must_hold { Severity::Error } else { Severity::Warning };
            self.violation(index, target, severity, "is not accepted by any rule");
        }
        if let Some((index, true)) = status.required {
            *cited = index;
            if self.evaluator.scope.current(place, NOWHERE)?.is_unfilled() {
                self.violation(index, target, Severity::Error, "is required");
            }
        }
        if let (Some((index, true)), Some(_)) = (status.read_only, self.evaluator.scope.previous) {
            *cited = index;
            if self.is_changed(target, status)? {
                self.violation(index, target, Severity::Error, "is read-only and cannot be changed");
            }
        }
        *cited = last_rule;
        if status.set_bytes > 0 {
            self.note_change(target)?;
        }
        let state = FieldState {
            required: status.required.map(|(_, flag)| flag),
            read_only: status.read_only.map(|(_, flag)| flag),
            display: status.display,
            picklist: self.conclude_picklist(target, cited)?,
        };
        if state != FieldState::default() {
            self.report.fields.push((target.key.clone(), state));
        }
        Ok(())
    }

    /// Whether the field was submitted with another value than it had, and than a rule has stored.
    pub(super) fn is_changed(&self, target: &'a Target, status: &FieldStatus) -> Fallible<bool> {
        let (scope, place) = (&self.evaluator.scope, target.place());
        let submitted = scope.submitted(place, NOWHERE)?;
        let differs_from =
            |other: Value<'_>| scope.semantics.equal(&submitted, &other, NOWHERE).map(|same| !same);
        Ok(differs_from(scope.previous(place, NOWHERE)?)?
            && (status.set_bytes == 0 || differs_from(scope.current(place, NOWHERE)?)?))
    }

    fn note_change(&mut self, target: &'a Target) -> Fallible<()> {
        let scope = &self.evaluator.scope;
        let before = scope
            .submitted(target.place(), NOWHERE)
            .or_else(|error| if error.is(Code::MaskedValue) { Ok(MASK.into()) } else { Err(error) })?;
        let after = scope.current(target.place(), NOWHERE)?;
        before.weigh(&scope.semantics.budget, NOWHERE)?;
        // Not by `=`, under which clearing a blank field or respelling a time would be no change.
        let after = after.to_json();
        if !same_json(&before.to_json(), &after) {
            self.report.set.push((target.key.clone(), after));
        }
        Ok(())
    }

    /// Reports the values that a picklist rule has excluded, and gives those that are left.
    fn conclude_picklist(&mut self, target: &'a Target, cited: &mut u32) -> Fallible<Option<Vec<Json>>> {
        let narrowing = self.evaluator.scope.narrowing(target.field.slot);
        let Some((index, _)) = narrowing.and_then(|own| own.allowed.as_ref().or(own.removed.as_ref())) else {
            return Ok(None);
        };
        *cited = *index;
        let mut values = items(self.evaluator.scope.current(target.place(), NOWHERE)?);
        values.retain(|value| !value.is_unfilled());
        let scope = &self.evaluator.scope;
        let mut excluded = Vec::new();
        if let Some(narrowing) = scope.narrowing(target.field.slot) {
            for (list, excludes_members) in [(&narrowing.removed, true), (&narrowing.allowed, false)] {
                let Some((index, list)) = list else { continue };
                let offending = list.sift(values.clone(), excludes_members, &scope.semantics, NOWHERE)?;
                if let Some(first) = offending.first() {
                    excluded
                        .push((*index, format!("may not be {}", clipped(&first.abridged().to_string(), 80))));
                    values = list.sift(values, !excludes_members, &scope.semantics, NOWHERE)?;
                }
            }
        }
        let left = scope.narrowed(&target.key, target.field.slot, NOWHERE)?;
        for (index, problem) in excluded {
            self.violation(index, target, Severity::Error, &problem);
        }
        Ok(left.map(|values| values.iter().map(Value::to_json).collect()))
    }
}
