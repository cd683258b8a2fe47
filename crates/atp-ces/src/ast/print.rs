//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_syntax::text::joined;

use crate::ast::{ExprKind, FieldRef, Literal, Operand};

impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Or(operands) => joined(operands, " OR ").fmt(f),
            Self::And(operands) => joined(operands, " AND ").fmt(f),
            Self::Not(operand) => write!(f, "NOT {operand}"),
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
