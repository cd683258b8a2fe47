//! From a solution to a small record, which the evaluator has confirmed.

use std::collections::BTreeMap;

use batsat::Lit;
use serde_json::Value as Json;
use tercet_core::Record;
use tercet_rulefile::{
    logic::{Id, Place, Root, Value},
    uses::PathStep,
};

use super::Search;
use crate::schema;

/// A solution can be wrong, since an operation sees a container without what is put into it later.
const TRIES: usize = 16;

/// The index of each place's candidate.
type Solution = BTreeMap<Id, usize>;

pub(crate) fn find<W>(
    search: &mut Search<'_, '_>,
    assumptions: &[Lit],
    confirm: impl Fn(Json, Json) -> Option<W>,
) -> Option<W> {
    let mut assumptions = assumptions.to_vec();
    for _ in 0..TRIES {
        let solution = plainest(search, assumptions.clone())?;
        let [record, context] = [Root::Record, Root::Context].map(|root| {
            let place = search.graph.logic.places.iter().find(|place| place.root == root);
            place.map_or(Value::object::<String>([]), |place| compose(search, &solution, place))
        });
        if let Some(witness) = schema::allows(search.graph, &record)
            .then(|| confirm(record.to_json(), context.to_json()))
            .flatten()
        {
            return Some(witness);
        }
        let chosen = solution.iter().filter_map(|(&place, &index)| search.domain.options(place).nth(index));
        let (containers, others): (Vec<_>, Vec<_>) =
            chosen.partition(|(value, _)| matches!(value, Value::List(_) | Value::Object(_)));
        let suspects: Vec<Lit> =
            if containers.is_empty() { others } else { containers }.into_iter().map(|(_, is)| is).collect();
        assumptions.push(!search.circuit.all(suspects));
    }
    None
}

/// As many places as can be are absent, and then each has the plainest of its candidates that will do.
fn plainest(search: &mut Search<'_, '_>, mut assumptions: Vec<Lit>) -> Option<Solution> {
    let (circuit, choices) = (&mut search.circuit, &search.domain.choices);
    let mut solve = |assumptions: &[Lit]| -> Option<Solution> {
        circuit
            .solve(assumptions)?
            .then(|| choices.iter().map(|(&place, choice)| (place, circuit.chosen(choice))).collect())
    };
    let mut best = solve(&assumptions)?;
    let in_root =
        |root: Root| search.graph.places().filter(move |place| place.root == root).map(|place| place.read);
    let to_drop = [Root::Context, Root::Record]
        .into_iter()
        .flat_map(|root| in_root(root).rev().map(|place| (place, true)));
    for (place, only_drops) in
        to_drop.chain([Root::Context, Root::Record].into_iter().flat_map(in_root).map(|place| (place, false)))
    {
        let (at_most, mut lowest) = (&choices.get(&place)?.at_most, usize::from(!only_drops));
        while let Some(&index) =
            best.get(&place).filter(|&&index| index > lowest && (lowest == 0 || !only_drops))
        {
            let middle = if only_drops { 0 } else { (lowest + index - 1) / 2 };
            match solve(&[&assumptions, at_most.get(middle..=middle)?].concat()) {
                Some(better) => best = better,
                None => lowest = middle + 1,
            }
        }
        assumptions.extend(
            best.get(&place)
                .filter(|&&index| index == 0 || !only_drops)
                .and_then(|&index| at_most.get(index)),
        );
    }
    Some(best)
}

/// The candidate of a place, with those of the places inside it.
fn compose(search: &Search<'_, '_>, solution: &Solution, place: &Place) -> Value {
    let candidate =
        solution.get(&place.read).and_then(|&index| search.domain.candidates.get(&place.read)?.get(index));
    let own = candidate.cloned().unwrap_or_else(|| Value::object::<String>([]));
    let parts = search.graph.children(place).filter_map(|(step, child)| {
        Some((step, compose(search, solution, search.graph.logic.place(child)?)))
    });
    let parts = parts.filter(|(_, part)| *part != Value::Absent);
    match &own {
        Value::Object(members) => {
            let mut members = BTreeMap::clone(members);
            for (key, part) in parts.filter_map(|(step, part)| Some((step.as_key()?, part))) {
                // A key that is a hole only makes up the size, and gives way.
                let hole =
                    members.iter().find(|(_, value)| **value == Value::Absent).map(|(key, _)| key.clone());
                if let (None, Some(hole)) = (members.insert(key.to_owned(), part), hole) {
                    members.remove(&hole);
                }
            }
            Value::object(members)
        }
        Value::List(_) => {
            let slots: BTreeMap<&PathStep, Value> = parts.collect();
            let item = |(index, item): (usize, &Value)| {
                let filler = slots.values().next_back().filter(|_| *item == Value::Absent);
                slots.get(&PathStep::Index(index)).or(filler).unwrap_or(item).clone()
            };
            Value::list(own.elements().iter().enumerate().map(item))
        }
        _ => own,
    }
}
