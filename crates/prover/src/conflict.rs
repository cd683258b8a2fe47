//! Finding the fewest terms that make a condition false.

use batsat::Lit;
use tercet_rulefile::logic::{Id, Kind, Logic, Term};

use crate::{Conflict, Prover, graph::Graph, proof};

pub(crate) fn find<'a>(prover: Prover<'a>, lower: impl Fn(&mut Logic<'a>) -> Id) -> Conflict {
    let graph = |prover: Prover<'a>, marks_terms: bool| {
        Graph::new(prover, marks_terms, |logic| {
            let condition = lower(logic);
            (vec![condition], condition)
        })
    };
    let is_false = |(graph, condition): (Graph<'a>, Id)| {
        let mut proof = proof::encode(&graph)?;
        let holds = proof.is(condition, Kind::True.into());
        proof.circuit.solve(&[holds]).map(|can_hold| !can_hold)
    };
    let without_schema = Prover { schema: None, ..prover };
    let needs_schema = prover.schema.is_some() && is_false(graph(without_schema, false)) != Some(true);
    let (graph, condition) = graph(if needs_schema { prover } else { without_schema }, true);
    Conflict { terms: terms(&graph, condition).unwrap_or_default(), needs_schema }
}

/// Each term is let go in turn, those of earlier rules first, unless the condition could then hold.
fn terms(graph: &Graph<'_>, condition: Id) -> Option<Vec<Term>> {
    let mut proof = proof::encode(graph)?;
    let mut marked: Vec<(Term, Id)> =
        graph.logic.terms.iter().flatten().filter(|(_, id)| graph.live.contains(id)).copied().collect();
    marked.sort_unstable();
    marked.dedup();
    let mut open: Vec<(Term, Lit)> =
        marked.iter().rev().map(|&(term, id)| (term, proof.is(id, Kind::True.into()))).collect();
    let (holds, mut needed) = (proof.is(condition, Kind::True.into()), Vec::new());
    let circuit = &mut proof.circuit;
    circuit.renew(graph.prover.steps);
    let assumptions = |needed: &[(Term, Lit)], open: &[(Term, Lit)]| -> Vec<Lit> {
        [holds].into_iter().chain(needed.iter().chain(open).map(|(_, in_force)| *in_force)).collect()
    };
    circuit.solve(&assumptions(&needed, &open)).filter(|can_hold| !can_hold)?;
    while let Some(next) = open.pop() {
        match circuit.solve(&assumptions(&needed, &open)) {
            Some(false) => open.retain(|(_, in_force)| circuit.is_blamed(*in_force)),
            _ => needed.push(next),
        }
    }
    Some(needed.into_iter().map(|(term, _)| term).collect())
}
