//! From a resolved tree to the prover's graph.

mod advice;
mod fields;
mod member;
pub(crate) mod operations;
mod outside;

use std::collections::BTreeMap;

use tercet_core::stack::with_stack;
use tercet_rulefile::logic::{self, Id, Kind, Kinds, Logic};

use crate::{
    Context, Options, Profile,
    ast::Comparison,
    functions,
    resolve::{Term, TermKind},
};
pub(crate) use fields::Key;
use operations::Evaluator;

/// It follows the rules of a set in order, as a run does.
pub(crate) struct Lowering<'l, 'a> {
    pub(crate) logic: &'l mut Logic<'a>,
    pub(crate) evaluator: Evaluator<'a>,
    options: &'l Options,
    /// The index of the rule that is being lowered.
    rule: usize,
    /// The values of the fields that rules may have set so far.
    stored: BTreeMap<Key, Id>,
    /// For a field, the values that rules have allowed and removed. Each is a list, or absent.
    pub(crate) narrowings: BTreeMap<Key, [Id; 2]>,
}

impl<'l, 'a> Lowering<'l, 'a> {
    pub(crate) fn new(logic: &'l mut Logic<'a>, context: &'a Context, options: &'l Options) -> Self {
        let evaluator = Evaluator { context, is_crmls: false };
        Self { logic, evaluator, options, rule: 0, stored: BTreeMap::new(), narrowings: BTreeMap::new() }
    }

    pub(crate) fn start(&mut self, rule: usize, profile: Profile) {
        (self.rule, self.evaluator.is_crmls) = (rule, profile == Profile::Crmls);
    }

    /// A value that an explanation can point at.
    pub(crate) fn marked(&mut self, term: &Term<'_>, value: Id) -> Id {
        self.logic.term(logic::Term { rule: self.rule, expression: 0, span: term.span() }, value)
    }

    /// The value of a term, which fails unless it is a boolean.
    pub(crate) fn test(&mut self, term: &Term<'_>) -> Id {
        with_stack(|| match &term.kind {
            TermKind::Or(_) | TermKind::And(_) | TermKind::Not(_) => self.value(term),
            TermKind::If(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.test(part));
                self.logic.choose(test, then, otherwise)
            }
            _ => {
                let value = self.value(term);
                let is_boolean = (Kinds::BOOLEAN | Kind::Failure).covers(self.logic.kinds(value));
                let test = if is_boolean { value } else { self.logic.apply(operations::boolean(), &[value]) };
                self.marked(term, test)
            }
        })
    }

    pub(crate) fn value(&mut self, term: &Term<'_>) -> Id {
        with_stack(|| self.compute(term))
    }

    fn tests(&mut self, terms: &[Term<'_>]) -> Vec<Id> {
        terms.iter().map(|term| self.test(term)).collect()
    }

    fn values(&mut self, terms: &[Term<'_>]) -> Vec<Id> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn compute(&mut self, term: &Term<'_>) -> Id {
        match &term.kind {
            TermKind::Constant(value) => self.logic.constant(operations::lowered(value)),
            TermKind::Field(read) if read.is_previous => self.previous(read.address),
            TermKind::Field(read) => self.current(read.address),
            TermKind::Variable(variable) => self.variable(variable),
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
                self.compare(operator.value, left, right)
            }
            TermKind::Member(lookup, pair) => self.member(*lookup, pair),
            TermKind::Arithmetic(first, rest) => {
                rest.iter().fold(self.value(first), |total, (operator, right)| {
                    let right = self.value(right);
                    self.logic.apply(self.evaluator.arithmetic(operator.value), &[total, right])
                })
            }
            TermKind::List(items) => {
                let items = self.values(items);
                self.logic.apply(operations::list(), &items)
            }
            TermKind::Call(function, native, arguments) => {
                let arguments = self.values(arguments);
                let is_own =
                    self.options.functions.iter().any(|own| own.signature.name == function.signature.name);
                let open = if is_own { None } else { self.look_up(&function.signature.name, &arguments) };
                open.unwrap_or_else(|| {
                    self.logic.apply(self.evaluator.call(function, native, is_own), &arguments)
                })
            }
            TermKind::If(parts) => {
                let [test, then, otherwise] = &**parts;
                let (test, then, otherwise) = (self.test(test), self.value(then), self.value(otherwise));
                self.logic.choose(test, then, otherwise)
            }
            TermKind::Match(pair, pattern) => {
                let [text, source] = pair.each_ref().map(|part| self.value(part));
                match pattern.as_ref().zip(self.logic.value(source).and_then(logic::Value::as_str)) {
                    Some((pattern, source)) => {
                        self.logic.apply(self.evaluator.search(pattern, source), &[text])
                    }
                    None => {
                        self.logic.apply(self.evaluator.native(functions::match_computed()), &[text, source])
                    }
                }
            }
            TermKind::Custom(pair) => {
                let names = pair.each_ref().map(|name| self.value(name));
                self.custom_field(names)
            }
            TermKind::Picklist { field, related, narrowed } => {
                self.picklist(field.address, related.map(|related| related.address), *narrowed)
            }
            TermKind::Type(subject) => self.type_of(subject),
            TermKind::Invalid(_) => Logic::FAILURE,
        }
    }

    /// Each comparison is written in one way, so that `A > B` and `B < A` are one node.
    pub(crate) fn compare(&mut self, operator: Comparison, left: Id, right: Id) -> Id {
        match operator {
            Comparison::Ne => {
                let equal = self.compare(Comparison::Eq, left, right);
                self.logic.not(equal)
            }
            Comparison::Gt | Comparison::Ge => self.compare(operator.mirrored(), right, left),
            _ => self.logic.apply(self.evaluator.compare(operator), &[left, right]),
        }
    }

    fn type_of(&mut self, subject: &Term<'_>) -> Id {
        let value = self.value(subject);
        let declared = match &subject.kind {
            TermKind::Field(read) if read.address.group.is_none() => {
                self.evaluator.context.types.get(read.address.name)
            }
            _ => None,
        };
        let Some(name) = declared else { return self.logic.apply(operations::type_of(), &[value]) };
        let name = self.logic.constant(logic::Value::text(name));
        self.logic.after(&[value], name)
    }
}
