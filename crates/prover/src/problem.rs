//! Asking whether some record makes a condition true.

use std::collections::BTreeSet;

use batsat::Lit;
use serde_json::Value as Json;
use tercet_core::text::quoted;
use tercet_rulefile::logic::{Depends, Id, Kind, Kinds, Node, Root};

use crate::{
    encode::{Domain, Encoding},
    graph::Graph,
    proof::{self, Proof},
    search::{self, Breadth, Groups, Search},
};

pub enum Answer<W> {
    Yes(W),
    Never,
    /// With what stood in the way.
    Unknown(String),
}

/// What may be a witness.
pub struct Found {
    pub record: Json,
    /// The keys to add to the context.
    pub context: Json,
    /// Whether the context then has all that the rules need.
    pub is_complete: bool,
}

/// The records that a question is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Records {
    All,
    /// Those whose fields are absent, null, or of the types that the rules expect.
    Usual,
}

/// Some conditions. Each encoding of them is made when a question first needs it.
pub struct Problem<'g, 'a> {
    graph: &'g Graph<'a>,
    groups: &'g Groups,
    /// The inner option is none if it has taken too many steps.
    proof: Option<Option<Proof<'g, 'a>>>,
    searches: [Option<Option<Search<'g, 'a>>>; 2],
}

impl<'g, 'a> Problem<'g, 'a> {
    pub(crate) fn new(graph: &'g Graph<'a>, groups: &'g Groups) -> Self {
        Self { graph, groups, proof: None, searches: [None, None] }
    }

    /// `confirm` runs a record, and gives a witness if the condition then holds.
    pub fn ask<W>(
        &mut self,
        condition: Id,
        records: Records,
        confirm: impl Fn(Found) -> Option<W>,
    ) -> Answer<W> {
        if !self.graph.logic.kinds(condition).has(Kind::True) {
            return Answer::Never;
        }
        let mut is_within_steps = true;
        // A witness is more telling if it has all that the rules need, and that is tried first.
        let has_gaps = self
            .graph
            .logic
            .lacking
            .iter()
            .chain(&self.graph.logic.withheld)
            .any(|gap| self.graph.live.contains(gap));
        for is_complete in [true, false].into_iter().skip(usize::from(!has_gaps)) {
            let question = Question { condition, records, is_complete };
            let proof = self.proof.get_or_insert_with(|| proof::encode(self.graph));
            let can_hold = proof.as_mut().and_then(|proof| {
                let assumptions = question.assumptions(proof, self.groups);
                proof.circuit.solve(&assumptions)
            });
            match can_hold {
                Some(false) if is_complete => continue,
                Some(false) => return Answer::Never,
                _ => is_within_steps &= can_hold.is_some(),
            }
            for (breadth, search) in [Breadth::Narrow, Breadth::Wide].into_iter().zip(&mut self.searches) {
                let Some(search) =
                    search.get_or_insert_with(|| search::encode(self.graph, self.groups, breadth))
                else {
                    is_within_steps = false;
                    continue;
                };
                let assumptions = question.assumptions(search, self.groups);
                let confirm = |record, context| {
                    confirm(Found { record, context, is_complete: is_complete || !has_gaps })
                };
                if let Some(witness) = search::find(search, &assumptions, confirm) {
                    return Answer::Yes(witness);
                }
                is_within_steps &= !search.circuit.is_spent();
            }
        }
        Answer::Unknown(match is_within_steps {
            true => self.obstacles(condition),
            false => format!("it takes more than the limit of {} steps", self.graph.prover.steps),
        })
    }

    fn obstacles(&self, condition: Id) -> String {
        let (logic, mut seen, mut pending, mut names) =
            (&self.graph.logic, BTreeSet::new(), vec![condition], Vec::new());
        while let Some(id) = pending.pop() {
            pending.extend(logic.inputs(id).iter().filter(|&&input| seen.insert(input)));
            let name = match logic.node(id) {
                Node::Apply(index, _) if let Some(operation) = logic.operations.get(*index) => {
                    if matches!(operation.depends, Depends::OnOrder | Depends::OnKind) {
                        ""
                    } else {
                        &operation.name
                    }
                }
                Node::Unknown(name, _) => name,
                _ => "",
            };
            let written = name.split('#').next().unwrap_or(name);
            let name = if written.contains(' ') { written.to_owned() } else { quoted(written).to_string() };
            if !written.is_empty() && !names.contains(&name) && names.len() < 3 {
                names.push(name);
            }
        }
        match names.join(" or ") {
            names if names.is_empty() => {
                "no proof was found, and none of the values that were tried will do".to_owned()
            }
            names => {
                format!("a proof cannot see into {names}, and none of the values that were tried will do")
            }
        }
    }
}

struct Question {
    condition: Id,
    records: Records,
    /// Whether no value is withheld, and the context has all that the rules need.
    is_complete: bool,
}

impl Question {
    fn assumptions<D: Domain>(&self, encoding: &mut Encoding<'_, '_, D>, groups: &Groups) -> Vec<Lit> {
        let (graph, is_true, is_usual) =
            (encoding.graph, Kinds::from(Kind::True), self.records == Records::Usual);
        // The gates below must be whole, or an answer could be wrong.
        encoding.circuit.renew(usize::MAX);
        let mut assumptions = vec![encoding.is(self.condition, is_true)];
        let withheld = graph.logic.withheld.iter().filter(|_| is_usual || self.is_complete);
        assumptions.extend(
            withheld
                .chain(graph.logic.lacking.iter().filter(|_| self.is_complete))
                .map(|&gap| !encoding.is(gap, is_true)),
        );
        // Only fields are taken to be of their types. A variable is tried as such first, and may be anything.
        for place in
            graph.places().filter(|place| is_usual && (self.is_complete || place.root == Root::Record))
        {
            assumptions.push(encoding.is(place.read, groups.usual_kinds(graph, place.read)));
        }
        let all = encoding.circuit.all(assumptions);
        encoding.circuit.renew(graph.prover.steps);
        vec![all]
    }
}
