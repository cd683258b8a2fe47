//! What comes from the context: as it is given, or else left for the prover to choose.

use tercet_core::Record;
use tercet_rulefile::{
    logic::{Id, Kind, Kinds, Logic, Value},
    types::Type,
};

use super::{Lowering, operations};
use crate::{
    ast::Comparison,
    listing::{self, PROPERTY_TYPE},
    resolve::{Address, Variable},
};

const UPDATE_ACTION: &str = "UPDATEACTION";

impl Lowering<'_, '_> {
    pub(crate) fn variable(&mut self, variable: &Variable) -> Id {
        match variable {
            // In a rule, these have been resolved to its field.
            Variable::Entry | Variable::OldValue => Logic::FAILURE,
            Variable::Now => self.clock()[0],
            Variable::Today => self.clock()[1],
            Variable::UpdateAction => {
                let (given, has_previous) = (self.given(UPDATE_ACTION), self.has_previous());
                let [change, add] = ["Change", "Add"].map(|action| self.logic.constant(Value::text(action)));
                let (is_absent, implied) =
                    (self.logic.is(given, Kind::Absent), self.logic.choose(has_previous, change, add));
                self.logic.choose(is_absent, implied, given)
            }
            Variable::Named(name) => {
                let given = self.given(name);
                let value = self.unless_masked(given);
                self.needing(given, value)
            }
        }
    }

    /// Whether the listing is being added.
    pub(crate) fn is_new(&mut self) -> Id {
        let (given, has_previous) = (self.given(UPDATE_ACTION), self.has_previous());
        let adds = self.logic.apply(operations::text_test("the update action#adds", listing::adds), &[given]);
        let (is_text, has_none) = (self.logic.is(given, Kinds::TEXT), self.logic.not(has_previous));
        self.logic.choose(is_text, adds, has_none)
    }

    /// `ROSTER` or `DUPLICATE`, if the context lacks what it looks in.
    pub(super) fn look_up(&mut self, function: &str, arguments: &[Id]) -> Option<Id> {
        let text = |index: usize| Some(self.logic.value(*arguments.get(index)?)?.as_str()?.to_owned());
        let (context, first, second) = (self.evaluator.context, text(0)?, text(1)?);
        let (holder, value) = match (function, arguments) {
            ("ROSTER", _) if context.roster.is_none() => {
                ("roster", self.logic.open(&["roster", &first, &second]))
            }
            ("DUPLICATE", &[.., sought]) if context.existing.is_none() => {
                let values = self.logic.open(&["existing", &first, &second]);
                let is_list = self.logic.is(values, Kinds::LIST | Kind::Absent);
                self.logic.assume(values, is_list);
                let (has_items, holds) = (self.logic.is(values, Kind::List), self.has_item(values, sought));
                let holds = self.logic.and(has_items, holds);
                ("existing", self.logic.after(&[sought], holds))
            }
            _ => return None,
        };
        let holder = self.logic.open(&[holder]);
        Some(self.needing(holder, value))
    }

    /// `PICKLIST`, or `LOOKUP` if `narrowed`.
    pub(super) fn picklist(
        &mut self,
        field: Address<'_>,
        related: Option<Address<'_>>,
        narrowed: bool,
    ) -> Id {
        let narrowing = self.narrowings.get(&field.into()).filter(|_| narrowed && related.is_none());
        let [allowed, removed] = narrowing.copied().unwrap_or([Logic::ABSENT; 2]);
        let property_type = self.type_for_picklist(field, allowed);
        let of_related = related.map_or(Logic::ABSENT, |related| self.current(related));
        let operation = self.evaluator.picklist(field.name, related.map(|related| related.name), narrowed);
        self.logic.apply(operation, &[property_type, of_related, allowed, removed])
    }

    /// The listing's type, if it is needed to find a field's values.
    pub(crate) fn type_for_picklist(&mut self, field: Address<'_>, allowed: Id) -> Id {
        if !self.evaluator.context.picklists.contains_key(&field.key()) {
            return Logic::ABSENT;
        }
        let (is_needed, own) =
            (self.logic.is(allowed, Kind::Absent), self.current(Address::standard(PROPERTY_TYPE)));
        self.logic.choose(is_needed, own, Logic::ABSENT)
    }

    fn given(&mut self, variable: &str) -> Id {
        match self.evaluator.context.variables.get(variable) {
            Some(json) => self.logic.constant(json.view().into()),
            None => self.logic.open(&["variables", variable]),
        }
    }

    /// The value, which fails if a part of the context is absent.
    fn needing(&mut self, part: Id, value: Id) -> Id {
        let is_lacking = self.logic.is(part, Kind::Absent);
        self.logic.lacking.push(is_lacking);
        self.logic.choose(is_lacking, Logic::FAILURE, value)
    }

    /// `.NOW.` and `.TODAY.`.
    fn clock(&mut self) -> [Id; 2] {
        let setting = match self.evaluator.context.now() {
            Some(now) => self.logic.constant(Value::text(now)),
            None => self.logic.open(&["now"]),
        };
        self.logic.declare(setting, Type::DATED);
        let [now, today] =
            [false, true].map(|is_today| self.logic.apply(self.evaluator.clock(is_today), &[setting]));
        let (is_set, is_in_order) =
            (self.logic.is(setting, Kind::DateText), self.compare(Comparison::Le, today, now));
        self.logic.assume(setting, is_set);
        self.logic.assume(now, is_in_order);
        [now, today]
    }
}
