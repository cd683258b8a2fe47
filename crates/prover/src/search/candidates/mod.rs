//! The values that a search tries in each place.
//!
//! They start from the constants that a place is compared with. Through an operation, the values that its result
//! should have become seeds for its arguments.

mod numbers;
mod seeds;
mod texts;
mod times;

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::json;
use tercet_core::Record;
use tercet_rulefile::{
    logic::{Depends, Id, Kind, Kinds, Place, Universe, Value, Wish},
    types::Type,
};

use super::{
    Breadth, Groups,
    groups::{Group, is_of, operation},
};
use crate::{circuit::Circuit, graph::Graph};

/// No list is made that is longer than this, and no text.
const MOST_ITEMS: usize = 1 << 17;
const MOST_UNITS: usize = 1 << 21;

/// The most values that a group needs between two constants.
const MOST_SPARE: usize = 48;

/// What operations have added to a group.
#[derive(Clone, Default)]
struct Extra {
    /// Results, which count as constants.
    derived: Vec<Value>,
    seeds: Vec<Value>,
    sizes: Vec<usize>,
}

struct Pools<'p, 'a> {
    graph: &'p Graph<'a>,
    universe: &'p Universe<'a>,
    groups: &'p Groups,
    is_wide: bool,
    extras: HashMap<usize, Extra>,
    circuit: &'p Circuit,
}

/// For each place, the plainest first. None if that takes too many steps.
pub(super) fn of_places(
    graph: &Graph<'_>,
    groups: &Groups,
    breadth: Breadth,
    circuit: &Circuit,
) -> Option<BTreeMap<Id, Vec<Value>>> {
    let (universe, is_wide) = (graph.logic.universe, breadth == Breadth::Wide);
    let mut pools = Pools { graph, universe, groups, is_wide, extras: HashMap::new(), circuit };
    for &id in graph.live.iter().take_while(|_| !circuit.is_spent()) {
        pools.derive(id);
    }
    for &id in graph.live.iter().rev().take_while(|_| !circuit.is_spent()) {
        pools.seed(id);
    }
    let mut candidates = BTreeMap::new();
    for place in graph.places().take_while(|_| !circuit.is_spent()) {
        let around = place.parent.and_then(|parent| candidates.get(&parent)).into_iter().flatten();
        let parts: Vec<Value> =
            around.filter_map(|whole| Some(universe.part(whole, place.path.last()?))).collect();
        candidates.insert(place.read, pools.of_place(place, parts));
    }
    (!circuit.is_spent()).then_some(candidates)
}

/// So many plain values of each of these types.
pub(super) fn samples(types: Type, count: usize) -> Vec<Value> {
    let numbers = || (1..=count as i64).chain([0]);
    let mut samples = Vec::new();
    let mut add = |family: Type, values: &mut dyn Iterator<Item = Value>| {
        samples.extend(values.filter(|_| types.meets(family)))
    };
    add(Type::WORDS, &mut (0..count).map(texts::word).chain([Value::text("")]));
    add(Type::NUMBER, &mut numbers().map(Value::Int));
    if !types.meets(Type::WORDS) {
        add(Type::DIGITS, &mut numbers().map(|number| Value::text(number.to_string())));
        add(Type::DATE, &mut times::days("2025-06-15", count));
        add(Type::TIME, &mut times::days("2025-06-15T12:00:00Z", count));
    }
    add(Type::BOOLEAN, &mut [true, false].map(Value::Bool).into_iter());
    add(
        Type::LIST,
        &mut (0..=count.min(2)).map(|index| Value::list((index > 0).then(|| texts::word(index - 1)))),
    );
    add(Type::OBJECT, &mut [0, 1].map(object_of_size).into_iter());
    samples
}

fn object_of_size(size: usize) -> Value {
    Value::object((1..=size).map(|number| (format!("other{number}"), Value::Absent)))
}

fn distinct(values: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut seen = HashSet::new();
    values.into_iter().filter(|value| seen.insert(value.clone())).collect()
}

impl Pools<'_, '_> {
    fn extra(&mut self, id: Id) -> Option<&mut Extra> {
        Some(self.extras.entry(self.groups.index(id)?).or_default())
    }

