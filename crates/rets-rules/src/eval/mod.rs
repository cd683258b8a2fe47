//! From a program and a listing to a value.

mod scope;

use std::cell::Cell;

use tercet_core::{Diagnostic, Record, Span, Trace, Tracer, stack::with_debug_stack};
use tercet_rulefile::spelling;

use crate::{
    Call, Context, List, Program, Value,
    ast::{Arithmetic, Comparison},
    compile::{self, Field, Op, OpKind},
    functions::{self, Pattern},
    semantics::{Fallible, Lookup, Operand, compare_simply, wrong_type},
};

pub(crate) use scope::{Place, Scope};

impl Program {
    /// The value of the expression for a listing. An error points at the operand at fault.
    ///
    /// The listing's own `_previous` key comes before the context's previous listing.
    pub fn evaluate(&self, listing: &impl Record, context: &Context) -> Result<Value<'static>, Diagnostic> {
        Evaluator::<false>::new(self.scope(listing, context))
            .run_owned(self)
            .map_err(|error| self.source.attach(error))
    }

    /// The same value, with the sub-expressions that decided it.
    pub fn explain(
        &self,
        listing: &impl Record,
        context: &Context,
    ) -> Result<(Value<'static>, Trace), Diagnostic> {
        let evaluator = Evaluator::<true>::new(self.scope(listing, context));
        Ok((evaluator.run_owned(self).map_err(|error| self.source.attach(error))?, evaluator.tracer.finish()))
    }

    #[inline(always)]
    fn scope<'a>(&'a self, listing: &'a impl Record, context: &'a Context) -> Scope<'a> {
        let scope = Scope::new(listing, context, &self.limits);
        if self.reads_previous { scope.with_own_previous() } else { scope }
    }
}

