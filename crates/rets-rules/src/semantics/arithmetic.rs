//! `+ - * / %` on numbers and times, and `||` on text.

use tercet_core::{Diagnostic, Span};

use super::{Fallible, Operand, Semantics, wrong_type};
use crate::{Value, ast::Arithmetic, codes::Code, time::Moment, vocabulary::RETS};

impl Semantics<'_> {
    #[inline(always)]
    pub(crate) fn apply<'a>(
        &self,
        operator: Arithmetic,
        left: Operand<'_, 'a>,
        right: Operand<'_, 'a>,
    ) -> Fallible<Value<'a>> {
        use Arithmetic::{Add, Concat, Divide, Modulus, Multiply, Subtract};
        let result = match (operator, left.0, right.0) {
            (Concat, ..) => return self.concat(left, right),
            (Add, Value::Int(a), Value::Int(b)) => a.checked_add(*b).map(Value::Int),
            (Subtract, Value::Int(a), Value::Int(b)) => a.checked_sub(*b).map(Value::Int),
            (Multiply, Value::Int(a), Value::Int(b)) => a.checked_mul(*b).map(Value::Int),
            (Divide, Value::Int(a), Value::Int(b)) if !self.is_crmls.get() => {
                a.checked_div(*b).map(Value::Int)
            }
            (Modulus, Value::Int(a), Value::Int(b)) => (*b != 0).then(|| Value::Int(a.wrapping_rem(*b))),
            (Modulus, ..) if !self.is_crmls.get() => None,
            (_, a, b) => match (a.as_float(), b.as_float()) {
                (Some(a), Some(b)) => float(operator, a, b),
                (a_days, b_days) => match (operator, a_days, b_days) {
                    (Add, None, Some(days)) => self.shift(a, days),
                    (Add, Some(days), None) => self.shift(b, days),
                    (Subtract, None, Some(days)) => self.shift(a, -days),
                    (Subtract, None, None) => self.days_between(a, b),
                    _ => None,
                },
            },
        };
        result.ok_or_else(|| failure(operator, left, right, self.is_crmls.get()))
    }

    #[inline(never)]
    fn shift(&self, time: &Value<'_>, days: f64) -> Option<Value<'static>> {
        time.as_time()?.plus_days(days, &self.context.zone).map(Value::Time)
    }

    #[inline(never)]
    fn days_between(&self, later: &Value<'_>, earlier: &Value<'_>) -> Option<Value<'static>> {
        let (days, are_whole) = later.as_time()?.days_since(earlier.as_time()?, &self.context.zone)?;
        Some(if are_whole { Value::Int(days as i64) } else { Value::Float(days) })
    }

    /// `apply`, in place. Text grows where it is, which keeps a long chain of `||` linear.
    pub(crate) fn accumulate<'a>(
        &self,
        operator: Arithmetic,
        (total, span): (&mut Value<'a>, Span),
        right: Operand<'_, 'a>,
    ) -> Fallible<()> {
        match (operator, &mut *total) {
            (Arithmetic::Concat, Value::Char(joined)) => {
                let tail = self.joinable(joined.len(), right, span)?;
                joined.to_mut().push_str(tail);
            }
            _ => *total = self.apply(operator, (total, span), right)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn concat<'a>(&self, left: Operand<'_, 'a>, right: Operand<'_, 'a>) -> Fallible<Value<'a>> {
        let head = self.joinable(0, left, left.1)?;
        Ok(Value::Char([head, self.joinable(head.len(), right, left.1)?].concat().into()))
    }

    /// The text of an operand of `||`, if it may be added to the `length` bytes that start at `start`.
    fn joinable<'o>(&self, length: usize, (value, span): Operand<'o, '_>, start: Span) -> Fallible<&'o str> {
        let text = match value {
            Value::Char(text) => text,
            Value::Empty => "",
            other => {
                return Err(wrong_type("||", "text", other, span)
                    .with_help("`||` joins text: convert with `CHAR(…)`, or write `.OR.` for \"or\""));
            }
        };
        self.budget.hold(length + text.len(), start.to(span))?;
        self.budget.scan(text.len(), span).map(|()| text)
    }
}

#[inline]
fn float(operator: Arithmetic, a: f64, b: f64) -> Option<Value<'static>> {
    let result = match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Modulus => a % b,
        _ => a / b,
    };
    result.is_finite().then_some(Value::Float(result))
}

/// Works out why an operation gave no value.
#[cold]
fn failure(
    operator: Arithmetic,
    left: Operand<'_, '_>,
    right: Operand<'_, '_>,
    is_crmls: bool,
) -> Diagnostic {
    let symbol = operator.operator().spelling();
    let is_number = |value: &Value<'_>| value.as_float().is_some();
    let is_dated =
        |value: &Value<'_>| value.as_time().is_some_and(|time| !matches!(time.0, Moment::Clock(_)));
    let (needed, left_fits, right_fits) = match operator {
        Arithmetic::Modulus if !is_crmls => {
            ("an INT", matches!(left.0, Value::Int(_)), matches!(right.0, Value::Int(_)))
        }
        Arithmetic::Add if is_dated(left.0) => ("a number of days", true, is_number(right.0)),
        Arithmetic::Subtract if is_number(left.0) => ("a number", true, is_number(right.0)),
        Arithmetic::Add | Arithmetic::Subtract => {
            let fits = |value: &Value<'_>| is_number(value) || is_dated(value);
            ("a number, a date or a timestamp", fits(left.0), fits(right.0))
        }
        _ => ("a number", is_number(left.0), is_number(right.0)),
    };
    match (left_fits, right_fits) {
        (false, _) => wrong_type(symbol, needed, left.0, left.1),
        (_, false) => wrong_type(symbol, needed, right.0, right.1),
        _ if matches!(operator, Arithmetic::Divide | Arithmetic::Modulus)
            && right.0.as_float() == Some(0.0) =>
        {
            RETS.error(Code::DivisionByZero, "division by zero").with_label(right.1, "this is zero")
        }
        _ => RETS
            .error(Code::Overflow, format!("the result of `{symbol}` is out of range"))
            .with_label(left.1.to(right.1), "overflows"),
    }
}