    /// A constant, or the first few values of a node.
    fn some_values(&self, id: Id, count: usize) -> Vec<Value> {
        let usual = self.groups.usual_kinds(self.graph, id).without(Kinds::MISSING);
        match self.graph.logic.value(id) {
            Some(constant) => vec![constant.clone()],
            None => self
                .pool(id, false)
                .into_iter()
                .filter(|value| usual.has(self.universe.kind(value)))
                .take(count)
                .collect(),
        }
    }

    /// Gives the group of an operation's result some values that it does take.
    fn derive(&mut self, id: Id) {
        let Some((operation, arguments)) = operation(self.graph, id) else { return };
        let is_check = (Kinds::BOOLEAN | Kind::Failure).covers(self.graph.logic.kinds(id));
        if is_check || operation.is_neutral || operation.depends == Depends::OnOrder {
            return;
        }
        let values: Vec<Vec<Value>> =
            arguments.iter().map(|&argument| self.some_values(argument, 6)).collect();
        let mut results = Vec::new();
        for round in 0..values.iter().map(Vec::len).max().unwrap_or(1) {
            let given: Vec<&Value> =
                values.iter().map(|own| own.get(round).or(own.first()).unwrap_or(&Value::Absent)).collect();
            results.push((operation.code)(&given));
        }
        self.circuit.spend(results.iter().map(Value::weight).sum());
        self.extra(id).into_iter().for_each(|extra| extra.derived.append(&mut results));
    }

    /// Gives the groups of an operation's arguments the values that its result calls for.
    fn seed(&mut self, id: Id) {
        let Some((operation, arguments)) =
            operation(self.graph, id).filter(|(own, _)| own.depends != Depends::OnOrder)
        else {
            return;
        };
        let is_check = (Kinds::BOOLEAN | Kind::Failure).covers(self.graph.logic.kinds(id));
        if operation.depends == Depends::OnKind {
            let results = if is_check { Vec::new() } else { self.some_values(id, 2 * MOST_SPARE) };
            let sizes = results.iter().filter_map(|size| {
                if let &Value::Int(size) = size { usize::try_from(size).ok() } else { None }
            });
            let names = results.iter().any(|result| result.as_str().is_some()).then(|| samples(Type::ANY, 1));
            if let Some(extra) = arguments.first().and_then(|&argument| self.extra(argument)) {
                extra.sizes.extend(sizes);
                extra.seeds.extend(names.into_iter().flatten());
            }
            return;
        }
        let results =
            if is_check { Vec::new() } else { self.some_values(id, if self.is_wide { 32 } else { 12 }) };
        let values: Vec<Vec<Value>> = arguments
            .iter()
            .map(|&argument| self.some_values(argument, if self.is_wide { 4 } else { 2 }))
            .collect();
        for (index, &argument) in
            arguments.iter().enumerate().filter(|(_, argument)| self.groups.index(**argument).is_some())
        {
            let seeds = seeds::of_argument(
                operation,
                &Wish { argument: index, results: &results, arguments: &values },
            );
            self.circuit.spend(seeds.iter().map(Value::weight).sum());
            self.extras
                .entry(self.groups.index(argument).unwrap_or_default())
                .or_default()
                .seeds
                .extend(seeds);
            if self.circuit.is_spent() {
                return;
            }
        }
    }

    fn of_place(&self, place: &Place, parts: Vec<Value>) -> Vec<Value> {
        let has_slots = self.graph.children(place).any(|(step, _)| step.as_key().is_none());
        let (possible, mut own) = (self.graph.logic.kinds(place.read), self.pool(place.read, has_slots));
        let usual = self.groups.usual_kinds(self.graph, place.read);
        own.retain(|value| self.is_wide || usual.has(self.universe.kind(value)));
        // A value is plainer if it is spelled as the rules expect, as digits or as a date.
        own.sort_by_key(|value| !is_of(value, self.groups.expected(place.read).present()));
        let all = [Value::Absent].into_iter().chain(own).chain([Value::Null]).chain(parts);
        distinct(all.filter(|value| possible.has(self.universe.kind(value))))
    }

