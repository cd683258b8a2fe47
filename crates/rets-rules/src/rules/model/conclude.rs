//! Judging each field by what the rules have left it with. It mirrors `rules/conclude.rs`.

use tercet_core::{Record, Span};
use tercet_rulefile::logic::{Effects, Id, Kind, Kinds, Logic, Model, Node, Value};

use super::{ALLOWED, Modeller, READ_ONLY, REMOVED, REQUIRED, Status};
use crate::{
    Action,
    resolve::Address,
    rules::{run::items, set::Target},
    semantics::Distinct,
};

impl Modeller<'_, '_> {
    pub(super) fn finish(mut self, statuses: &[Status]) -> Model {
        let (rules, mut effects) = (self.rules, Effects::default());
        let faults: Vec<[Id; 4]> = statuses
            .iter()
            .zip(&rules.targets)
            .map(|(status, target)| self.conclude(target, status, &mut effects))
            .collect();
        let logic = self.lowering.logic;
        let sources = (0..).zip(rules.rules.iter().zip(&rules.compiled)).zip(self.violations);
        for (model, ((index, (rule, compiled)), mut violation)) in self.models.iter_mut().zip(sources) {
            let about = match rule.action {
                Action::SetRequired => REQUIRED,
                Action::SetReadOnly => READ_ONLY,
                Action::SetPicklist => ALLOWED,
                Action::RestrictPicklist => REMOVED,
                _ => usize::MAX,
            };
            let cited = statuses.get(compiled.target).and_then(|status| status.cited.get(about));
            let fault = faults.get(compiled.target).and_then(|faults| faults.get(about));
            if let Some((&cited, &fault)) = cited.zip(fault).filter(|_| !model.messages.is_empty()) {
                let is_cited = logic.is_value(cited, Value::Int(index));
                violation = logic.and(is_cited, fault);
            }
            for message in &mut model.messages {
                message.shows = logic.and(violation, message.shows);
            }
        }
        let has_error = logic.any(&self.errors);
        Model { rules: self.models, is_ok: logic.not(has_error), effects }
    }

    /// When the field has each of the violations that a rule can be cited for. A failure ends the judging of a field.
    fn conclude(&mut self, target: &Target, status: &Status, effects: &mut Effects) -> [Id; 4] {
        let address = Address { group: target.field.group.as_deref(), name: &target.field.name };
        if self.rules.options.accept_must_hold {
            let is_decided = self.logic().or(status.accepted, status.rejected);
            let is_refused = self.logic().choose(is_decided, Logic::FALSE, status.has_false_accept);
            self.errors.push(is_refused);
        }
        let [is_required, is_locked, has_allowed, has_removed] =
            status.cited.map(|cited| self.logic().is(cited, Kind::Whole));
        let current = self.lowering.current(address);
        let is_unfilled = self.is_unfilled(current);
        let is_missing = self.logic().and(is_required, is_unfilled);

        let (has_previous, is_changed) = (self.lowering.has_previous(), self.is_changed(address, status));
        let is_tampered = self.logic().all(&[is_locked, has_previous, is_changed]);
        let is_tampered = self.logic().after(&[is_missing], is_tampered);

        let stored = self.logic().choose(status.is_set, current, Logic::ABSENT);
        let noted = self.logic().after(&[is_tampered], stored);
        if status.is_set != Logic::FALSE {
            let (goes_on, before) = (self.logic().is(noted, Kinds::VALUES), self.lowering.held(address));
            let (is_noted, now) = (self.logic().and(status.is_set, goes_on), self.lowering.held_now(address));
            effects.values.push((target.key.clone(), [self.logic().choose(is_noted, now, before), before]));
        }

        let [allowed, removed] =
            self.lowering.narrowings.get(&address.into()).copied().unwrap_or([Logic::ABSENT; 2]);
        let property_type = self.lowering.type_for_picklist(address, allowed);
        let [is_unlisted, is_removed] =
            [(has_allowed, allowed, removed), (has_removed, Logic::ABSENT, removed)].map(
                |(applies, allowed, removed)| {
                    let is_excluded = self.is_excluded(current, [allowed, removed]);
                    let is_excluded = self.logic().after(&[noted, property_type], is_excluded);
                    self.logic().and(applies, is_excluded)
                },
            );
        let faults = [is_missing, is_tampered, is_unlisted, is_removed]
            .map(|fault| self.logic().is(fault, Kind::True));
        self.errors.extend(faults);
        faults
    }

    /// Whether one of a field's values is neither allowed nor removed; or, with no list of allowed ones, is removed.
    fn is_excluded(&mut self, value: Id, lists: [Id; 2]) -> Id {
        if lists == [Logic::ABSENT; 2] {
            return Logic::FALSE;
        }
        let excluded = self.lowering.evaluator.operation("a picklist#excludes", |semantics, arguments| {
            let [value, allowed, removed] = arguments else { return Ok(false.into()) };
            let mut values = items(value.clone());
            values.retain(|value| !value.is_unfilled());
            let sift = |list: &crate::Value<'_>, values, present| {
                let items = items(list.clone().into_owned());
                Distinct::of(items, semantics, Span::EMPTY)?.sift(values, present, semantics, Span::EMPTY)
            };
            let offending = match allowed.as_list() {
                Some(_) => sift(allowed, sift(removed, values, false)?, false)?,
                None => sift(removed, values, true)?,
            };
            Ok((!offending.is_empty()).into())
        });
        let [allowed, removed] = lists.map(|list| self.in_order(list));
        self.logic().apply(excluded.total(Kinds::BOOLEAN), &[value, allowed, removed])
    }

    /// A constant list in one order, since that does not matter to what it excludes.
    fn in_order(&mut self, list: Id) -> Id {
        let Node::Constant(written @ Value::List(_)) = self.logic().node(list) else { return list };
        let mut items = written.elements().to_vec();
        items.sort_by_cached_key(|item| format!("{item:?}"));
        self.logic().constant(Value::list(items))
    }
}
