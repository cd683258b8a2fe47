//! The fields of a listing, as they were before, as they are submitted, and as rules have set them.

use tercet_core::{Budget, Limits, Record, Span};
use tercet_rulefile::{
    logic::{Id, Kind, Kinds, Logic, Root, Value},
    uses::PathStep,
};

use super::{Lowering, operations};
use crate::{
    idiom::IDIOM,
    listing::{self, CUSTOM_FIELDS, MASK, PREVIOUS},
    resolve::Address,
    vocabulary::RETS,
};

/// The group and the name of a field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(Option<String>, String);

impl From<Address<'_>> for Key {
    fn from(address: Address<'_>) -> Self {
        Self(address.group.map(str::to_owned), address.name.to_owned())
    }
}

impl Lowering<'_, '_> {
    /// What the listing holds, which may be a mask.
    pub(crate) fn held(&mut self, address: Address<'_>) -> Id {
        let listing = self.logic.root(Root::Record);
        self.field_of(listing, address)
    }

    /// The same, after the rules so far.
    pub(crate) fn held_now(&mut self, address: Address<'_>) -> Id {
        self.stored.get(&address.into()).copied().unwrap_or_else(|| self.held(address))
    }

    pub(crate) fn store(&mut self, address: Address<'_>, condition: Id, value: Id) {
        let old = self.held_now(address);
        let new = self.logic.choose(condition, value, old);
        self.stored.insert(address.into(), new);
    }

    pub(crate) fn submitted(&mut self, address: Address<'_>) -> Id {
        let value = self.held(address);
        self.unless_masked(value)
    }

    pub(crate) fn current(&mut self, address: Address<'_>) -> Id {
        let value = self.held_now(address);
        self.unless_masked(value)
    }

    pub(crate) fn previous(&mut self, address: Address<'_>) -> Id {
        let listing = self.own_previous();
        let (has_own, own) = (self.logic.is(listing, Kinds::OBJECT), self.field_of(listing, address));
        let value = match &self.evaluator.context.previous {
            Some(given) => {
                let given = self.logic.constant(given_field(given.view(), address));
                let given = self.typed(address, given);
                self.logic.choose(has_own, own, given)
            }
            None => own,
        };
        self.unless_masked(value)
    }

    pub(crate) fn has_previous(&mut self) -> Id {
        let own = self.own_previous();
        if self.evaluator.context.previous.is_some() {
            Logic::TRUE
        } else {
            self.logic.is(own, Kinds::OBJECT)
        }
    }

    pub(super) fn custom_field(&mut self, names: [Id; 2]) -> Id {
        if let [Some(Value::Text(group)), Some(Value::Text(name))] =
            names.map(|name| self.logic.value(name).cloned())
        {
            return self.current(Address { group: Some(&group), name: &name });
        }
        let set = self.stored.iter().filter(|(key, _)| key.0.is_some());
        let (keys, values): (Vec<&Key>, Vec<Id>) = set.map(|(key, value)| (key, *value)).unzip();
        let name = format!("a custom field whose name is computed#{keys:?}");
        self.logic.unknown(name, &[&names[..], &values].concat(), Kinds::VALUES | Kind::Failure)
    }

    pub(super) fn unless_masked(&mut self, value: Id) -> Id {
        if !self.options.masks {
            return value;
        }
        let is_mask = self.logic.is_value(value, Value::text(MASK));
        self.logic.withheld.push(is_mask);
        self.logic.choose(is_mask, Logic::FAILURE, value)
    }

    fn own_previous(&mut self) -> Id {
        let listing = self.logic.root(Root::Record);
        let previous = self.logic.part(listing, &PathStep::key(PREVIOUS));
        *self.logic.previous.insert(previous)
    }

    /// Of the places at which a listing can have a field, one stands for all.
    fn field_of(&mut self, listing: Id, address: Address<'_>) -> Id {
        let path = [PathStep::key(address.holder())];
        let value = match address.group {
            Some(group) => {
                let holder = self.logic.part_at(listing, &path);
                self.logic.undescribed.push(holder);
                self.logic.part_at(holder, &[group, address.name].map(PathStep::key))
            }
            None if address.name == CUSTOM_FIELDS => {
                self.logic.unknown("all custom fields at once#", &[listing], self.logic.universe.in_records())
            }
            None => self
                .logic
                .part_at(listing, self.logic.declared_place(&path, &IDIOM).as_deref().unwrap_or(&path)),
        };
        self.typed(address, value)
    }

    /// Text in a field that is declared to hold numbers or dates is read as one.
    fn typed(&mut self, address: Address<'_>, value: Id) -> Id {
        let (key, context) = (address.key(), self.evaluator.context);
        let Some(types) = context.declared_type(&key) else { return value };
        self.logic.declare(value, types);
        let Some(conversion) = operations::declared(context, key) else { return value };
        let (is_words, converted) =
            (self.logic.is(value, Kind::Words), self.logic.apply(conversion, &[value]));
        self.logic.choose(is_words, converted, value)
    }
}

fn given_field(listing: tercet_core::View<'_>, address: Address<'_>) -> Value {
    let Some(group) = address.group else {
        return listing::field(listing, address.name).map_or(Value::Absent, Value::from);
    };
    listing::custom(listing, group, address.name, &Budget::new(RETS, &Limits::default()), Span::EMPTY)
        .map_or(Value::Failure, |value| operations::lowered(&value))
}
