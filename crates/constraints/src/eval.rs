//! From a program and a record to a verdict.

use std::cell::Cell;

use tercet_core::{Budget, Diagnostic, Limits, Record, Span, Trace, Tracer, View};
use tercet_rulefile::scalar::Scalar;

use crate::{
    Array, Call, Context, Program, Value,
    ast::Comparison,
    compile::{self, Every, Hop, Op, OpKind, Path},
    functions::{Environment, Temporal},
    semantics::{Converter, Fallible, compare, compare_data, milliseconds},
    value::utf16_length,
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

impl Program {
    /// Whether the constraint holds: the truthiness of the expression's value.
    pub fn evaluate(&self, record: &impl Record, context: &Context) -> Result<bool, Diagnostic> {
        if let Some(record) = context.with_its_previous(record) {
            return self.evaluate(&record, context);
        }
        Evaluator::<_, false>::new(record, context, &self.limits)
            .run(self)
            .map_err(|error| self.source.attach(error))
    }

    /// The same verdict, with the sub-expressions that decided it and for which item of an `every`.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Result<(bool, Trace), Diagnostic> {
        if let Some(record) = context.with_its_previous(record) {
            return self.explain(&record, context);
        }
        let evaluator = Evaluator::<_, true>::new(record, context, &self.limits);
        Ok((evaluator.run(self).map_err(|error| self.source.attach(error))?, evaluator.tracer.finish()))
    }
}

/// What a path can start from: the record, and the variables of the `every`s around it.
///
/// It lives on the stack, so an `every` allocates nothing.
struct Scope<'s, 'a, R> {
    record: &'a R,
    /// The innermost variable's value, and the scope outside its `every`.
    variable: Option<(&'a R, &'s Self)>,
}

impl<'a, R: Record> Scope<'_, 'a, R> {
    fn of(record: &'a R) -> Self {
        Self { record, variable: None }
    }

    #[inline(always)]
    fn read(&self, path: &Path) -> Option<&'a R> {
        // In the previous record the outer variables are gone, and their names are fields again.
        let variable = path
            .variable
            .and_then(|distance| (0..distance).try_fold(self.variable?, |(_, outer), _| outer.variable));
        let mut value = match variable {
            Some((item, _)) => item,
            None => self.record.member_by(&path.head)?,
        };
        for segment in &path.segments {
            value = match segment {
                Hop::Key(key) => value.member_by(key)?,
                Hop::Index(index) => value.elements().get(*index)?,
            };
        }
        Some(value)
    }
}

