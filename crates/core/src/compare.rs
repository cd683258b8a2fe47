//! The six comparison operators, which every dialect has.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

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

impl Comparison {
    /// How most languages write it, with `==` for equality.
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

    /// Whether it is none of the two about equality.
    #[inline]
    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Eq | Self::Ne)
    }

    /// The result for two values that stand in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        // A bit for each of less, equal and greater, since a jump here would be mispredicted.
        let accepted: u8 = match self {
            Self::Lt => 0b001,
            Self::Eq => 0b010,
            Self::Le => 0b011,
            Self::Gt => 0b100,
            Self::Ne => 0b101,
            Self::Ge => 0b110,
        };
        accepted >> (order as i8 + 1) & 1 == 1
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

/// `==`, without a call to `memcmp` for the short strings that keys and codes are.
#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            17.. => a == b,
            8.. => a.first_chunk::<8>() == b.first_chunk() && a.last_chunk::<8>() == b.last_chunk(),
            4.. => a.first_chunk::<4>() == b.first_chunk() && a.last_chunk::<4>() == b.last_chunk(),
            _ => a.first() == b.first() && a.get(1) == b.get(1) && a.last() == b.last(),
        }
}

/// The same for text.
#[inline(always)]
pub fn same_text(a: &str, b: &str) -> bool {
    same_bytes(a.as_bytes(), b.as_bytes())
}
