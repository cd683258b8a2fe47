//! From a program and a listing to a value.

mod arithmetic;
mod compare;
pub(crate) mod listing;
mod scope;

use tercet_core::{Diagnostic, Record, Span, Trace, Tracer};

pub(crate) use compare::{Distinct, Semantics};
pub(crate) use scope::{Place, Scope};

use crate::{
    Call, Context, List, Program, RETS, Value,
    ast::{Arithmetic, Comparison},
    compile::{Lookup, Op, OpKind},
    functions::{self, Native, Pattern},
};

pub(crate) type Outcome<T> = Result<T, Diagnostic>;

impl Program {
    /// The value of the expression for a listing. An error points at the operand at fault.
    pub fn evaluate(&self, listing: &dyn Record, context: &Context) -> Result<Value<'static>, Diagnostic> {
        Evaluator::<false>::new(Scope::new(listing, context, &self.limits)).run_owned(self)
    }

    /// The same value, with the sub-expressions that decided it.
    pub fn explain(
        &self,
        listing: &dyn Record,
        context: &Context,
    ) -> Result<(Value<'static>, Trace), Diagnostic> {
        let mut evaluator = Evaluator::<true>::new(Scope::new(listing, context, &self.limits));
        Ok((evaluator.run_owned(self)?, evaluator.tracer.finish()))
    }
}

