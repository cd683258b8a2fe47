//! The six comparison operators, which every dialect has.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Record, View};

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Comparison {
    /// Equal.
    Eq,
    /// Not equal.
    Ne,
    /// Less than.
    Lt,
    /// At most.
    Le,
    /// Greater than.
    Gt,
    /// At least.
    Ge,
}

#[doc(hidden)]
impl Comparison {
    /// The operator at the start of the text and its length, with equality spelled `==`.
    #[inline]
    pub fn scan(text: &str) -> Option<(usize, Self)> {
        match text.as_bytes() {
            [b'=', b'=', ..] => Some((2, Self::Eq)),
            [b'!', b'=', ..] => Some((2, Self::Ne)),
            [b'<', b'=', ..] => Some((2, Self::Le)),
            [b'>', b'=', ..] => Some((2, Self::Ge)),
            [b'<', ..] => Some((1, Self::Lt)),
            [b'>', ..] => Some((1, Self::Gt)),
            _ => None,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
        }
    }

    #[inline]
    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Eq | Self::Ne)
    }

    /// The result for two values that stand in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Eq => order.is_eq(),
            Self::Ne => order.is_ne(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
        }
    }

    /// The result for two values that have no order: orderings are false.
    #[inline]
    pub fn holds_unordered(self, equal: bool) -> bool {
        self == if equal { Self::Eq } else { Self::Ne }
    }

    /// The operator that says the same with the operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            same => same,
        }
    }
}

/// Orders an integer and a float by their exact values, which a cast would round.
#[inline]
pub fn int_with_float(int: i64, float: f64) -> Option<Ordering> {
    match (int as f64).partial_cmp(&float)? {
        Ordering::Equal => Some(i128::from(int).cmp(&(float as i128))),
        unequal => Some(unequal),
    }
}

/// Whether two JSON values are the same, with numbers compared by value.
pub fn same_json(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_json(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same_json(a, b)))
        }
        _ => match (a.view(), b.view()) {
            (View::Int(int), View::Float(float)) | (View::Float(float), View::Int(int)) => {
                int_with_float(int, float) == Some(Ordering::Equal)
            }
            (View::Float(a), View::Float(b)) => a == b,
            _ => a == b,
        },
    }
}
