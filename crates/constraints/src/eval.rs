//! From a program and a record to a verdict.

use std::cell::Cell;

use tercet_core::{Budget, Diagnostic, Limits, Record, Span, Trace, Tracer, View};

use crate::{
    Array, CONSTRAINTS, Call, Context, Program, Value,
    ast::{Comparison, Segment},
    compile::{Every, Op, OpKind, PREVIOUS, Path},
    functions::{Native, Temporal},
    value::{Converter, compare, utf16_length},
};

pub(crate) type Outcome<T> = Result<T, Diagnostic>;

impl Program {
    /// Whether the constraint holds: the truthiness of the expression's value.
    pub fn evaluate(&self, record: &dyn Record, context: &Context) -> Result<bool, Diagnostic> {
        Evaluator::<false>::new(record, context, &self.limits).run(self)
    }

    /// The same verdict, with the sub-expressions that decided it and for which item of an `every`.
    pub fn explain(&self, record: &dyn Record, context: &Context) -> Result<(bool, Trace), Diagnostic> {
        let mut evaluator = Evaluator::<true>::new(record, context, &self.limits);
        Ok((evaluator.run(self)?, evaluator.tracer.finish()))
    }
}

/// What functions can see of an evaluation.
pub(crate) struct Environment<'a> {
    pub(crate) context: &'a Context,
    pub(crate) budget: Budget<'a>,
    /// Whether a function has passed only because the context lacks its state.
    pub(crate) deferred: Cell<bool>,
}

/// What a path can start from: the record, and the variables of the `every`s around it.
///
/// It lives on the stack, so an `every` allocates nothing.
#[derive(Clone, Copy)]
struct Scope<'s, 'a> {
    record: View<'a>,
    /// The innermost variable's value, and the scope outside its `every`.
    variable: Option<(View<'a>, &'s Self)>,
}

impl<'a> Scope<'_, 'a> {
    fn of(record: View<'a>) -> Self {
        Self { record, variable: None }
    }

    #[inline]
    fn read(&self, path: &Path) -> Option<View<'a>> {
        // In the previous record the outer variables are gone, and their names are fields again.
        let variable = path
            .variable
            .and_then(|distance| (0..distance).try_fold(self.variable?, |(_, outer), _| outer.variable));
        let mut view = variable.map(|(item, _)| item).or_else(|| self.record.get(&path.head))?;
        for segment in &path.segments {
            view = match (view, segment) {
                (View::Object(object), Segment::Key(key)) => object.field(key)?,
                (View::Array(array), Segment::Index(index)) => array.item(usize::try_from(*index).ok()?)?,
                _ => return None,
            };
        }
        Some(view)
    }
}

