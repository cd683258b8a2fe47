//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_syntax::{scan::single_quoted, text::joined};

use crate::{
    ast::{Binary, Call, Chain, ExprKind, Literal},
    vocabulary::{ESCAPABLE, comparison_operator},
};

impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Or(operands) => joined(operands, " .OR. ").fmt(f),
            Self::And(operands) => joined(operands, " .AND. ").fmt(f),
            Self::Not(operand) => write!(f, ".NOT. {operand}"),
            Self::Compare(binary) => infix(f, binary, comparison_operator(binary.operator.value).spelling()),
            Self::Member(binary) => infix(f, binary, binary.operator.value.operator().spelling()),
            Self::Arithmetic(chain) => chain.fmt(f),
            Self::Call(call) => call.fmt(f),
            Self::Group(inner) => write!(f, "({inner})"),
            Self::List(items) => write!(f, "({})", joined(items, ", ")),
            Self::Field(name) if name.value == "NULL" => f.write_str("[NULL]"),
            Self::Field(name) => name.fmt(f),
            Self::Last(name) => write!(f, "LAST {name}"),
            Self::Variable(name) => write!(f, ".{name}."),
            Self::Literal(literal) => literal.fmt(f),
            Self::Nothing => Ok(()),
        }
    }
}

fn infix<O>(f: &mut Formatter<'_>, binary: &Binary<O>, symbol: &str) -> fmt::Result {
    write!(f, "{} {symbol} {}", binary.left, binary.right)
}

impl Display for Chain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.first.fmt(f)?;
        self.rest.iter().try_for_each(|(operator, operand)| {
            write!(f, " {} {operand}", operator.value.operator().spelling())
        })
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name, joined(&self.arguments, ", "))
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str(".EMPTY."),
            Self::Boolean(value) => f.write_str(if *value { ".TRUE." } else { ".FALSE." }),
            Self::Int(value) => value.fmt(f),
            Self::Float(written) => f.write_str(written),
            Self::Char(text) => f.write_str(&single_quoted(text, ESCAPABLE)),
            Self::Time(written) => write!(f, "#{written}#"),
        }
    }
}
