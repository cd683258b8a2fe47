//! One look at the fields of a record.

use tercet_core::{Record, View};

use super::{
    Watch,
    plan::{Field, Plan},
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
        let plan = self.plan.clone();
        self.look_below(&plan, 0, record, converts);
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

    fn look_below<R: Record>(&mut self, plan: &Plan, parent: usize, value: &R, converts: Converts<'_>) {
        for &index in plan.places.get(parent).map_or(&[][..], |parent| &parent.children) {
            let Some(place) = plan.places.get(index) else { continue };
            let found = match place.step {
                PathStep::Key(_) => value.member_by(&place.key).map_or(&[][..], std::slice::from_ref),
                PathStep::Item => value.elements(),
                PathStep::Index(at) => value.elements().get(at..=at).unwrap_or_default(),
            };
            for inner in found {
                let view = inner.view();
                let state = place.field.and_then(|field| self.fields.get(field));
                let is_seen = self.places.get(index).is_some_and(|place| place.is_seen);
                if !is_seen || state.is_some_and(|state| !state.known.covers(Type::family_of(view))) {
                    self.look_at(plan, index, view, converts);
                }
                if !place.children.is_empty() {
                    self.look_below(plan, index, inner, converts);
                }
            }
        }
        if self.unseen_fields > 0 {
            value.other_keys().into_iter().for_each(|key| self.compare_key(plan, parent, key));
        }
    }

    #[inline(never)]
    fn look_at(&mut self, plan: &Plan, place: usize, value: View<'_>, converts: Converts<'_>) {
        self.places.get_mut(place).into_iter().for_each(|place| place.is_seen = true);
        let Some(index) = plan.places.get(place).and_then(|place| place.field) else { return };
        let Some(field) = plan.fields.get(index) else { return };
        let has_suspects = value.as_str().is_some_and(|text| self.clear_suspects(plan, field, text));
        let Some(state) = self.fields.get_mut(index) else { return };
        self.unseen_fields -= usize::from(!std::mem::replace(&mut state.is_seen, true));

        let (family, types) = (Type::family_of(value), Type::of(value));
        let text = value.as_str();
        let is_converted = || text.is_some_and(|text| converts(field.key(), text));
        let sighting = || (self.number, value.abridged());
        let fits = match types {
            Type::NULL => text.is_none() || field.takes_blank || field.accepted.meets(Type::TEXT),
            _ => field.accepted.meets(types),
        };
        if !fits && state.misfit.is_none() && !is_converted() {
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
        if !has_more_to_show && (field.accepted.covers(family) || state.misfit.is_some()) {
            state.known = state.known | family;
        }
    }

    /// Notes the fields that no record has had, and whose name is this value of `field`. Tells whether any are left.
    fn clear_suspects(&mut self, plan: &Plan, field: &Field, text: &str) -> bool {
        let mut is_any_left = false;
        for &suspect in &field.suspects {
            if let Some((suspect, state)) = plan.fields.get(suspect).zip(self.fields.get_mut(suspect)) {
                state.is_value |= suspect.key().eq_ignore_ascii_case(text);
                is_any_left |= !state.is_value && !state.is_seen;
            }
        }
        is_any_left
    }

    fn compare_key(&mut self, plan: &Plan, parent: usize, key: &str) {
        if self.compared.len() == MOST_COMPARED {
            self.compared.clear();
        }
        if self.compared.insert((parent, key.to_owned())) {
            for place in plan.slips.of(parent, key) {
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