pub(crate) struct Evaluator<'a, R, const EXPLAIN: bool> {
    record: &'a R,
    pub(crate) environment: Environment<'a>,
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, R: Record, const EXPLAIN: bool> Evaluator<'a, R, EXPLAIN> {
    #[inline]
    pub(crate) fn new(record: &'a R, context: &'a Context, limits: &'a Limits) -> Self {
        let environment =
            Environment { context, budget: Budget::new(CONSTRAINTS, limits), deferred: Cell::new(false) };
        Self { record, environment, tracer: Tracer::default() }
    }

    /// Evaluates a whole program, with a fresh budget.
    #[inline]
    pub(crate) fn run(&self, program: &'a Program) -> Fallible<bool> {
        self.environment.budget.renew();
        self.paid_test(&program.root, &Scope::of(self.record))
    }

    #[inline(always)]
    fn paid_test(&self, op: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        self.environment.budget.spend(op.steps, op.span)?;
        self.test(op, scope)
    }

    /// The truthiness of an expression. Those that are boolean by nature never build a value.
    #[inline(always)]
    fn test(&self, op: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        let holds = match &op.kind {
            OpKind::CompareData(operator, operands) => self.compare_data(*operator, operands, scope),
            OpKind::Junction { stop_at, operands } => return self.junction(*stop_at, operands, scope),
            OpKind::Implies(operands) => return self.implies(operands, scope),
            OpKind::Not(operand) => return self.not(operand, scope),
            OpKind::Every(every) => return self.every(every, op.span, scope),
            OpKind::Compare(operator, operands) => self.compare(*operator, operands, op.span, scope),
            _ => return self.is_truthy(op, scope),
        };
        holds.inspect(|&holds| self.tracer.note(op.span, || Some(holds.into())))
    }

    #[inline(never)]
    fn not(&self, operand: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        self.test(operand, scope).map(|holds| !holds)
    }

    #[inline(never)]
    fn compare_data(
        &self,
        operator: Comparison,
        [left, right]: &'a [Op; 2],
        scope: &Scope<'_, 'a, R>,
    ) -> Fallible<bool> {
        let left = self.data(left, scope)?;
        // Each arm gets a copy of the comparison that knows its right side's type.
        Ok(match &right.kind {
            OpKind::Constant(Scalar::Float(number)) => {
                compare_data(operator, left, Some(View::Float(*number)))
            }
            OpKind::Constant(Scalar::Text(text)) => compare_data(operator, left, Some(View::Text(text))),
            _ => compare_data(operator, left, self.data(right, scope)?),
        })
    }

    #[inline(never)]
    fn is_truthy(&self, op: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        Ok(self.value(op, scope)?.is_truthy())
    }

    /// The value of what JSON can express: a literal, a path or its length. Anything else is undefined.
    #[inline(always)]
    fn data(&self, op: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<Option<View<'a>>> {
        let (path, is_length) = match &op.kind {
            OpKind::Constant(constant) => return Ok(Some(constant.view())),
            OpKind::Path(path) => (path, false),
            OpKind::Length(path) => (path, true),
            _ => return Ok(None),
        };
        let found = scope.read(path);
        let mut view = found.map(R::view);
        if let Some(View::Text(text)) = view {
            // Whatever is done with a string takes about one pass over it, so reading it pays for that.
            self.environment.budget.scan(text.len(), op.span)?;
        }
        if is_length {
            let length = view
                .and_then(View::as_str)
                .map_or_else(|| found.map_or(0, |found| found.elements().len()), utf16_length);
            view = Some(View::Int(length as i64));
        }
        self.tracer.note(op.span, || view.map(View::abridged));
        Ok(view)
    }

    fn value(&self, op: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<Value<'a>> {
        let result = match &op.kind {
            OpKind::Constant(_) | OpKind::Path(_) | OpKind::Length(_) => {
                return self.data(op, scope).map(Value::from);
            }
            OpKind::Record => return Ok(Some(scope.record.view()).into()),
            OpKind::Array(items) => return self.array(items, scope),
            OpKind::Call(call) => self.call(call, op.span, scope),
            OpKind::Temporal(temporal, path) => self.temporal(*temporal, path, scope),
            OpKind::Junction { .. }
            | OpKind::Implies(_)
            | OpKind::Not(_)
            | OpKind::Compare(..)
            | OpKind::CompareData(..)
            | OpKind::Every(_) => {
                return self.test(op, scope).map(Value::Boolean);
            }
        };
        result.inspect(|value| self.tracer.note(op.span, || value.abridged()))
    }

    fn junction(&self, stop_at: bool, operands: &'a [Op], scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        let start = self.tracer.mark();
        for operand in operands {
            let mark = self.tracer.mark();
            if self.paid_test(operand, scope)? == stop_at {
                self.tracer.forget(start, mark);
                return Ok(stop_at);
            }
        }
        Ok(!stop_at)
    }

    /// `a => b => c` is `!(a && b) || c`.
    #[inline(never)]
    fn implies(&self, operands: &'a [Op], scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        let Some((conclusion, premises)) = operands.split_last() else { return Ok(true) };
        let start = self.tracer.mark();
        if !self.junction(false, premises, scope)? {
            return Ok(true);
        }
        let mark = self.tracer.mark();
        let holds = self.paid_test(conclusion, scope)?;
        self.tracer.forget(start, if holds { mark } else { start });
        Ok(holds)
    }

    #[inline(never)]
    fn compare(
        &self,
        operator: Comparison,
        [left, right]: &'a [Op; 2],
        span: Span,
        scope: &Scope<'_, 'a, R>,
    ) -> Fallible<bool> {
        let (a, b) = (self.value(left, scope)?, self.value(right, scope)?);
        compare(operator, &a, &b, Converter { budget: &self.environment.budget, span })
    }

    #[inline(never)]
    fn every(&self, every: &'a Every, span: Span, scope: &Scope<'_, 'a, R>) -> Fallible<bool> {
        let items = scope.read(&every.items);
        let Some(array) = items.filter(|items| matches!(items.view(), View::Array(_))) else {
            self.tracer.note(every.items_span, || items.map(|items| items.view().abridged()));
            return Ok(false);
        };
        for (index, item) in array.elements().iter().enumerate() {
            let mark = self.tracer.mark();
            if !self.paid_test(&every.body, &Scope { record: scope.record, variable: Some((item, scope)) })? {
                if self.tracer.mark() == mark {
                    self.tracer.note(every.body.span, || Some(false.into()));
                }
                self.tracer.scope(mark, || format!("{}[{index}]", every.name));
                return Ok(false);
            }
            self.tracer.forget(mark, self.tracer.mark());
        }
        self.tracer.note(span, || Some(true.into()));
        Ok(true)
    }

    fn array(&self, items: &'a [Op], scope: &Scope<'_, 'a, R>) -> Fallible<Value<'a>> {
        let mut views = Vec::with_capacity(items.len());
        for item in items {
            views.push(match item.kind {
                OpKind::Every(_) => Some(View::Bool(self.test(item, scope)?)),
                _ => self.data(item, scope)?,
            });
        }
        Ok(Value::Array(Array::written(views)))
    }

    fn call(
        &self,
        compile::Call { native, arguments: operands, spans, times }: &'a compile::Call,
        span: Span,
        scope: &Scope<'_, 'a, R>,
    ) -> Fallible<Value<'a>> {
        // Most calls have few arguments, and those need no allocation.
        let (mut few, mut many) = ([Value::Undefined, Value::Undefined, Value::Undefined], Vec::new());
        let arguments = few.get_mut(..operands.len()).unwrap_or_else(|| {
            many.resize_with(operands.len(), Value::default);
            &mut many
        });
        for (argument, operand) in arguments.iter_mut().zip(operands) {
            *argument = self.value(operand, scope)?;
        }
        for (argument, &span) in
            times.iter().filter(|_| EXPLAIN).filter_map(|&index| arguments.get(index).zip(spans.get(index)))
        {
            argument
                .as_str()
                .filter(|text| milliseconds(text).is_none())
                .inspect(|text| self.tracer.note_no_time(span, text));
        }
        Call::make(native, arguments, spans, &self.environment, span)
    }

    fn temporal(&self, temporal: Temporal, path: &'a Op, scope: &Scope<'_, 'a, R>) -> Fallible<Value<'a>> {
        let Some(previous) =
            scope.record.member(PREVIOUS).filter(|previous| !matches!(previous.view(), View::Null))
        else {
            return Ok(temporal.without_previous());
        };
        self.environment.budget.spend(path.steps, path.span)?;
        let new = if temporal == Temporal::Previous { Value::Undefined } else { self.value(path, scope)? };
        let mark = self.tracer.mark();
        let old = self.value(path, &Scope::of(previous))?;
        self.tracer.scope(mark, || PREVIOUS.to_owned());
        temporal.apply(&new, old, Converter { budget: &self.environment.budget, span: path.span })
    }
}
