//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_syntax::{operand, text::joined};

use super::nodes::{Expr, ExprKind, FieldRef, Literal, Operand};
use crate::vocabulary::{AND, IN, NOT, OR};

impl ExprKind {
    fn precedence(&self) -> u8 {
        match self {
            Self::Or(_) => OR.precedence,
            Self::And(_) => AND.precedence,
            Self::Not(_) => NOT.precedence,
            Self::Compare { .. } | Self::In { .. } => IN.precedence,
        }
    }
}

/// The language has no parentheses. A node that needs them gets them all the same, and so does not parse.
impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let inner = |expr| operand::<&Expr>(expr, expr.kind.precedence(), self.precedence());
        match self {
            Self::Or(operands) => joined(operands.iter().map(inner), " OR ").fmt(f),
            Self::And(operands) => joined(operands.iter().map(inner), " AND ").fmt(f),
            Self::Not(operand) => write!(f, "NOT {}", inner(operand)),
            Self::Compare { field, operator, operand } => {
                write!(f, "{field} {} {operand}", operator.value.symbol())
            }
            Self::In { field, items } => write!(f, "{field} IN [{}]", joined(items, ", ")),
        }
    }
}

impl Display for FieldRef {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        joined(&self.segments, ".").fmt(f)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(literal) => literal.fmt(f),
            Self::Field(field) => field.fmt(f),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::String(text) => write!(f, "\"{text}\""),
            Self::Number(written) | Self::Enum(written) => f.write_str(written),
            Self::Boolean(value) => value.fmt(f),
        }
    }
}