pub(crate) struct Evaluator<'a, const EXPLAIN: bool> {
    pub(crate) scope: Scope<'a>,
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, const EXPLAIN: bool> Evaluator<'a, EXPLAIN> {
    #[inline]
    pub(crate) fn new(scope: Scope<'a>) -> Self {
        Self { scope, tracer: Tracer::default() }
    }

    /// Evaluates a whole program, with a fresh budget.
    #[inline]
    pub(crate) fn run(&mut self, program: &'a Program) -> Outcome<Value<'a>> {
        let budget = &self.scope.semantics.budget;
        budget.renew();
        budget.spend(program.size, program.root.span)?;
        let value = self.value(&program.root)?;
        if matches!(value, Value::List(_) | Value::Object(_)) {
            // Whoever takes the result will walk it, so it must not be too deep.
            value.weigh(&self.scope.semantics.budget, program.root.span)?;
        }
        Ok(value)
    }

    #[inline]
    fn run_owned(&mut self, program: &'a Program) -> Outcome<Value<'static>> {
        self.run(program).map(Value::into_owned)
    }

    #[inline]
    fn value(&mut self, op: &'a Op) -> Outcome<Value<'a>> {
        let value = match &op.kind {
            OpKind::Constant(value) => return Ok(value.borrowed()),
            OpKind::Field(field) => self.scope.current(field.into(), op.span),
            _ => self.compound(op),
        };
        if EXPLAIN
            && let Ok(value) = &value
            && !matches!(op.kind, OpKind::Junction { .. } | OpKind::Not(_))
        {
            self.tracer.note(op.span, || Some(value.abridged()));
        }
        value
    }

    fn compound(&mut self, op: &'a Op) -> Outcome<Value<'a>> {
        let span = op.span;
        match &op.kind {
            OpKind::Constant(_) | OpKind::Field(_) => self.value(op),
            OpKind::Last(field) => self.scope.previous(field.into(), span),
            OpKind::Variable(variable) => self.scope.variable(variable, span),
            OpKind::Junction { stop_at, operands } => self.junction(*stop_at, operands),
            OpKind::Not(operand) => self.not(operand),
            OpKind::Compare(operator, operands) => self.compare(*operator, operands),
            OpKind::Member(lookup, operands) => self.member(*lookup, operands),
            OpKind::Arithmetic(first, rest) => self.arithmetic(first, rest),
            OpKind::List(items) => self.list(items, span),
            OpKind::Call(native, arguments) => self.call(native, arguments, span),
            OpKind::If(operands) => self.choose(operands),
            OpKind::Match(text, pattern) => self.search(text, pattern),
            OpKind::Custom(operands) => self.custom_field(operands, span),
            OpKind::Picklist { field, related, narrowed } => {
                self.scope.picklist(field, related.as_deref(), *narrowed, span)
            }
            OpKind::Type(subject) => self.declared_type(subject),
        }
    }

    #[inline]
    fn test(&mut self, op: &'a Op, needed_by: &str) -> Outcome<bool> {
        match self.value(op)? {
            Value::Boolean(value) => Ok(value),
            other => Err(wrong_type(needed_by, "a BOOLEAN", &other, op.span)),
        }
    }

    fn junction(&mut self, stop_at: bool, operands: &'a [Op]) -> Outcome<Value<'a>> {
        let start = self.tracer.mark();
        for operand in operands {
            let mark = self.tracer.mark();
            if self.test(operand, if stop_at { ".OR." } else { ".AND." })? == stop_at {
                self.tracer.forget(start, mark);
                return Ok(Value::Boolean(stop_at));
            }
        }
        Ok(Value::Boolean(!stop_at))
    }

    fn not(&mut self, operand: &'a Op) -> Outcome<Value<'a>> {
        Ok(Value::Boolean(!self.test(operand, ".NOT.")?))
    }

    fn compare(&mut self, operator: Comparison, [left, right]: &'a [Op; 2]) -> Outcome<Value<'a>> {
        let (a, b) = (self.value(left)?, self.value(right)?);
        self.scope.semantics.compare(operator, (&a, left.span), (&b, right.span)).map(Value::Boolean)
    }

    fn member(&mut self, lookup: Lookup, [left, right]: &'a [Op; 2]) -> Outcome<Value<'a>> {
        let (a, b) = (self.value(left)?, self.value(right)?);
        self.scope.semantics.member(lookup, (&a, left.span), (&b, right.span)).map(Value::Boolean)
    }

    fn arithmetic(&mut self, first: &'a Op, rest: &'a [(Arithmetic, Op)]) -> Outcome<Value<'a>> {
        let (mut total, mut span) = (self.value(first)?, first.span);
        for (operator, operand) in rest {
            let value = self.value(operand)?;
            total = self.scope.semantics.apply(*operator, (total, span), (value, operand.span))?;
            span = span.to(operand.span);
        }
        Ok(total)
    }

    fn values(&mut self, ops: &'a [Op]) -> Outcome<Vec<Value<'a>>> {
        let mut values = Vec::with_capacity(ops.len());
        for op in ops {
            values.push(self.value(op)?);
        }
        Ok(values)
    }

    fn list(&mut self, items: &'a [Op], span: Span) -> Outcome<Value<'a>> {
        List::build(self.values(items)?, &self.scope.semantics.budget, span).map(Value::List)
    }

    fn call(&mut self, native: &Native, ops: &'a [Op], span: Span) -> Outcome<Value<'a>> {
        // Most calls have few arguments, and those need no allocation.
        let mut few = [Value::Empty, Value::Empty, Value::Empty];
        let Some(arguments) = few.get_mut(..ops.len()) else {
            let arguments = self.values(ops)?;
            return native.call(&arguments, ops, &self.scope.semantics, span);
        };
        for (argument, op) in arguments.iter_mut().zip(ops) {
            *argument = self.value(op)?;
        }
        native.call(arguments, ops, &self.scope.semantics, span)
    }

    fn choose(&mut self, [test, then, otherwise]: &'a [Op; 3]) -> Outcome<Value<'a>> {
        let branch = if self.test(test, "IFF")? { then } else { otherwise };
        self.value(branch)
    }

    fn search(&mut self, text: &'a Op, pattern: &Pattern) -> Outcome<Value<'a>> {
        pattern.search(&self.value(text)?, &self.scope.semantics.budget, text.span)
    }

    fn custom_field(&mut self, operands: &'a [Op; 2], span: Span) -> Outcome<Value<'a>> {
        let names = [self.value(&operands[0])?, self.value(&operands[1])?];
        let call =
            Call { name: "customField", arguments: &names, operands, semantics: &self.scope.semantics, span };
        self.scope.custom(call.text(0)?, call.text(1)?, span)
    }

    fn declared_type(&mut self, subject: &'a Op) -> Outcome<Value<'a>> {
        let value = self.value(subject)?;
        Ok(self
            .scope
            .declared_type(&subject.kind)
            .map_or_else(|| functions::type_by_value(&value), |name| Value::Char(name.into())))
    }
}

#[cold]
pub(crate) fn wrong_type(needed_by: &str, needed: &str, found: &Value<'_>, span: Span) -> Diagnostic {
    let error = RETS
        .error("wrong_type", format!("`{needed_by}` needs {needed}, and was given {}", found.described()))
        .with_label(span, format!("this is {}", found.type_name()));
    match found {
        Value::Empty => {
            error.with_help("a missing field is EMPTY: test for that first, as in `Field != .EMPTY. .AND. …`")
        }
        _ => error,
    }
}