    /// The values of a node's group. Where it `has_slots`, the lists that are only of some size have holes for items.
    fn pool(&self, id: Id, has_slots: bool) -> Vec<Value> {
        let (Some(group), extra) =
            (self.groups.of(id), self.groups.index(id).and_then(|index| self.extras.get(&index)))
        else {
            return Vec::new();
        };
        let (Extra { derived, seeds, sizes }, expected) =
            (extra.cloned().unwrap_or_default(), self.groups.expected(id));
        let mut anchors = distinct(group.constants.iter().cloned().chain(derived));
        if !self.is_wide && anchors.len() > 64 {
            anchors.drain(32..anchors.len() - 32);
        }
        let spare = group.members.clamp(1, MOST_SPARE);
        let mut values = anchors.clone();
        values.extend(numbers::around(&anchors, spare, self.is_wide));
        if group.is_ordered {
            values.extend(times::around(&anchors, spare, self.is_wide));
        }
        let plain = samples(
            expected,
            spare
                + anchors.iter().filter(|anchor| anchor.as_str().is_some_and(|text| text.len() == 1)).count(),
        );
        let (lists, plain): (Vec<Value>, Vec<Value>) =
            plain.into_iter().partition(|value| has_slots && !value.elements().is_empty());
        values.extend(plain);
        values.extend(seeds.iter().cloned());
        if group.is_ordered {
            values.extend(texts::around(&anchors, spare, None, self.universe));
        }
        values.extend(self.sized(group, &sizes, &[&anchors[..], &seeds].concat(), has_slots));
        values.extend(lists);
        if self.is_wide {
            values.extend(samples(Type::ANY, spare.min(3)));
            values.extend(
                json!([0.5, -1, " ", "  ", "\t", "\u{a0}", "\u{3000}", [1], [""], [null]])
                    .elements()
                    .iter()
                    .map(|odd| Value::from(odd.view())),
            );
            values.extend(times::odd().filter(|_| self.universe.timeline.is_some()));
            values.extend(texts::joined(&seeds));
            values.extend(texts::continued(if group.is_ordered { &anchors } else { &[] }, &seeds));
        }
        self.circuit.spend(values.iter().map(Value::weight).sum::<usize>() / 2);
        let takes_digits = expected.meets(Type::DIGITS) && !expected.meets(Type::WORDS);
        distinct(values.into_iter().flat_map(|value| as_in_records(value, takes_digits)))
    }

    fn sized(&self, group: &Group, sizes: &[usize], stems: &[Value], has_slots: bool) -> Vec<Value> {
        let (mut sizes, mut values, spare) = (sizes.to_vec(), Vec::new(), group.members.clamp(1, 4));
        sizes.sort_unstable();
        sizes.dedup();
        let (mut units_left, has_choices) = (4 * MOST_UNITS, self.universe.kinds.has(Kind::Choices));
        for size in sizes.into_iter().filter(|&size| size <= MOST_UNITS) {
            let before = values.len();
            if size <= MOST_ITEMS && (self.is_wide || group.expected.meets(Type::LIST) || has_slots) {
                let item = |index: usize| if has_slots { Value::Absent } else { texts::word(index) };
                values.extend((0..spare.min(2)).map(|shift| Value::list((shift..size + shift).map(item))));
            }
            if size <= 1 << 10 && !has_choices {
                values.push(object_of_size(size));
            }
            values.extend(texts::around(
                if group.is_ordered { stems } else { &[] },
                spare + 1,
                Some(size),
                self.universe,
            ));
            if self.is_wide {
                values.extend(texts::odd(stems, size, self.universe));
            }
            let Some(left) = units_left.checked_sub(values.iter().skip(before).map(Value::weight).sum())
            else {
                break;
            };
            units_left = left;
        }
        values
    }
}

/// What a record can hold that stands for a value.
fn as_in_records(value: Value, takes_digits: bool) -> impl Iterator<Item = Value> {
    let digits = match &value {
        Value::BigInt(digits) => Some(Value::text(digits)),
        number if takes_digits => numbers::whole(number).map(|whole| Value::text(whole.to_string())),
        _ => None,
    };
    let plain = match value {
        Value::Moment(text, _) => Some(Value::Text(text)),
        Value::BigInt(_) | Value::Float(_)
            if let Some(int) = numbers::whole(&value).and_then(|whole| whole.try_into().ok()) =>
        {
            Some(Value::Int(int))
        }
        Value::Failure | Value::Absent | Value::Null | Value::BigInt(_) => None,
        Value::Float(_) => value.as_float().is_some_and(f64::is_finite).then_some(value),
        other => Some(other),
    };
    digits.into_iter().chain(plain)
}
