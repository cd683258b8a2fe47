//! How the kind of a variable, its size and its places on the axes bear on each other.

use std::cmp::Ordering;

use tercet_rulefile::logic::{Kind, Kinds, Value};

use super::{
    order::{Axis, Ladder, Line, Point},
    variables::Variables,
};
use crate::{circuit::Circuit, encode::Subject};

/// Texts add to the other axes, so they come first.
pub(super) fn close(variables: &mut Variables<'_>, circuit: &mut Circuit) {
    let mut texts = variables.lines.remove(&Axis::Text).unwrap_or_default();
    for variable in texts.ladders.keys().copied().collect::<Vec<_>>() {
        let empty = texts.against(circuit, variable, Point::Text(Vec::new()), &Value::text(""));
        let is_empty = variables.is(circuit, variable, Kind::EmptyText.into());
        circuit.clause([!empty.is_less]);
        circuit.given(&[is_empty], empty.is_at_most);
    }
    share_sizes(&texts, variables, circuit);
    texts.close(circuit);
    for (&variable, ladder) in &texts.ladders {
        of_text(variable, ladder, variables, circuit);
    }
    let mut numbers = variables.lines.remove(&Axis::Number).unwrap_or_default();
    name_scarce_integers(&mut numbers, variables, circuit);
    numbers.close(circuit);
    for (&variable, ladder) in &numbers.ladders {
        of_number(variable, ladder, variables, circuit);
    }
    for axis in [Axis::Date, Axis::Clock] {
        variables.lines.entry(axis).or_default().close(circuit);
    }
}

/// Equal texts are equally long.
fn share_sizes(texts: &Line, variables: &mut Variables<'_>, circuit: &mut Circuit) {
    for (members, _) in texts.families() {
        if members.iter().any(|member| variables.sizes.contains_key(member)) {
            members.iter().for_each(|&member| _ = variables.size(circuit, member));
        }
    }
    for (&(a, b), order) in texts.pairs.iter() {
        if variables.sizes.contains_key(&a) {
            let sizes = variables.order(circuit, Axis::Size, &Subject::Variable(a), &Subject::Variable(b));
            let are_texts = [a, b].map(|variable| variables.is(circuit, variable, Kinds::TEXT));
            let are_equal = [are_texts, order.is(Ordering::Equal)].concat();
            sizes.is(Ordering::Equal).into_iter().for_each(|fact| circuit.given(&are_equal, fact));
        }
    }
}

fn of_text(variable: usize, ladder: &Ladder, variables: &mut Variables<'_>, circuit: &mut Circuit) {
    let (is_text, is_measured) =
        (variables.is(circuit, variable, Kinds::TEXT), variables.sizes.contains_key(&variable));
    let mut rungs = ladder.iter().peekable();
    while let Some((Point::Text(units), (text, order))) = rungs.next().filter(|_| !circuit.is_spent()) {
        let [is_not_less, is_at_most] = order.is(Ordering::Equal);
        let (is_it, kind) = ([is_text, is_not_less, is_at_most], variables.universe.kind(text));
        let mut facts = vec![variables.is(circuit, variable, kind.into())];
        let own = Subject::Variable(variable);
        if let (Kind::DateText | Kind::ClockText, constant @ Subject::Constant(_)) =
            (kind, variables.placed(circuit, &Subject::Constant(text.clone())))
        {
            let axis = if kind == Kind::DateText { Axis::Date } else { Axis::Clock };
            facts.extend(variables.order(circuit, axis, &own, &constant).is(Ordering::Equal));
        }
        if is_measured {
            facts.extend(variables.size_against(circuit, variable, units.len()).is(Ordering::Equal));
        }
        facts.into_iter().for_each(|fact| circuit.given(&is_it, fact));

        let next =
            rungs.peek().and_then(
                |(point, (_, order))| {
                    if let Point::Text(units) = point { Some((units, order)) } else { None }
                },
            );
        let is_inside = [is_text, !is_at_most, next.map_or(circuit.truth, |(_, order)| order.is_less)];
        let higher = next.map(|(units, _)| units.as_slice());
        let is_impossible = variables.is(circuit, variable, kinds_not_between(units, higher));
        circuit.given(&is_inside, !is_impossible);
        if let Some(higher) = higher.filter(|_| is_measured) {
            let size = variables.size_against(circuit, variable, shortest_between(units, higher));
            circuit.given(&is_inside, !size.is_less);
        }
    }
}

