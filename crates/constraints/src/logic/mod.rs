//! From a resolved tree to the prover's graph.

mod advice;
mod operations;

use std::collections::BTreeSet;

use tercet_core::stack::with_stack;
use tercet_rulefile::{
    logic::{self, Id, Kind, Kinds, Logic, Root, Value},
    types::Type,
    uses::PathStep,
};

use crate::{
    Context, Function, Options,
    ast::{Comparison, Segment},
    functions::{Native, Temporal},
    resolve::{Path, Term, TermKind},
    vocabulary::PREVIOUS,
};

struct Lowering<'l, 'a> {
    logic: &'l mut Logic<'a>,
    context: &'a Context,
    options: &'l Options,
    /// The indexes of the rule, and of the expression among the rule's.
    site: [usize; 2],
    record: Id,
    /// The outermost first.
    variables: Vec<Variable>,
}

struct Variable {
    item: Id,
    /// The index of the variable that its list is a part of.
    owner: Option<usize>,
}

/// Whether a constraint holds.
pub(crate) fn lower<'a>(
    root: &Term<'_>,
    site: [usize; 2],
    logic: &mut Logic<'a>,
    context: &'a Context,
    options: &Options,
) -> Id {
    let record = logic.root(Root::Record);
    logic.previous = Some(logic.part(record, &PathStep::key(PREVIOUS)));
    Lowering { logic, context, options, site, record, variables: Vec::new() }.test(root)
}

impl Lowering<'_, '_> {
    fn test(&mut self, term: &Term<'_>) -> Id {
        let value = self.value(term);
        if matches!(term.kind, TermKind::Implies(_) | TermKind::Or(_) | TermKind::And(_) | TermKind::Not(_)) {
            return value;
        }
        let ([rule, expression], test) = (self.site, self.is_truthy(value));
        self.logic.term(logic::Term { rule, expression, span: term.span() }, test)
    }

