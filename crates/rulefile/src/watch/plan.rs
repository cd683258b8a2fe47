//! What a watch looks for, worked out once from the rules.

use std::collections::HashMap;

use tercet_core::key::Key;

use crate::{
    idiom::Idiom,
    names::Slips,
    types::Type,
    uses::{Access, FieldUse, PathStep, Purpose},
};

/// Longer paths are not watched.
const LONGEST: usize = 32;

#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) idiom: &'static Idiom,
    pub(super) rules: Vec<Rule>,
    pub(super) fields: Vec<Field>,
    /// A tree, whose root is the record.
    pub(super) places: Vec<Place>,
    /// The places by their keys, below each parent.
    pub(super) slips: Slips,
    /// The property types that rules are for.
    pub kinds: Vec<String>,
    field_indexes: HashMap<Vec<PathStep>, usize>,
    place_indexes: HashMap<(usize, PathStep), usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) id: String,
    pub(super) is_shown: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub(super) path: Vec<PathStep>,
    /// The rules that use it.
    pub(super) rules: Vec<usize>,
    /// What all its uses take, and what any does.
    pub(super) accepted: Type,
    wanted: Type,
    /// The same before the watch has made allowances.
    used: Type,
    pub(super) is_ordered: bool,
    pub(super) takes_blank: bool,
    /// Whether an expression reads it, rather than only naming it.
    pub(super) is_read: bool,
    pub(super) supplied: Option<Supplied>,
    is_inspected: bool,
    /// For a field of the previous state, the field that holds that.
    pub(super) holder: Option<usize>,
    /// A field that it is compared with.
    pub(super) partner: Option<usize>,
    /// The fields that it is equated with, whose names may be meant as its values.
    pub(super) suspects: Vec<usize>,
    /// For each of its places, the way there.
    pub(super) ways: Vec<Vec<usize>>,
}

/// When the rules themselves give a field its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Supplied {
    IfAbsent,
    Always,
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) step: PathStep,
    pub(super) key: Key,
    pub(super) children: Vec<usize>,
    pub(super) field: Option<usize>,
}

impl Plan {
    pub fn new(idiom: &'static Idiom) -> Self {
        Self {
            idiom,
            rules: Vec::new(),
            fields: Vec::new(),
            places: vec![Place {
                step: PathStep::Item,
                key: Key::new(""),
                children: Vec::new(),
                field: None,
            }],
            slips: Slips::default(),
            kinds: Vec::new(),
            field_indexes: HashMap::new(),
            place_indexes: HashMap::new(),
        }
    }

    /// Adds the next rule.
    pub fn add_rule(&mut self, id: &str, uses: &[FieldUse]) {
        for used in uses.iter().filter(|used| used.path.len() <= LONGEST) {
            self.add_use(used, self.rules.len());
        }
        self.rules.push(Rule { id: id.to_owned(), is_shown: true });
    }

    /// Notes that the rules give a field that they read its value.
    pub fn supply(&mut self, name: &str, supplied: Supplied) {
        let index = self.field_indexes.get([PathStep::key(name)].as_slice());
        if let Some(field) = index.and_then(|&index| self.fields.get_mut(index)) {
            field.supplied = field.supplied.max(Some(supplied));
        }
    }

    fn add_use(&mut self, used: &FieldUse, rule: usize) {
        let (idiom, path) = (self.idiom, used.steps());
        let holders =
            || idiom.previous.iter().map(|keys| keys.iter().copied().map(PathStep::key).collect::<Vec<_>>());
        let index = match holders().next().filter(|_| used.access == Access::Previous) {
            Some(holder) => {
                // A misspelt name shows in a record that has no previous state, too.
                self.add_use(&FieldUse { access: Access::Named, ..used.clone() }, rule);
                let own = self.field_at(holder.clone(), holders().collect());
                self.note(
                    own,
                    &FieldUse { access: Access::Named, taken_as: Type::OBJECT, ..FieldUse::default() },
                    rule,
                );
                let places = holders().flat_map(|holder| {
                    (idiom.places)(&path).into_iter().map(move |place| [holder.clone(), place].concat())
                });
                let index = self.field_at([holder, path.clone()].concat(), places.collect());
                self.fields.get_mut(index).into_iter().for_each(|field| field.holder = Some(own));
                index
            }
            None => self.field(path),
        };
        self.note(index, used, rule);
    }

