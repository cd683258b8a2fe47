//! One look at the fields of a record.

use std::collections::HashSet;

use tercet_core::{Record, View};

use super::{
    FieldState, PlaceState, Watch,
    plan::{Field, Place, Plan},
};
use crate::{spelling, types::Type, uses::PathStep};

/// Only so many keys are remembered as compared, since the keys of a map have no end.
const MOST_COMPARED: usize = 10_000;

/// Whether the dialect reads this text, in the field of this name, as something else.
type Converts<'c> = &'c dyn Fn(&str, &str) -> bool;

impl Watch {
    /// Starts on the next record.
    #[doc(hidden)]
    pub fn look(&mut self, record: &impl Record, converts: Converts<'_>) {
        (self.number, self.records) = (self.number + 1, self.records + 1);
        let Self { plan, number, places, fields, unseen_fields, compared, .. } = self;
        Look { plan, number: *number, places, fields, unseen_fields, compared, converts }.below(0, record);
        if self.wants_whole_record() {
            self.look_for_records_in(record);
        }
    }

    /// Whether its only record has none of the fields, and so may hold the real records under a key.
    #[doc(hidden)]
    pub fn wants_whole_record(&self) -> bool {
        self.records == 1 && self.unseen_fields == self.fields.len()
    }

    #[doc(hidden)]
    pub fn look_for_records_in(&mut self, record: &impl Record) {
        let has_field = |object: View<'_>| {
            let mut firsts =
                self.plan.fields.iter().flat_map(|field| &field.ways).filter_map(|way| way.first());
            firsts.any(|&first| {
                self.plan.places.get(first).is_some_and(|place| object.get(&place.key).is_some())
            })
        };
        let is_in_list =
            |(_, value): &(&str, View<'_>)| matches!(value.items().next(), Some(View::Object(_)));
        let any_list = || record.view().entries().find(is_in_list).map(|(key, _)| key.to_owned());
        self.holder = holder(record.view(), &has_field, 3).or_else(any_list);
    }
}

/// The parts of a watch that a look changes.
struct Look<'l> {
    plan: &'l Plan,
    number: usize,
    places: &'l mut [PlaceState],
    fields: &'l mut [FieldState],
    unseen_fields: &'l mut usize,
    compared: &'l mut HashSet<(usize, String)>,
    converts: Converts<'l>,
}

impl Look<'_> {
    fn below<R: Record>(&mut self, parent: usize, value: &R) {
        let places = self.plan.places.as_slice();
        for &index in places.get(parent).map_or(&[][..], |parent| &parent.children) {
            let Some(place) = places.get(index) else { continue };
            match place.step {
                PathStep::Key(_) => {
                    value.member_by(&place.key).into_iter().for_each(|inner| self.visit(index, place, inner))
                }
                PathStep::Item => value.elements().iter().for_each(|inner| self.visit(index, place, inner)),
                PathStep::Index(at) => {
                    value.elements().get(at).into_iter().for_each(|inner| self.visit(index, place, inner))
                }
            }
        }
        if *self.unseen_fields > 0 {
            value.other_keys().into_iter().for_each(|key| self.compare_key(parent, key));
        }
    }

    #[inline(always)]
    fn visit<R: Record>(&mut self, index: usize, place: &Place, value: &R) {
        let (known, view) = (self.places.get(index).map_or(Type::ANY, |place| place.known), value.view());
        let is_date = |text: &str| known.meets(Type::MOMENT) && spelling::iso(text).is_some();
        if !known.covers(Type::family_of(view)) && !view.as_str().is_some_and(is_date) {
            let learnt = place.field.and_then(|field| self.at(field, view)).unwrap_or(Type::ANY);
            self.places
                .get_mut(index)
                .into_iter()
                .for_each(|place| (place.is_seen, place.known) = (true, known | learnt));
        }
        if !place.children.is_empty() {
            self.below(index, value);
        }
    }

    /// Takes note of a field's value, and gives the types that need no such look any more.
    #[inline(never)]
    fn at(&mut self, index: usize, value: View<'_>) -> Option<Type> {
        let field = self.plan.fields.get(index)?;
        let has_suspects = value.as_str().is_some_and(|text| self.clear_suspects(field, text));
        let state = self.fields.get_mut(index)?;
        *self.unseen_fields -= usize::from(!std::mem::replace(&mut state.is_seen, true));

        let (family, types) = (Type::family_of(value), Type::of(value));
        let text = value.as_str();
        let is_converted = || text.is_some_and(|text| (self.converts)(field.key(), text));
        let sighting = || (self.number, family.families(), value.abridged());
        let is_fitting = match types {
            Type::NULL => text.is_none() || field.takes_blank || field.accepted.meets(Type::TEXT),
            _ => field.accepted.meets(types),
        };
        if !is_fitting && state.misfit.is_none() && !is_converted() {
            state.misfit = Some(sighting());
        }
        let is_ordered_text = field.is_ordered && text.is_some() && state.spelled.is_none();
        if is_ordered_text && !types.meets(Type::DATED) && text.is_some_and(spells_a_value) && !is_converted()
        {
            state.spelled = Some(sighting());
        }
        if types != Type::NULL && !state.held.covers(family) && !is_converted() {
            state.held = state.held | family.families();
            state.first.get_or_insert_with(sighting);
        }
        let has_more_to_show =
            family != Type::NULL && !state.held.covers(family) || is_ordered_text || has_suspects;
        let takes_dates =
            field.accepted.covers(Type::DATE | Type::TIME) && state.held.covers(family) && !has_suspects;
        Some(match types {
            _ if !has_more_to_show && (field.accepted.covers(family) || state.misfit.is_some()) => family,
            Type::DATE | Type::TIME if takes_dates => Type::MOMENT,
            _ => Type::NOTHING,
        })
    }

    /// Notes the fields that no record has had, and whose name is this value of `field`. Tells whether any are left.
    fn clear_suspects(&mut self, field: &Field, text: &str) -> bool {
        let mut is_any_left = false;
        for &suspect in &field.suspects {
            if let Some((suspect, state)) = self.plan.fields.get(suspect).zip(self.fields.get_mut(suspect)) {
                state.is_value |= suspect.key().eq_ignore_ascii_case(text);
                is_any_left |= !state.is_value && !state.is_seen;
            }
        }
        is_any_left
    }

    fn compare_key(&mut self, parent: usize, key: &str) {
        if self.compared.len() == MOST_COMPARED {
            self.compared.clear();
        }
        if self.compared.insert((parent, key.to_owned())) {
            for place in self.plan.slips.of(parent, key) {
                if let Some(place) = self.places.get_mut(place) {
                    place.near_miss.get_or_insert_with(|| key.to_owned());
                }
            }
        }
    }
}

fn spells_a_value(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && (spelling::number(text).is_some() || spelling::date(text).is_some())
}

/// The dotted keys to an object, or to a list of them, that has one of the fields.
fn holder(object: View<'_>, has_field: &dyn Fn(View<'_>) -> bool, depth: usize) -> Option<String> {
    object.entries().take(64).find_map(|(key, value)| {
        let inner = value.items().next().unwrap_or(value);
        if has_field(inner) {
            return Some(key.to_owned());
        }
        Some(format!("{key}.{}", holder(inner, has_field, depth.checked_sub(1).filter(|&left| left > 0)?)?))
    })
}