/// Moving values about costs more than most operations on them. So a condition gives a plain `bool`,
/// and an operand is looked at where it lies.
pub(crate) struct Evaluator<'a, const EXPLAIN: bool> {
    pub(crate) scope: Scope<'a>,
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, const EXPLAIN: bool> Evaluator<'a, EXPLAIN> {
    #[inline]
    pub(crate) fn new(scope: Scope<'a>) -> Self {
        Self { scope, tracer: Tracer::default() }
    }

    /// The value of a whole program.
    pub(crate) fn run(&self, program: &'a Program) -> Fallible<Value<'a>> {
        self.start(program)?;
        let value = self.value(&program.root)?;
        if matches!(value, Value::List(_) | Value::Object(_)) {
            // Whoever takes the result will walk it, so it must not be too deep.
            value.weigh(&self.scope.semantics.budget, program.root.span)?;
        }
        Ok(value)
    }

    /// The value of a whole program, which must be a boolean.
    #[inline(always)]
    pub(crate) fn run_test(&self, program: &'a Program, needed_by: &str) -> Fallible<bool> {
        self.start(program)?;
        self.test(&program.root, needed_by)
    }

    #[inline]
    fn run_owned(&self, program: &'a Program) -> Fallible<Value<'static>> {
        let result = if program.root.kind.is_condition() {
            self.run_test(program, "").map(Value::Boolean)
        } else {
            self.run(program).map(Value::into_owned)
        };
        self.scope
            .ambiguity
            .get()
            .map_or(result, |ambiguity| Err(ambiguity.clone().with_label(program.root.span, "reads it")))
    }

    #[inline]
    fn start(&self, program: &Program) -> Fallible<()> {
        self.scope.semantics.is_crmls.set(program.is_crmls);
        self.scope.semantics.budget.renew();
        self.scope.semantics.budget.spend(program.size, program.root.span)
    }

    #[inline(always)]
    fn test(&self, op: &'a Op, needed_by: &str) -> Fallible<bool> {
        let holds = match &op.kind {
            OpKind::Compare(operator, operands) => {
                self.try_simply(*operator, operands).map_or_else(|| self.compare(*operator, operands), Ok)
            }
            OpKind::Member(lookup, operands) => self.member(*lookup, operands),
            OpKind::Junction { stop_at, operands } => return self.junction(*stop_at, operands),
            OpKind::Not(operand) => return self.not(operand),
            _ => return self.boolean(op, needed_by),
        };
        holds.inspect(|&holds| self.tracer.note(op.span, || Some(holds.into())))
    }

    fn not(&self, operand: &'a Op) -> Fallible<bool> {
        with_debug_stack(|| self.test(operand, ".NOT.")).map(|holds| !holds)
    }

    #[inline(never)]
    fn boolean(&self, op: &'a Op, needed_by: &str) -> Fallible<bool> {
        self.with(op, |value| {
            value.as_bool().ok_or_else(|| wrong_type(needed_by, "a BOOLEAN", value, op.span))
        })
    }

    /// The value of a constant, or of a field that a rule set has read, where it lies.
    #[inline(always)]
    fn at_hand(&self, op: &'a Op) -> Option<&Value<'a>> {
        match &op.kind {
            OpKind::Constant(value) => Some(value),
            OpKind::Field(field) => self
                .scope
                .at_hand(field)
                .inspect(|value| self.tracer.note(op.span, || Some(value.abridged()))),
            _ => None,
        }
    }

    /// Gives `then` the value of an operand, without copying one that is at hand.
    #[inline(always)]
    fn with<T>(&self, op: &'a Op, then: impl FnOnce(&Value<'a>) -> Fallible<T>) -> Fallible<T> {
        let computed;
        then(match self.at_hand(op) {
            Some(value) => value,
            None => {
                computed = self.value(op);
                computed.as_ref().map_err(Diagnostic::clone)?
            }
        })
    }

    /// The same for two operands.
    #[inline(always)]
    fn with_both<T>(
        &self,
        left: &'a Op,
        right: &'a Op,
        then: impl FnOnce(Operand<'_, 'a>, Operand<'_, 'a>) -> Fallible<T>,
    ) -> Fallible<T> {
        self.with(
            left,
            #[inline(always)]
            |a| {
                self.with(
                    right,
                    #[inline(always)]
                    |b| then((a, left.span), (b, right.span)),
                )
            },
        )
    }

    #[inline(always)]
    fn value(&self, op: &'a Op) -> Fallible<Value<'a>> {
        if !EXPLAIN {
            return with_debug_stack(|| self.compute(op));
        }
        with_debug_stack(|| self.compute(op)).inspect(|value| {
            if !op.kind.is_condition() && !matches!(op.kind, OpKind::Constant(_)) {
                self.tracer.note(op.span, || Some(value.abridged()));
            }
        })
    }

    #[inline(never)]
    fn field(&self, field: &'a Field, span: Span) -> Fallible<Value<'a>> {
        self.scope.current(field.into(), span)
    }

    /// Only dispatches, so that it needs no frame of its own.
    fn compute(&self, op: &'a Op) -> Fallible<Value<'a>> {
        let span = op.span;
        match &op.kind {
            OpKind::Constant(value) => Ok(value.borrowed()),
            OpKind::Field(field) => self.field(field, span),
            OpKind::Last(field) => self.scope.previous(field.into(), span),
            OpKind::OwnCustom { field, is_previous: true } => self.scope.previous((&**field).into(), span),
            OpKind::OwnCustom { field, is_previous: false } => self.field(field, span),
            OpKind::Variable(variable) => self.scope.variable(variable, span),
            OpKind::Junction { .. } | OpKind::Not(_) | OpKind::Compare(..) | OpKind::Member(..) => {
                self.test(op, "").map(Value::Boolean)
            }
            OpKind::Arithmetic(first, rest) => self.arithmetic(first, rest),
            OpKind::List(items) => self.list(items, span),
            OpKind::Call(call) => self.call(call, span),
            OpKind::If(operands) => self.choose(operands),
            OpKind::Match(text, pattern) => self.search(text, pattern),
            OpKind::Custom(operands) => self.custom_field(operands, span),
            OpKind::Picklist { field, related, narrowed } => {
                self.scope.picklist(field, related.as_deref(), *narrowed, span)
            }
            OpKind::Type(subject) => self.declared_type(subject),
        }
    }

    fn junction(&self, stop_at: bool, operands: &'a [Op]) -> Fallible<bool> {
        let start = self.tracer.mark();
        for operand in operands {
            let mark = self.tracer.mark();
            let shared = self.scope.verdicts.get(operand.clause as usize);
            let holds = match shared.and_then(Cell::get) {
                Some(known) => known,
                None => with_debug_stack(
                    #[inline(always)]
                    || self.test(operand, if stop_at { ".OR." } else { ".AND." }),
                )?,
            };
            shared.inspect(|verdict| verdict.set(Some(holds)));
            if holds == stop_at {
                self.tracer.forget(start, mark);
                return Ok(stop_at);
            }
        }
        Ok(!stop_at)
    }

    #[inline(always)]
    fn try_simply(&self, operator: Comparison, [left, right]: &'a [Op; 2]) -> Option<bool> {
        if EXPLAIN {
            // A try that fails would leave its operands in the trace twice.
            return None;
        }
        compare_simply(operator, self.at_hand(left)?, self.at_hand(right)?)
    }

    #[inline(never)]
    fn compare(&self, operator: Comparison, [left, right]: &'a [Op; 2]) -> Fallible<bool> {
        self.with_both(
            left,
            right,
            #[inline(always)]
            |a, b| {
                if EXPLAIN {
                    self.note_if_no_time(operator, a, b.0);
                    self.note_if_no_time(operator, b, a.0);
                }
                self.scope.semantics.compare(operator, a, b)
            },
        )
    }

    /// Text passes for a time if it is compared with one, or looks like one and is ordered.
    fn note_if_no_time(&self, operator: Comparison, (value, span): Operand<'_, '_>, other: &Value<'_>) {
        let Some(text) = value.as_str().filter(|_| value.as_time().is_none() && !value.is_blank()) else {
            return;
        };
        if other.as_time().is_some() || operator.is_ordering() && spelling::date(text).is_some() {
            self.tracer.note_no_time(span, text);
        }
    }

    #[inline(never)]
    fn member(&self, lookup: Lookup, [left, right]: &'a [Op; 2]) -> Fallible<bool> {
        self.with_both(
            left,
            right,
            #[inline(always)]
            |a, b| self.scope.semantics.member(lookup, a, b),
        )
    }

    #[inline(never)]
    fn arithmetic(&self, first: &'a Op, rest: &'a [(Arithmetic, Op)]) -> Fallible<Value<'a>> {
        let [(operator, second), rest @ ..] = rest else { return self.value(first) };
        let start = self.with_both(
            first,
            second,
            #[inline(always)]
            |a, b| self.scope.semantics.apply(*operator, a, b),
        );
        if rest.is_empty() { start } else { self.long_chain(start?, first.span.to(second.span), rest) }
    }

    #[inline(never)]
    fn long_chain(
        &self,
        mut total: Value<'a>,
        mut span: Span,
        rest: &'a [(Arithmetic, Op)],
    ) -> Fallible<Value<'a>> {
        for (operator, operand) in rest {
            self.with(operand, |value| {
                self.scope.semantics.accumulate(*operator, (&mut total, span), (value, operand.span))
            })?;
            span = span.to(operand.span);
        }
        Ok(total)
    }

    fn values(&self, ops: &'a [Op]) -> Fallible<Vec<Value<'a>>> {
        let mut values = Vec::with_capacity(ops.len());
        for op in ops {
            values.push(self.value(op)?);
        }
        Ok(values)
    }

    #[inline(never)]
    fn list(&self, items: &'a [Op], span: Span) -> Fallible<Value<'a>> {
        List::build(self.values(items)?, &self.scope.semantics.budget, span).map(Value::List)
    }

    #[inline(never)]
    fn call(&self, compiled: &'a compile::Call, span: Span) -> Fallible<Value<'a>> {
        let compile::Call { native, arguments: ops, spans } = compiled;
        let call = |arguments: &[Value<'a>]| native.call(arguments, spans, &self.scope.semantics, span);
        // Most calls have few arguments, and those need no allocation.
        match ops.as_slice() {
            [only] => self.with(only, |value| call(std::slice::from_ref(value))),
            [first, second] => call(&[self.value(first)?, self.value(second)?]),
            [first, second, third] => call(&[self.value(first)?, self.value(second)?, self.value(third)?]),
            _ => call(&self.values(ops)?),
        }
    }

    #[inline(never)]
    fn choose(&self, [test, then, otherwise]: &'a [Op; 3]) -> Fallible<Value<'a>> {
        self.value(if self.test(test, "IFF")? { then } else { otherwise })
    }

    #[inline(never)]
    fn search(&self, text: &'a Op, pattern: &Pattern) -> Fallible<Value<'a>> {
        self.with(text, |value| pattern.search(value, &self.scope.semantics.budget, text.span))
    }

    #[inline(never)]
    fn custom_field(&self, operands: &'a [Op; 2], span: Span) -> Fallible<Value<'a>> {
        let names = [self.value(&operands[0])?, self.value(&operands[1])?];
        let call = Call {
            name: "customField",
            arguments: &names,
            spans: &[operands[0].span, operands[1].span],
            semantics: &self.scope.semantics,
            span,
        };
        self.scope.custom(call.text(0)?, call.text(1)?, span)
    }

    #[inline(never)]
    fn declared_type(&self, subject: &'a Op) -> Fallible<Value<'a>> {
        let declared = self.scope.declared_type(&subject.kind).map(|name| Value::Char(name.into()));
        self.with(subject, |value| Ok(declared.unwrap_or_else(|| functions::type_by_value(value))))
    }
}