    fn note(&mut self, index: usize, used: &FieldUse, rule: usize) {
        let partner =
            used.compared_with.clone().filter(|path| path.len() <= LONGEST).map(|path| self.field(path));
        if let (Purpose::Equated, [_], Some(partner)) = (used.purpose, used.path.as_slice(), partner) {
            self.fields.get_mut(partner).into_iter().for_each(|partner| partner.suspects.push(index));
        }
        let Some(field) = self.fields.get_mut(index) else { return };
        field.rules.extend((field.rules.last() != Some(&rule)).then_some(rule));
        field.is_read |= used.access != Access::Named;
        field.is_ordered |= used.purpose == Purpose::Ordered;
        field.is_inspected |= used.purpose == Purpose::Inspected;
        field.takes_blank |= used.literals.iter().any(|literal| literal.value == "");
        field.partner = field.partner.or(partner);
        if used.taken_as != Type::ANY {
            (field.accepted, field.wanted) = (field.accepted & used.taken_as, field.wanted | used.taken_as);
        }
    }

    fn field(&mut self, path: Vec<PathStep>) -> usize {
        match self.field_indexes.get(&path) {
            Some(&known) => known,
            None => self.field_at(path.clone(), (self.idiom.places)(&path)),
        }
    }

    fn field_at(&mut self, path: Vec<PathStep>, places: Vec<Vec<PathStep>>) -> usize {
        let next = self.fields.len();
        let index = *self.field_indexes.entry(path.clone()).or_insert(next);
        if index == next {
            self.fields.push(Field {
                path,
                rules: Vec::new(),
                accepted: Type::ANY,
                wanted: Type::NOTHING,
                used: Type::ANY,
                is_ordered: false,
                takes_blank: false,
                is_read: false,
                supplied: None,
                is_inspected: false,
                partner: None,
                holder: None,
                suspects: Vec::new(),
                ways: Vec::new(),
            });
            places.into_iter().for_each(|place| self.add_way(index, place));
        }
        index
    }

    fn add_way(&mut self, field: usize, place: Vec<PathStep>) {
        let mut way = Vec::new();
        for step in place {
            way.push(self.child(way.last().copied().unwrap_or(0), step));
        }
        if let Some(end) =
            way.last().and_then(|&end| self.places.get_mut(end)).filter(|end| end.field.is_none())
        {
            end.field = Some(field);
            self.fields.get_mut(field).into_iter().for_each(|field| field.ways.push(way.clone()));
        }
    }

    fn child(&mut self, parent: usize, step: PathStep) -> usize {
        let next = self.places.len();
        let index = *self.place_indexes.entry((parent, step.clone())).or_insert(next);
        if index == next {
            let key = step.as_key().unwrap_or_default();
            self.slips.insert(parent, key, index);
            self.places.push(Place { key: Key::new(key), step, children: Vec::new(), field: None });
            self.places.get_mut(parent).into_iter().for_each(|parent| parent.children.push(index));
        }
        index
    }

    /// What the rules take the value at a place for, or else the field that they compare it with.
    pub(super) fn taken_as(&self, place: &[PathStep]) -> Type {
        let index = self.place_index(place);
        let field = index.and_then(|index| self.fields.get(self.places.get(index)?.field?));
        let partner = field.and_then(|field| self.fields.get(field.partner?));
        field
            .into_iter()
            .chain(partner)
            .map(|field| field.used)
            .find(|&used| used != Type::ANY)
            .unwrap_or_default()
    }

    pub(super) fn place_index(&self, place: &[PathStep]) -> Option<usize> {
        place.iter().try_fold(0, |parent, step| self.place_indexes.get(&(parent, step.clone())).copied())
    }

    pub(super) fn finished(mut self) -> Self {
        for field in &mut self.fields {
            field.suspects.sort_unstable();
            field.suspects.dedup();
            // Where the rules disagree, that is a warning of its own.
            let agreed = if field.accepted.is_only(Type::ANY) { field.accepted } else { field.wanted };
            field.used = if field.is_inspected { Type::ANY } else { agreed };
            field.accepted = field.used;
            if field.is_inspected || field.supplied == Some(Supplied::Always) {
                (field.accepted, field.is_ordered, field.partner) = (Type::ANY, false, None);
            }
        }
        self
    }
}

impl Field {
    /// The key that it ends in.
    pub(super) fn key(&self) -> &str {
        self.path.last().and_then(PathStep::as_key).unwrap_or_default()
    }
}
