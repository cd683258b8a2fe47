//! The encoding that looks for a record. A value is one of a few candidates, and the evaluator computes with those.

mod candidates;
mod groups;
mod witness;

use std::collections::{BTreeMap, HashMap};

use batsat::Lit;
use tercet_rulefile::logic::{Id, Kind, Kinds, Logic, Value};

use crate::{
    circuit::{Choice, Circuit},
    encode::{Cases, Domain, Encoding, Subject, Summary, for_each_combination},
    graph::Graph,
};
pub(crate) use groups::Groups;
pub(crate) use witness::find;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Breadth {
    /// A few values of the types that the rules expect.
    Narrow,
    /// More values, of all types.
    Wide,
}

pub(crate) type Search<'g, 'a> = Encoding<'g, 'a, Concrete<'g, 'a>>;

pub(crate) fn encode<'g, 'a>(
    graph: &'g Graph<'a>,
    groups: &Groups,
    breadth: Breadth,
) -> Option<Search<'g, 'a>> {
    let circuit = Circuit::new(graph.prover.steps, false);
    let candidates = candidates::of_places(graph, groups, breadth, &circuit)?;
    let most_combinations = if breadth == Breadth::Narrow { 1 << 12 } else { 1 << 17 };
    let domain = Concrete { logic: &graph.logic, candidates, choices: BTreeMap::new(), most_combinations };
    let mut search = Encoding::new(graph, circuit, domain)?;
    for place in graph.places() {
        for (step, child) in graph.children(place) {
            // A candidate decides those of its parts that it has.
            let (circuit, domain) = (&mut search.circuit, &search.domain);
            let of_child: HashMap<&Value, Lit> = domain.options(child).collect();
            for (whole, is_chosen) in domain.options(place.read) {
                let part = graph.logic.universe.part(whole, step);
                if part != Value::Absent {
                    circuit.given(&[is_chosen], of_child.get(&part).copied().unwrap_or(!circuit.truth));
                }
            }
        }
    }
    (!search.circuit.is_spent()).then_some(search)
}

pub(crate) struct Concrete<'g, 'a> {
    logic: &'g Logic<'a>,
    /// For each place, the plainest first.
    candidates: BTreeMap<Id, Vec<Value>>,
    choices: BTreeMap<Id, Choice>,
    /// An operation of several arguments is tried on no more than this.
    most_combinations: usize,
}

impl Concrete<'_, '_> {
    fn options(&self, place: Id) -> impl Iterator<Item = (&Value, Lit)> {
        let options = self.choices.get(&place).into_iter().flat_map(|choice| choice.options.iter().copied());
        self.candidates.get(&place).into_iter().flatten().zip(options)
    }

    /// How many cases of each argument are tried.
    fn share(&self, arguments: &[&Summary]) -> usize {
        let count = |share: usize| {
            arguments.iter().fold(1_usize, |count, cases| count.saturating_mul(cases.len().min(share)))
        };
        let longest = arguments.iter().map(|cases| cases.len()).max().unwrap_or(0);
        if count(longest) == longest {
            return longest;
        }
        (2..=longest).take_while(|&share| count(share) <= self.most_combinations).last().unwrap_or(1)
    }
}

impl Domain for Concrete<'_, '_> {
    fn leaf(&mut self, circuit: &mut Circuit, id: Id) -> Summary {
        let Some(candidates) = self.candidates.get(&id) else {
            // What is unknown gets its most harmless value. If that is wrong, the witness is not confirmed.
            let harmless = [
                (Kind::Absent, Value::Absent),
                (Kind::True, Value::Bool(true)),
                (Kind::False, Value::Bool(false)),
            ];
            let value = harmless.into_iter().find(|(kind, _)| self.logic.kinds(id).has(*kind));
            return vec![(
                circuit.truth,
                value.map_or(Subject::Unexplored, |(_, value)| Subject::Constant(value)),
            )];
        };
        self.choices.insert(id, circuit.choice(candidates.len()));
        self.options(id).map(|(value, is_chosen)| (is_chosen, Subject::Constant(value.clone()))).collect()
    }

    fn apply(&mut self, circuit: &mut Circuit, index: usize, arguments: &[&Summary]) -> Summary {
        let (share, mut cases) = (self.share(arguments), Cases::default());
        let (tried, left_out): (Vec<_>, Vec<_>) =
            arguments.iter().map(|own| own.split_at(share.min(own.len()))).unzip();
        let mut values = Vec::new();
        for_each_combination(circuit, &tried, |circuit, conditions, subjects| {
            values.clear();
            values.extend(subjects.iter().filter_map(|subject| {
                if let Subject::Constant(value) = subject { Some(value) } else { None }
            }));
            let result = match self.logic.operations.get(index).filter(|_| values.len() == subjects.len()) {
                _ if values.contains(&&Value::Failure) => Subject::FAILURE,
                Some(operation) if !circuit.is_spent() => {
                    let result = (operation.code)(&values);
                    circuit.spend(
                        (values.iter().map(|value| value.weight()).sum::<usize>() + result.weight()) / 16,
                    );
                    Subject::Constant(result)
                }
                _ => Subject::Unexplored,
            };
            cases.add(conditions, &result);
        });
        let is_left_out = circuit.any(left_out.into_iter().flatten().map(|(condition, _)| *condition));
        cases.add([circuit.truth, is_left_out], &Subject::Unexplored);
        cases.summary(circuit)
    }

    fn variable_is(&self, circuit: &mut Circuit, _: usize, _: Kinds) -> Lit {
        !circuit.truth
    }
}
