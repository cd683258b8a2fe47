//! The operations that belong to no dialect.

use std::cmp::Ordering;

use super::{Depends, Id, Kind, Logic, Operation, Value};
use crate::equality::{int_with_float, same_json};

impl Logic<'_> {
    /// Whether two values are the same as JSON.
    pub fn same(&mut self, a: Id, b: Id) -> Id {
        if a == b {
            return self.after(&[a], Self::TRUE);
        }
        let same = Operation::relation("#same", |a, b| match (a, b) {
            (Value::Text(a), Value::Text(b)) => Value::Bool(a == b),
            _ => Value::Bool(same_json(&a.to_json(), &b.to_json())),
        });
        self.apply(Operation { is_symmetric: true, is_neutral: true, ..same }, &[a, b])
    }

    pub fn is_value(&mut self, subject: Id, value: Value) -> Id {
        let value = self.constant(value);
        self.same(subject, value)
    }

    /// Whether both are numbers, and the first is the smaller.
    pub fn less(&mut self, a: Id, b: Id) -> Id {
        let less = Operation::relation("#less", |a, b| Value::Bool(order(a, b) == Some(Ordering::Less)));
        self.apply(Operation { is_neutral: true, ..less }, &[a, b])
    }

    /// Whether a text or a container has a size above `size`.
    pub fn is_longer(&mut self, subject: Id, size: usize) -> Id {
        let (bound, own) =
            (self.constant(Value::Int(i64::try_from(size).unwrap_or(i64::MAX))), self.size(subject));
        self.less(bound, own)
    }

    /// That of a text or a container, and 0 for anything else.
    pub fn size(&mut self, subject: Id) -> Id {
        let universe = self.universe;
        let size = Operation::unary("#size", |value| Value::Int(universe.size(value).unwrap_or(0) as i64));
        self.apply(
            Operation { depends: Depends::OnKind, is_neutral: true, ..size.total(Kind::Whole.into()) },
            &[subject],
        )
    }
}

fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::Int(a), Value::Float(_)) => int_with_float(*a, b.as_float()?),
        (Value::Float(_), Value::Int(_)) => order(b, a).map(Ordering::reverse),
        (Value::Float(_), Value::Float(_)) => a.as_float()?.partial_cmp(&b.as_float()?),
        _ => None,
    }
}
