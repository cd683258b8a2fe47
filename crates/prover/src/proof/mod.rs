//! The encoding that covers every record. A value is a variable, which has a kind and a place on some axes.

mod facts;
mod order;
mod tables;
mod variables;

use std::collections::HashMap;

use batsat::Lit;
use tercet_rulefile::logic::{Depends, Id, Kind, Kinds, Logic, Operation, Value};

use crate::{
    circuit::Circuit,
    encode::{Cases, Domain, Encoding, Subject, Summary, for_each_combination},
    graph::Graph,
};
use order::Axis;
use variables::Variables;

/// An operation that the prover does not see into is not applied to more combinations than this.
const MOST_COMBINATIONS: usize = 64;

/// Nor is it tried on more of the texts that its argument is compared with.
const MOST_TRIED: usize = 64;

pub(crate) type Proof<'g, 'a> = Encoding<'g, 'a, Abstract<'g, 'a>>;

pub(crate) fn encode<'g, 'a>(graph: &'g Graph<'a>) -> Option<Proof<'g, 'a>> {
    let (logic, variables) = (&graph.logic, Variables::new(graph.logic.universe));
    let domain = Abstract { logic, variables, results: HashMap::new(), opaque: Vec::new() };
    let mut proof = Encoding::new(graph, Circuit::new(graph.prover.steps, true), domain)?;
    proof.domain.try_opaque(&mut proof.circuit);
    facts::close(&mut proof.domain.variables, &mut proof.circuit);
    (!proof.circuit.is_spent()).then_some(proof)
}

pub(crate) struct Abstract<'g, 'a> {
    logic: &'g Logic<'a>,
    variables: Variables<'a>,
    /// By the index of an operation, and its arguments.
    results: HashMap<(usize, Vec<Subject>), Summary>,
    /// The uses of operations that the prover does not see into, with their results.
    opaque: Vec<(&'g Operation<'a>, Vec<Subject>, Summary)>,
}

impl Domain for Abstract<'_, '_> {
    fn leaf(&mut self, circuit: &mut Circuit, id: Id) -> Summary {
        self.anything(circuit, self.logic.kinds(id))
    }

    fn apply(&mut self, circuit: &mut Circuit, index: usize, arguments: &[&Summary]) -> Summary {
        let Some(operation) = self.logic.operations.get(index) else {
            return self.anything(circuit, Kinds::VALUES | Kind::Failure);
        };
        let count = arguments.iter().fold(1_usize, |count, cases| count.saturating_mul(cases.len()));
        if count > MOST_COMBINATIONS && matches!(operation.depends, Depends::OnArguments | Depends::OnOutside)
        {
            return self.anything(circuit, operation.gives | Kind::Failure);
        }
        let (arguments, mut cases): (Vec<&[(Lit, Subject)]>, _) =
            (arguments.iter().map(|cases| cases.as_slice()).collect(), Cases::default());
        for_each_combination(circuit, &arguments, |circuit, conditions, subjects| {
            let mut subjects: Vec<Subject> = subjects.iter().map(|&subject| subject.clone()).collect();
            if operation.is_symmetric {
                subjects.sort_by_key(|subject| {
                    if let Subject::Variable(index) = subject { *index } else { usize::MAX }
                });
            }
            let key = (index, subjects);
            let result =
                self.results.get(&key).cloned().unwrap_or_else(|| self.result(circuit, operation, &key.1));
            cases.add_all(circuit.all(conditions), &result);
            self.results.insert(key, result);
        });
        cases.summary(circuit)
    }

    fn variable_is(&self, circuit: &mut Circuit, variable: usize, kinds: Kinds) -> Lit {
        self.variables.is(circuit, variable, kinds)
    }
}

impl<'g, 'a> Abstract<'g, 'a> {
    /// Any value of these kinds. Booleans are constants, since conditions must be.
    fn anything(&mut self, circuit: &mut Circuit, kinds: Kinds) -> Summary {
        let (values, mut subjects) = (kinds.within(self.logic.universe.kinds), Vec::new());
        if Kinds::BOOLEAN.covers(values) {
            subjects.extend(values.iter().map(|kind| Subject::Constant(Value::Bool(kind == Kind::True))));
        } else {
            subjects.push(Subject::Variable(self.variables.add(circuit, values)));
        }
        subjects.extend(kinds.has(Kind::Failure).then_some(Subject::FAILURE));
        circuit.choice(subjects.len()).options.into_iter().zip(subjects).collect()
    }

    fn result(
        &mut self,
        circuit: &mut Circuit,
        operation: &'g Operation<'a>,
        arguments: &[Subject],
    ) -> Summary {
        if arguments.contains(&Subject::FAILURE) {
            return vec![(circuit.truth, Subject::FAILURE)];
        }
        if let Some(result) = computed(circuit, operation, arguments.iter()) {
            return vec![(circuit.truth, Subject::Constant(result))];
        }
        match (operation.depends, arguments) {
            (Depends::OnOrder, [left, right]) => self.relation(circuit, operation, left, right),
            (Depends::OnKind, &[Subject::Variable(variable)]) => self.by_kind(circuit, operation, variable),
            _ => self.opaque(circuit, operation, arguments),
        }
    }

