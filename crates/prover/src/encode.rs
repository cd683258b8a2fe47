//! From the graph to a circuit, in which each node has its possible values, each with the condition that it is that one.

use std::collections::HashMap;

use batsat::Lit;
use tercet_rulefile::logic::{Id, Kind, Kinds, Node, Value};

use crate::{circuit::Circuit, graph::Graph};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Constant(Value),
    /// One of a proof's, by its index.
    Variable(usize),
    /// What a search has not computed. No condition on it is true or false.
    Unexplored,
}

impl Subject {
    pub(crate) const FAILURE: Self = Self::Constant(Value::Failure);
    pub(crate) const FALSE: Self = Self::Constant(Value::Bool(false));
    pub(crate) const TRUE: Self = Self::Constant(Value::Bool(true));
}

/// Exactly one of the conditions holds.
pub(crate) type Summary = Vec<(Lit, Subject)>;

/// What the values of an encoding are.
pub(crate) trait Domain {
    /// A node that reads a place, or is unknown.
    fn leaf(&mut self, circuit: &mut Circuit, id: Id) -> Summary;

    fn apply(&mut self, circuit: &mut Circuit, operation: usize, arguments: &[&Summary]) -> Summary;

    fn variable_is(&self, circuit: &mut Circuit, variable: usize, kinds: Kinds) -> Lit;
}

pub(crate) struct Encoding<'g, 'a, D> {
    pub(crate) graph: &'g Graph<'a>,
    pub(crate) circuit: Circuit,
    pub(crate) domain: D,
    summaries: HashMap<Id, Summary>,
}

impl<'g, 'a, D: Domain> Encoding<'g, 'a, D> {
    /// None if that takes too many steps.
    pub(crate) fn new(graph: &'g Graph<'a>, circuit: Circuit, domain: D) -> Option<Self> {
        let mut encoding = Self { graph, circuit, domain, summaries: HashMap::new() };
        for &id in &graph.live {
            let summary = encoding.summary(id)?;
            encoding.summaries.insert(id, summary);
            if encoding.circuit.is_spent() {
                return None;
            }
        }
        for &fact in &graph.facts {
            let is_false = encoding.is(fact, Kind::False.into());
            encoding.circuit.clause([!is_false]);
        }
        (!encoding.circuit.is_spent()).then_some(encoding)
    }

    /// Whether a node's value is of one of these kinds. It is false for a node that does not count.
    pub(crate) fn is(&mut self, id: Id, kinds: Kinds) -> Lit {
        let mut cases = Vec::new();
        for (condition, subject) in self.summaries.get(&id).into_iter().flatten() {
            let is = match subject {
                Subject::Constant(value) => {
                    self.circuit.constant(kinds.has(self.graph.logic.universe.kind(value)))
                }
                Subject::Variable(variable) => self.domain.variable_is(&mut self.circuit, *variable, kinds),
                Subject::Unexplored => continue,
            };
            cases.push(self.circuit.all([*condition, is]));
        }
        self.circuit.any(cases)
    }

    fn summary(&mut self, id: Id) -> Option<Summary> {
        let (truth, mut cases) = (self.circuit.truth, Cases::default());
        match self.graph.logic.node(id) {
            Node::Constant(value) => return Some(vec![(truth, Subject::Constant(value.clone()))]),
            Node::Read(_) | Node::Unknown(..) => return Some(self.domain.leaf(&mut self.circuit, id)),
            Node::Apply(operation, arguments) => {
                let arguments: Vec<&Summary> =
                    arguments.iter().map(|id| self.summaries.get(id)).collect::<Option<_>>()?;
                return Some(self.domain.apply(&mut self.circuit, *operation, &arguments));
            }
            Node::If([test, then, otherwise]) => {
                for (condition, verdict) in self.summaries.get(test)? {
                    match verdict {
                        Subject::Constant(Value::Bool(holds)) => {
                            cases.add_all(
                                *condition,
                                self.summaries.get(if *holds { then } else { otherwise })?,
                            );
                        }
                        other => cases.add([truth, *condition], other),
                    }
                }
            }
            Node::Is(subject, kinds) => {
                let unexplored =
                    self.summaries.get(subject)?.iter().find(|(_, own)| *own == Subject::Unexplored);
                let unexplored = unexplored.map_or(!truth, |(condition, _)| *condition);
                let is = self.is(*subject, *kinds);
                cases.add([truth, is], &Subject::TRUE);
                cases.add([truth, unexplored], &Subject::Unexplored);
                cases.add([!is, !unexplored], &Subject::FALSE);
            }
        }
        Some(cases.summary(&mut self.circuit))
    }
}