    fn tests(&mut self, terms: &[Term<'_>]) -> Vec<Id> {
        terms.iter().map(|term| self.test(term)).collect()
    }

    fn values(&mut self, terms: &[Term<'_>]) -> Vec<Id> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn is_truthy(&mut self, value: Id) -> Id {
        if (Kinds::BOOLEAN | Kind::Failure).covers(self.logic.kinds(value)) {
            return value;
        }
        let (is_zero, zero) = (self.logic.is_value(value, Value::Int(0)), self.logic.constant(Value::Int(0)));
        let (is_bigint, equals_zero) =
            (self.logic.is(value, Kind::BigInt), self.compare(Comparison::Eq, value, zero));
        let is_zero = self.logic.choose(is_bigint, equals_zero, is_zero);
        let by_kind = self.logic.apply(operations::may_be_truthy(), &[value]);
        self.logic.choose(is_zero, Logic::FALSE, by_kind)
    }

    fn value(&mut self, term: &Term<'_>) -> Id {
        with_stack(|| self.compute(term))
    }

    fn compute(&mut self, term: &Term<'_>) -> Id {
        match &term.kind {
            TermKind::Constant(value) => self.logic.constant(value.view().into()),
            TermKind::Path(path) => self.read(path),
            TermKind::Length(path) => {
                let measured = self.read(path);
                self.logic.apply(operations::length(), &[measured])
            }
            TermKind::Every(path, body) => self.every(path, body),
            TermKind::Record => self.record,
            TermKind::Implies(operands) => {
                let mut tests = self.tests(operands);
                let (conclusion, premises) = (tests.pop().unwrap_or(Logic::TRUE), self.logic.all(&tests));
                self.logic.implies(premises, conclusion)
            }
            TermKind::Or(operands) => {
                let tests = self.tests(operands);
                self.logic.any(&tests)
            }
            TermKind::And(operands) => {
                let tests = self.tests(operands);
                self.logic.all(&tests)
            }
            TermKind::Not(operand) => {
                let test = self.test(operand);
                self.logic.not(test)
            }
            TermKind::Compare(operator, pair) => {
                let [left, right] = pair.each_ref().map(|side| self.value(side));
                if pair.iter().all(|side| self.may_be_new(side)) {
                    return self.logic.apply(operations::compare_new(operator.value), &[left, right]);
                }
                self.compare(operator.value, left, right)
            }
            TermKind::Array(items) => {
                let items = self.values(items);
                self.logic.apply(operations::array(), &items)
            }
            TermKind::Call(function, native, arguments) => self.call(function, native, arguments),
            TermKind::Temporal(temporal, operand) => self.temporal(*temporal, operand),
            TermKind::Invalid(_) => Logic::FAILURE,
        }
    }

    /// Whether it can give a container that is identical to no other, not even to what the same text gives again.
    fn may_be_new(&self, term: &Term<'_>) -> bool {
        match &term.kind {
            TermKind::Call(function, ..) => self.is_own(function),
            TermKind::Temporal(_, operand) => self.may_be_new(operand),
            kind => matches!(kind, TermKind::Array(_)),
        }
    }

    fn is_own(&self, function: &Function) -> bool {
        self.options.functions.iter().any(|own| own.signature.name == function.signature.name)
    }

    /// Each comparison is written in one way, so that `a > b` and `b < a` are one node.
    fn compare(&mut self, operator: Comparison, left: Id, right: Id) -> Id {
        match operator {
            Comparison::Ne => {
                let equal = self.compare(Comparison::Eq, left, right);
                self.logic.not(equal)
            }
            Comparison::Gt | Comparison::Ge => self.compare(operator.mirrored(), right, left),
            _ => self.logic.apply(operations::compare(operator), &[left, right]),
        }
    }

    /// The index of the variable that a path starts from. In the previous record, outer variables are fields again.
    fn variable_of(&self, path: &Path<'_>) -> Option<usize> {
        self.variables.len().checked_sub(1 + path.variable? as usize)
    }

    fn read(&mut self, path: &Path<'_>) -> Id {
        let start = match self.variable_of(path).and_then(|index| self.variables.get(index)) {
            Some(variable) => variable.item,
            None => self.logic.part(self.record, &PathStep::key(&path.written.head.value)),
        };
        path.written.segments.iter().fold(start, |whole, segment| {
            let step = match &segment.value {
                Segment::Key(key) => PathStep::key(key),
                Segment::Index(index) => PathStep::Index(usize::try_from(*index).unwrap_or(usize::MAX)),
            };
            self.logic.part(whole, &step)
        })
    }

    fn every(&mut self, path: &Path<'_>, body: &Term<'_>) -> Id {
        let (list, owner) = (self.read(path), self.variable_of(path));
        let mut outer = BTreeSet::new();
        note_variables(body, self.variables.len() + 1, &mut outer);
        outer.retain(|&index| index < self.variables.len());
        for index in std::iter::successors(owner, |&index| self.variables.get(index)?.owner) {
            outer.remove(&index);
        }
        let Self { logic, context, options, site, record, variables } = self;
        let holds = logic.every(list, outer.is_empty(), |logic, item| {
            variables.push(Variable { item, owner });
            let mut inner = Lowering {
                logic,
                context,
                options,
                site: *site,
                record: *record,
                variables: std::mem::take(variables),
            };
            let holds = inner.test(body);
            *variables = inner.variables;
            variables.pop();
            holds
        });
        let is_list = self.logic.is(list, Kinds::LIST);
        self.logic.and(is_list, holds)
    }

    /// The functions that convert and compare are taken apart, so that the prover sees the comparison.
    fn call(&mut self, function: &Function, native: &Native, terms: &[Term<'_>]) -> Id {
        let (arguments, is_own) = (self.values(terms), self.is_own(function));
        let (big, time) = (Self::big as fn(&mut Self, Id) -> Id, Self::time as fn(&mut Self, Id) -> Id);
        let (convert, operator) = match function.signature.name.as_str() {
            _ if is_own => {
                return self.logic.apply(operations::own(function, native, self.context), &arguments);
            }
            "bigint_gt" => (big, Comparison::Gt),
            "bigint_gte" => (big, Comparison::Ge),
            "bigint_eq" => (big, Comparison::Eq),
            "is_after" => (time, Comparison::Gt),
            "is_before" => (time, Comparison::Lt),
            "is_between" if let &[moment, earliest, latest] = arguments.as_slice() => {
                let [moment, earliest, latest] =
                    [moment, earliest, latest].map(|argument| self.time(argument));
                let within = [
                    self.compare(Comparison::Le, earliest, moment),
                    self.compare(Comparison::Le, moment, latest),
                ];
                let is_within = self.logic.all(&within);
                return self.logic.after(&arguments, is_within);
            }
            "now" => return self.now(),
            "eq" if !terms.iter().all(|term| self.may_be_new(term)) => {
                return self.logic.apply(operations::identity(), &arguments);
            }
            _ => return self.logic.apply(operations::built_in(function, native, self.context), &arguments),
        };
        let &[left, right] = arguments.as_slice() else { return Logic::FAILURE };
        let [left, right] = [left, right].map(|side| convert(self, side));
        let (is_lost, holds) = (self.logic.is(left, Kind::Absent), self.compare(operator, left, right));
        let holds = self.logic.choose(is_lost, Logic::FALSE, holds);
        self.logic.after(&arguments, holds)
    }

    fn big(&mut self, value: Id) -> Id {
        let is_big = (Kinds::FAILURE | Kind::BigInt).covers(self.logic.kinds(value));
        if is_big { value } else { self.logic.apply(operations::big(), &[value]) }
    }

    fn time(&mut self, value: Id) -> Id {
        self.logic.apply(operations::time(), &[value])
    }

    fn now(&mut self) -> Id {
        if let Some(now) = self.context.now() {
            return self.logic.constant(Value::text(now));
        }
        let now = self.logic.open(&["evaluation_timestamp"]);
        self.logic.declare(now, Type::TIME);
        let time = self.time(now);
        let facts = [self.logic.is(now, Kind::Words), self.logic.is(time, Kind::Whole)];
        facts.into_iter().for_each(|fact| self.logic.assume(now, fact));
        now
    }

    fn temporal(&mut self, temporal: Temporal, operand: &Term<'_>) -> Id {
        let previous = self.logic.part(self.record, &PathStep::key(PREVIOUS));
        let new = if temporal == Temporal::Previous { Logic::ABSENT } else { self.value(operand) };
        let Self { context, options, site, .. } = *self;
        let old =
            Lowering { logic: self.logic, context, options, site, record: previous, variables: Vec::new() }
                .value(operand);
        let value = match temporal {
            Temporal::Previous => old,
            Temporal::Changed => self.logic.apply(operations::temporal(temporal), &[new, old]),
            Temporal::Delta => {
                let [changed, delta] = [Temporal::Changed, temporal]
                    .map(|temporal| self.logic.apply(operations::temporal(temporal), &[new, old]));
                let zero = self.logic.constant(Value::Int(0));
                let (differs, is_zero) = (
                    self.logic.is(changed, Kinds::FAILURE | Kind::True),
                    self.compare(Comparison::Eq, delta, zero),
                );
                let follows_change = self.logic.or(differs, is_zero);
                self.logic.assume(delta, follows_change);
                delta
            }
        };
        let (has_none, without) =
            (self.logic.is(previous, Kinds::MISSING), operations::lowered(&temporal.without_previous()));
        let without = self.logic.constant(without);
        self.logic.choose(has_none, without, value)
    }
}

/// Adds the index of each variable that a term reads, where `bound` are in scope.
fn note_variables(term: &Term<'_>, bound: usize, read: &mut BTreeSet<usize>) {
    if let TermKind::Path(path) | TermKind::Length(path) | TermKind::Every(path, _) = &term.kind {
        read.extend(path.variable.and_then(|distance| bound.checked_sub(1 + distance as usize)));
    }
    let bound = bound + usize::from(matches!(term.kind, TermKind::Every(..)));
    for child in term.children() {
        with_stack(|| note_variables(child, bound, read));
    }
}