    fn relation(
        &mut self,
        circuit: &mut Circuit,
        operation: &Operation<'_>,
        left: &Subject,
        right: &Subject,
    ) -> Summary {
        let table = tables::of_relation(operation, self.logic.universe);
        let can_fail = if operation.accepts == Kinds::VALUES { Kinds::NONE } else { Kinds::FAILURE };
        let result = self.anything(circuit, Kinds::BOOLEAN | can_fail);
        let require = |circuit: &mut Circuit, conditions: &[Lit], results: Kinds| {
            let is_allowed = |subject: &Subject| matches!(subject, Subject::Constant(value) if results.has(self.logic.universe.kind(value)));
            let allowed =
                result.iter().filter(|(_, subject)| is_allowed(subject)).map(|(condition, _)| *condition);
            circuit.clause(conditions.iter().map(|&condition| !condition).chain(allowed));
        };
        let [left, right] = [left, right].map(|side| self.variables.placed(circuit, side));
        let [lefts, rights] = [&left, &right].map(|side| self.variables.kinds(circuit, side));
        for &(left_kind, is_left) in &lefts {
            if left == right {
                require(
                    circuit,
                    &[is_left],
                    table.own.get(&left_kind).copied().unwrap_or(Kinds::VALUES | Kind::Failure),
                );
                continue;
            }
            for &(right_kind, is_right) in &rights {
                let orders: Vec<_> = Axis::shared(left_kind, right_kind)
                    .map(|axis| self.variables.order(circuit, axis, &left, &right))
                    .collect();
                for (orderings, &results) in table.pairs.get(&(left_kind, right_kind)).into_iter().flatten() {
                    let in_order =
                        orders.iter().zip(orderings).flat_map(|(order, &ordering)| order.is(ordering));
                    require(
                        circuit,
                        &[is_left, is_right].into_iter().chain(in_order).collect::<Vec<_>>(),
                        results,
                    );
                }
            }
        }
        result
    }

    fn by_kind(&mut self, circuit: &mut Circuit, operation: &'g Operation<'a>, variable: usize) -> Summary {
        let (table, argument) =
            (tables::of_kinds(operation, self.logic.universe), Subject::Variable(variable));
        let (mut cases, mut varying) = (Cases::default(), None);
        for (kind, condition) in self.variables.kinds(circuit, &argument) {
            match table.get(&kind) {
                Some(tables::Result::Constant(value)) => {
                    cases.add([circuit.truth, condition], &Subject::Constant(value.clone()))
                }
                Some(tables::Result::Size) => cases.add(
                    [circuit.truth, condition],
                    &Subject::Variable(self.variables.size(circuit, variable)),
                ),
                _ => cases.add_all(
                    condition,
                    varying.get_or_insert_with(|| {
                        self.opaque(circuit, operation, std::slice::from_ref(&argument))
                    }),
                ),
            }
        }
        cases.summary(circuit)
    }

    /// Any result, which is no failure if the arguments are such as it accepts.
    fn opaque(
        &mut self,
        circuit: &mut Circuit,
        operation: &'g Operation<'a>,
        arguments: &[Subject],
    ) -> Summary {
        let result = self.anything(circuit, operation.gives | Kind::Failure);
        let mut are_accepted = vec![circuit.constant(operation.accepts != Kinds::NONE)];
        for argument in arguments {
            let kinds = self.variables.kinds(circuit, argument);
            are_accepted.push(
                circuit.any(
                    kinds.into_iter().filter(|(kind, _)| operation.accepts.has(*kind)).map(|(_, is)| is),
                ),
            );
        }
        for (fails, _) in result.iter().filter(|(_, subject)| *subject == Subject::FAILURE) {
            circuit.given(&are_accepted, !*fails);
        }
        self.opaque.push((operation, arguments.to_vec(), result.clone()));
        result
    }

    /// Where an opaque operation has one variable, the evaluator can tell its result for the values that are known by name.
    fn try_opaque(&mut self, circuit: &mut Circuit) {
        for (operation, arguments, result) in std::mem::take(&mut self.opaque) {
            let mut variables = arguments.iter().filter(|argument| matches!(argument, Subject::Variable(_)));
            let (Some(only @ &Subject::Variable(variable)), None) = (variables.next(), variables.next())
            else {
                continue;
            };
            let unique = [Value::Absent, Value::Null, Value::Bool(false), Value::Bool(true), Value::text("")];
            let texts: Vec<Value> = self.variables.texts_of(variable).take(MOST_TRIED).collect();
            for value in unique.into_iter().chain(texts) {
                let (is_it, given) = (self.variables.may_be(circuit, only, &value), Subject::Constant(value));
                let arguments =
                    arguments.iter().map(|argument| if argument == only { &given } else { argument });
                let Some(value) =
                    (is_it != !circuit.truth).then(|| computed(circuit, operation, arguments)).flatten()
                else {
                    continue;
                };
                let mut cases = vec![!is_it];
                for (condition, subject) in &result {
                    let may_be = self.variables.may_be(circuit, subject, &value);
                    cases.push(circuit.all([*condition, may_be]));
                }
                circuit.clause(cases);
            }
        }
    }
}

/// The evaluator's result, if all arguments are constants and nothing else has a say.
fn computed<'s>(
    circuit: &Circuit,
    operation: &Operation<'_>,
    arguments: impl Iterator<Item = &'s Subject>,
) -> Option<Value> {
    let constant =
        |argument: &'s Subject| if let Subject::Constant(value) = argument { Some(value) } else { None };
    let values: Vec<&Value> =
        arguments.map(constant).collect::<Option<_>>().filter(|_| operation.depends != Depends::OnOutside)?;
    circuit.spend(values.iter().map(|value| value.weight()).sum());
    (!circuit.is_spent()).then(|| (operation.code)(&values))
}