pub(crate) struct Evaluator<'a, const EXPLAIN: bool> {
    record: View<'a>,
    pub(crate) environment: Environment<'a>,
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, const EXPLAIN: bool> Evaluator<'a, EXPLAIN> {
    #[inline]
    pub(crate) fn new(record: &'a dyn Record, context: &'a Context, limits: &'a Limits) -> Self {
        let environment =
            Environment { context, budget: Budget::new(CONSTRAINTS, limits), deferred: Cell::new(false) };
        Self { record: View::Object(record), environment, tracer: Tracer::default() }
    }

    /// Evaluates a whole program, with a fresh budget.
    #[inline]
    pub(crate) fn run(&mut self, program: &'a Program) -> Outcome<bool> {
        self.environment.budget.renew();
        self.environment.budget.spend(program.size, program.root.span)?;
        self.test(&program.root, &Scope::of(self.record))
    }

    /// The truthiness of an expression. Those that are boolean by nature never build a value.
    fn test(&mut self, op: &'a Op, scope: &Scope<'_, 'a>) -> Outcome<bool> {
        let holds = match &op.kind {
            OpKind::Junction { stop_at, operands } => return self.junction(*stop_at, operands, scope),
            OpKind::Implies(operands) => return self.implies(operands, scope),
            OpKind::Not(operand) => return Ok(!self.test(operand, scope)?),
            OpKind::Every(every) => return self.every(every, op.span, scope),
            OpKind::Compare(operator, operands) => self.compare(*operator, operands, op.span, scope)?,
            _ => return Ok(self.value(op, scope)?.is_truthy()),
        };
        self.tracer.note(op.span, || Some(holds.into()));
        Ok(holds)
    }

    #[inline]
    fn value(&mut self, op: &'a Op, scope: &Scope<'_, 'a>) -> Outcome<Value<'a>> {
        match &op.kind {
            OpKind::Constant(constant) => Ok(Some(constant.view()).into()),
            OpKind::Path(path) => {
                let view = self.read(path, op.span, scope)?;
                self.tracer.note(op.span, || view.map(View::abridged));
                Ok(view.into())
            }
            _ => self.compound(op, scope),
        }
    }

    fn compound(&mut self, op: &'a Op, scope: &Scope<'_, 'a>) -> Outcome<Value<'a>> {
        let value = match &op.kind {
            OpKind::Constant(_) | OpKind::Path(_) => return self.value(op, scope),
            OpKind::Record => return Ok(Some(scope.record).into()),
            OpKind::Array(items) => return self.array(items, scope),
            OpKind::Length(path) => Value::Number(match self.read(path, op.span, scope)? {
                Some(View::Array(array)) => array.count() as f64,
                Some(View::Text(text)) => utf16_length(text) as f64,
                _ => 0.0,
            }),
            OpKind::Call(native, arguments) => self.call(native, arguments, op.span, scope)?,
            OpKind::Temporal(temporal, path, size) => self.temporal(*temporal, path, *size, scope)?,
            OpKind::Junction { .. }
            | OpKind::Implies(_)
            | OpKind::Not(_)
            | OpKind::Compare(..)
            | OpKind::Every(_) => {
                return self.test(op, scope).map(Value::Boolean);
            }
        };
        self.tracer.note(op.span, || value.abridged());
        Ok(value)
    }

    /// Whatever is done with a string takes about one pass over it, so reading it pays for that.
    #[inline]
    fn read(&self, path: &Path, span: Span, scope: &Scope<'_, 'a>) -> Outcome<Option<View<'a>>> {
        let view = scope.read(path);
        if let Some(View::Text(text)) = view {
            self.environment.budget.scan(text.len(), span)?;
        }
        Ok(view)
    }

    #[inline]
    fn junction(&mut self, stop_at: bool, operands: &'a [Op], scope: &Scope<'_, 'a>) -> Outcome<bool> {
        let start = self.tracer.mark();
        for operand in operands {
            let mark = self.tracer.mark();
            if self.test(operand, scope)? == stop_at {
                self.tracer.forget(start, mark);
                return Ok(stop_at);
            }
        }
        Ok(!stop_at)
    }

    /// `a => b => c` is `!(a && b) || c`.
    fn implies(&mut self, operands: &'a [Op], scope: &Scope<'_, 'a>) -> Outcome<bool> {
        let Some((conclusion, premises)) = operands.split_last() else { return Ok(true) };
        let start = self.tracer.mark();
        if !self.junction(false, premises, scope)? {
            return Ok(true);
        }
        let mark = self.tracer.mark();
        let holds = self.test(conclusion, scope)?;
        self.tracer.forget(start, if holds { mark } else { start });
        Ok(holds)
    }

    #[inline]
    fn compare(
        &mut self,
        operator: Comparison,
        [left, right]: &'a [Op; 2],
        span: Span,
        scope: &Scope<'_, 'a>,
    ) -> Outcome<bool> {
        let (a, b) = (self.value(left, scope)?, self.value(right, scope)?);
        compare(operator, &a, &b, Converter { budget: &self.environment.budget, span })
    }

    fn every(&mut self, every: &'a Every, span: Span, scope: &Scope<'_, 'a>) -> Outcome<bool> {
        let items = scope.read(&every.items);
        let Some(View::Array(array)) = items else {
            self.tracer.note(every.items_span, || items.map(View::abridged));
            return Ok(false);
        };
        let count = array.count();
        for index in 0..count {
            self.environment.budget.spend(every.body_size, span)?;
            let mark = self.tracer.mark();
            let item = array.item(index).unwrap_or(View::Null);
            if !self.test(&every.body, &Scope { record: scope.record, variable: Some((item, scope)) })? {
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

    fn array(&mut self, items: &'a [Op], scope: &Scope<'_, 'a>) -> Outcome<Value<'a>> {
        let mut views = Vec::with_capacity(items.len());
        for item in items {
            views.push(match self.value(item, scope)? {
                Value::Null => Some(View::Null),
                Value::Boolean(value) => Some(View::Bool(value)),
                Value::Number(value) => Some(View::Float(value)),
                Value::String(std::borrow::Cow::Borrowed(text)) => Some(View::Text(text)),
                // Only a path gives a container, and only its view outlives the value.
                _ => {
                    if let OpKind::Path(path) = &item.kind {
                        scope.read(path)
                    } else {
                        None
                    }
                }
            });
        }
        Ok(Value::Array(Array::written(views)))
    }

    fn call(
        &mut self,
        native: &Native,
        operands: &'a [Op],
        span: Span,
        scope: &Scope<'_, 'a>,
    ) -> Outcome<Value<'a>> {
        // Most calls have few arguments, and those need no allocation.
        let (mut few, mut many) = ([Value::Undefined, Value::Undefined, Value::Undefined], Vec::new());
        let arguments = few.get_mut(..operands.len()).unwrap_or_else(|| {
            many.resize_with(operands.len(), Value::default);
            &mut many
        });
        for (argument, operand) in arguments.iter_mut().zip(operands) {
            *argument = self.value(operand, scope)?;
        }
        Call::make(native, arguments, operands, &self.environment, span)
    }

    fn temporal(
        &mut self,
        temporal: Temporal,
        path: &'a Op,
        size: usize,
        scope: &Scope<'_, 'a>,
    ) -> Outcome<Value<'a>> {
        let Some(previous) = scope.record.get(PREVIOUS).filter(|view| !matches!(view, View::Null)) else {
            return Ok(temporal.without_previous());
        };
        self.environment.budget.spend(size, path.span)?;
        let new = if temporal == Temporal::Previous { Value::Undefined } else { self.value(path, scope)? };
        let mark = self.tracer.mark();
        let old = self.value(path, &Scope::of(previous))?;
        self.tracer.scope(mark, || PREVIOUS.to_owned());
        temporal.apply(&new, old, Converter { budget: &self.environment.budget, span: path.span })
    }
}
