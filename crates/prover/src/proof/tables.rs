//! What an operation makes of each kind and order of values, as its dialect's evaluator shows on samples.

use std::{
    cell::RefCell,
    cmp::Ordering,
    collections::{BTreeMap, HashMap},
    rc::Rc,
    thread::LocalKey,
};

use serde_json::json;
use tercet_core::Record;
use tercet_rulefile::logic::{Kind, Kinds, Operation, Universe, Value};

use super::order::Axis;

/// Between them, they have every order that two kinds can be in, on all their axes at once. So an order that they
/// lack is impossible. They also differ in all else that a comparison looks at.
fn samples(universe: &Universe<'_>) -> Vec<(Kind, Value)> {
    const TIMES: [&str; 11] = [
        "2024-01-01T05:00:00Z",
        "2024-01-01T05:00:00.0Z",
        "2024-01-01T06:00:00+05:00",
        "2024-01-02T00:00:00Z",
        "2024-01-05",
        "2024-01-06",
        "10:00:00Z",
        "10:00:00.0Z",
        "11:00:00+05:00",
        "23:00:00Z",
        "Mon, 01 Jan 2024 05:00:00 GMT",
    ];
    let data = json!([
        null, false, true, 0, 1, 1.0, 2, 0.5, 1.5, "", " ", "  ", "\u{3000}", "\u{1}", "0", "1", "a", "a,b", "\u{3001}", "\u{1f600}",
        [], [1], [2], [1, 2], {}, {"a": false}, {"a": true}, {"b": true}, {"a": true, "b": true}, {"a": 1}, {"a": 2}, {"a": 1, "b": 1},
    ]);
    let plain = data.elements().iter().map(|json| Value::from(json.view())).chain([Value::Absent]);
    let times = TIMES.into_iter().flat_map(|time| [Value::text(time), Value::Moment(time.into(), false)]);
    let all = plain.chain(times).chain(["-1", "0", "1", "2"].map(|digits| Value::BigInt(digits.into())));
    all.map(|value| (universe.kind(&value), value)).filter(|(kind, _)| universe.kinds.has(*kind)).collect()
}

/// The results of a comparison, as the kinds that they are of.
pub(super) struct Relation {
    /// By the kinds of the two sides, and then by their order on each axis that they share.
    pub(super) pairs: BTreeMap<(Kind, Kind), BTreeMap<Vec<Ordering>, Kinds>>,
    /// For a value against itself.
    pub(super) own: BTreeMap<Kind, Kinds>,
}

/// The result of an operation for all values of a kind.
#[derive(Clone, PartialEq)]
pub(super) enum Result {
    Constant(Value),
    Size,
    Varies,
}

/// By the name of the operation, and the kinds of its dialect.
type Known<T> = RefCell<HashMap<(String, Kinds), Rc<T>>>;

// A table takes thousands of evaluations, and a dialect has only a dozen.
thread_local! {
    static RELATIONS: Known<Relation> = Known::default();
    static BY_KIND: Known<BTreeMap<Kind, Result>> = Known::default();
}

fn remembered<T>(
    known: &'static LocalKey<Known<T>>,
    make: fn(&Operation<'_>, &Universe<'_>) -> T,
    operation: &Operation<'_>,
    universe: &Universe<'_>,
) -> Rc<T> {
    let key = (operation.name.clone(), universe.kinds);
    known.with_borrow_mut(|known| {
        known.entry(key).or_insert_with(|| Rc::new(make(operation, universe))).clone()
    })
}

pub(super) fn of_relation(operation: &Operation<'_>, universe: &Universe<'_>) -> Rc<Relation> {
    remembered(&RELATIONS, relation, operation, universe)
}

pub(super) fn of_kinds(operation: &Operation<'_>, universe: &Universe<'_>) -> Rc<BTreeMap<Kind, Result>> {
    remembered(&BY_KIND, by_kind, operation, universe)
}

fn relation(operation: &Operation<'_>, universe: &Universe<'_>) -> Relation {
    let (lefts, rights) = (samples(universe), samples(universe));
    let placed = |(kind, value): &(Kind, Value)| {
        Axis::shared(*kind, *kind).map(|axis| (axis, axis.point(value, universe))).collect()
    };
    let points: Vec<BTreeMap<Axis, _>> = lefts.iter().map(placed).collect();
    let mut table = Relation { pairs: BTreeMap::new(), own: BTreeMap::new() };
    let note = |results: &mut Kinds, a: &Value, b: &Value| {
        *results = *results | universe.kind(&(operation.code)(&[a, b]))
    };
    for ((left_kind, left), of_left) in lefts.iter().zip(&points) {
        note(table.own.entry(*left_kind).or_insert(Kinds::NONE), left, left);
        for ((right_kind, right), of_right) in rights.iter().zip(&points) {
            let orders: Vec<Ordering> = Axis::shared(*left_kind, *right_kind)
                .map(|axis| of_left.get(&axis).cmp(&of_right.get(&axis)))
                .collect();
            let by_order =
                table.pairs.entry((*left_kind, *right_kind)).or_insert_with(|| all_orders(orders.len()));
            note(by_order.entry(orders).or_insert(Kinds::NONE), left, right);
        }
    }
    table
}

fn all_orders(axes: usize) -> BTreeMap<Vec<Ordering>, Kinds> {
    let mut all = vec![Vec::new()];
    for _ in 0..axes {
        let longer = |orders: &Vec<Ordering>| {
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|next| [orders, &[next][..]].concat())
        };
        all = all.iter().flat_map(longer).collect();
    }
    all.into_iter().map(|orders| (orders, Kinds::NONE)).collect()
}

fn by_kind(operation: &Operation<'_>, universe: &Universe<'_>) -> BTreeMap<Kind, Result> {
    let mut by_kind: BTreeMap<Kind, Vec<(Value, Option<usize>)>> = BTreeMap::new();
    for (kind, sample) in samples(universe) {
        by_kind.entry(kind).or_default().push(((operation.code)(&[&sample]), universe.size(&sample)));
    }
    let summed_up = |results: Vec<(Value, Option<usize>)>| match results.first() {
        Some((first, _)) if results.iter().all(|(result, _)| result == first) => {
            Result::Constant(first.clone())
        }
        _ if results
            .iter()
            .all(|(result, size)| size.is_some_and(|size| result.as_float() == Some(size as f64))) =>
        {
            Result::Size
        }
        _ => Result::Varies,
    };
    by_kind.into_iter().map(|(kind, results)| (kind, summed_up(results))).collect()
}