/// A text between two others starts as they both do, and goes on with something between what they go on with.
fn kinds_not_between(lower: &[u32], higher: Option<&[u32]>) -> Kinds {
    const BLANKS: [(u32, u32); 10] = [
        (0x9, 0xd),
        (0x20, 0x20),
        (0x85, 0x85),
        (0xa0, 0xa0),
        (0x1680, 0x1680),
        (0x2000, 0x200a),
        (0x2028, 0x2029),
        (0x202f, 0x202f),
        (0x205f, 0x205f),
        (0x3000, 0x3000),
    ];
    let first = lower.first().copied().unwrap_or(0);
    let last = higher.and_then(|higher| higher.first().copied()).unwrap_or(u32::MAX);
    let can_start = |(from, to): (u32, u32)| from <= last && first <= to;
    let blank = if BLANKS.into_iter().any(can_start) { Kinds::NONE } else { Kind::Blank.into() };
    blank
        | if can_start(('0'.into(), '9'.into())) {
            Kinds::NONE
        } else {
            Kinds::of(&[Kind::DateText, Kind::ClockText])
        }
}

/// No text that lies between two others is shorter than this.
fn shortest_between(lower: &[u32], higher: &[u32]) -> usize {
    let shared = lower.iter().zip(higher).take_while(|(a, b)| a == b).count();
    let is_tight = higher.len() == shared + 1
        && lower.get(shared).is_some_and(|unit| Some(&(unit + 1)) == higher.get(shared));
    shared + 1 + usize::from(is_tight)
}

/// The whole numbers that lie strictly between two numbers, if those are of a size at which that can be told.
fn integers_between(lower: &Value, higher: &Value) -> Option<std::ops::Range<i64>> {
    let [lower, higher] = [lower, higher].map(|bound| bound.as_float().filter(|bound| bound.abs() < 9e15));
    Some(lower?.floor() as i64 + 1..higher?.ceil() as i64)
}

/// Where variables outnumber the integers between two constants, those become constants too.
fn name_scarce_integers(numbers: &mut Line, variables: &Variables<'_>, circuit: &mut Circuit) {
    const MOST: usize = 64;
    for (members, constants) in numbers.families() {
        let Some(&first) = members.first() else { continue };
        let gaps = constants
            .values()
            .zip(constants.values().skip(1))
            .filter_map(|(lower, higher)| integers_between(lower, higher));
        for value in
            gaps.filter(|gap| gap.end - gap.start < members.len().min(MOST) as i64).flatten().map(Value::Int)
        {
            if let Some(point) = Axis::Number.point(&value, variables.universe) {
                numbers.against(circuit, first, point, &value);
            }
        }
    }
}

fn of_number(variable: usize, ladder: &Ladder, variables: &Variables<'_>, circuit: &mut Circuit) {
    let is_whole = variables.is(circuit, variable, Kinds::of(&[Kind::Whole, Kind::BigInt]));
    let is_fraction = variables.is(circuit, variable, Kind::Fraction.into());
    for (value, order) in ladder.values() {
        let is_other = if variables.universe.kind(value) == Kind::Fraction { is_whole } else { is_fraction };
        circuit.given(&order.is(Ordering::Equal), !is_other);
    }
    for ((lower, above), (higher, below)) in ladder.values().zip(ladder.values().skip(1)) {
        if integers_between(lower, higher).is_some_and(|gap| gap.is_empty()) {
            circuit.given(&[!above.is_at_most, below.is_less], !is_whole);
        }
    }
}