/// A summary in the making. Between them, the cases must cover everything once.
#[derive(Default)]
pub(crate) struct Cases {
    indexes: HashMap<Subject, usize>,
    /// For each subject, the pairs of conditions under which it is the value.
    cases: Vec<(Subject, Vec<[Lit; 2]>)>,
}

impl Cases {
    pub(crate) fn add(&mut self, conditions: [Lit; 2], subject: &Subject) {
        let index = self.indexes.get(subject).copied().unwrap_or_else(|| {
            self.cases.push((subject.clone(), Vec::new()));
            *self.indexes.entry(subject.clone()).or_insert(self.cases.len() - 1)
        });
        if let Some((_, own)) = self.cases.get_mut(index) {
            own.push(conditions);
        }
    }

    pub(crate) fn add_all(&mut self, condition: Lit, summary: &Summary) {
        summary.iter().for_each(|(own, subject)| self.add([condition, *own], subject));
    }

    pub(crate) fn summary(mut self, circuit: &mut Circuit) -> Summary {
        // The commonest value is the one that is left, which takes the fewest gates.
        let commonest =
            self.cases.iter().enumerate().max_by_key(|(_, (_, pairs))| pairs.len()).map(|(index, _)| index);
        let Some(commonest) = commonest else { return vec![(circuit.truth, Subject::Unexplored)] };
        let (left, _) = self.cases.remove(commonest);
        let mut summary = Summary::new();
        for (subject, pairs) in self.cases {
            let mut runs = Vec::new();
            for run in pairs.chunk_by(|[a, _], [b, _]| a == b) {
                let any = circuit.any(run.iter().map(|&[_, second]| second));
                runs.push(circuit.all(run.first().map(|&[first, _]| first).into_iter().chain([any])));
            }
            summary.push((circuit.any(runs), subject));
        }
        let is_left = !circuit.any(summary.iter().map(|(condition, _)| *condition));
        summary.insert(commonest, (is_left, left));
        summary.retain(|(condition, _)| *condition != !circuit.truth);
        summary
    }
}

/// Calls `each` for every way to take one case of each argument, with the condition for all but the last and that for the last.
pub(crate) fn for_each_combination<'s>(
    circuit: &mut Circuit,
    arguments: &[&'s [(Lit, Subject)]],
    mut each: impl FnMut(&mut Circuit, [Lit; 2], &[&'s Subject]),
) {
    let Some((last, others)) = arguments.split_last() else {
        return each(circuit, [circuit.truth; 2], &[]);
    };
    let mut positions = vec![0; others.len()];
    while !circuit.is_spent() {
        let cases = || others.iter().zip(&positions).filter_map(|(cases, &position)| cases.get(position));
        let condition = circuit.all(cases().map(|(condition, _)| *condition));
        let mut subjects: Vec<&Subject> = cases().map(|(_, subject)| subject).collect();
        for (own, subject) in *last {
            circuit.spend(arguments.len());
            subjects.push(subject);
            each(circuit, [condition, *own], &subjects);
            subjects.pop();
        }
        let is_done = positions.iter_mut().zip(others).all(|(position, cases)| {
            *position = (*position + 1) % cases.len().max(1);
            *position == 0
        });
        if is_done {
            return;
        }
    }
}
