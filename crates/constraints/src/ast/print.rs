//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_syntax::{scan::single_quoted, text::joined};

use crate::{
    Profile,
    ast::{Expr, ExprKind, Literal, Path, Segment, Tail},
    vocabulary::ESCAPABLE,
};

/// A part of a tree does not know its profile, and prints in `extended`.
impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Source { kind: self, profile: Profile::Extended }.fmt(f)
    }
}

/// An expression in a profile, which decides whether a backslash in a string needs another.
pub(crate) struct Source<'t> {
    kind: &'t ExprKind,
    profile: Profile,
}

impl<'t> Source<'t> {
    pub(crate) fn new(kind: &'t ExprKind, profile: Profile) -> Self {
        Self { kind, profile }
    }

    fn of(&self, expr: &'t Expr) -> Self {
        Self { kind: &expr.kind, profile: self.profile }
    }

    fn all(&self, exprs: &'t [Expr], separator: &'t str) -> impl Display {
        joined(exprs.iter().map(|expr| self.of(expr)), separator)
    }

    fn path(&self, f: &mut Formatter<'_>, path: &'t Path) -> fmt::Result {
        write!(f, "{}{}", path.head, joined(&path.segments, ""))?;
        match path.tail.as_ref().map(|tail| &tail.value) {
            None => Ok(()),
            Some(Tail::Length) => f.write_str(".length"),
            Some(Tail::Every { variable, body }) => write!(f, ".every({variable} => {})", self.of(body)),
        }
    }
}

impl Display for Source<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.kind {
            ExprKind::Implies(operands) => self.all(operands, " => ").fmt(f),
            ExprKind::Or(operands) => self.all(operands, " || ").fmt(f),
            ExprKind::And(operands) => self.all(operands, " && ").fmt(f),
            ExprKind::Compare(it) => {
                write!(f, "{} {} {}", self.of(&it.left), it.operator.value.symbol(), self.of(&it.right))
            }
            ExprKind::Not(operand) => write!(f, "!{}", self.of(operand)),
            ExprKind::Group(inner) => write!(f, "({})", self.of(inner)),
            ExprKind::Array(items) => write!(f, "[{}]", self.all(items, ", ")),
            ExprKind::Call(call) => write!(f, "{}({})", call.name, self.all(&call.arguments, ", ")),
            ExprKind::Path(path) => self.path(f, path),
            ExprKind::Record => f.write_str("."),
            ExprKind::Literal(Literal::Null) => f.write_str("null"),
            ExprKind::Literal(Literal::Boolean(value)) => value.fmt(f),
            ExprKind::Literal(Literal::Number(written)) => f.write_str(written),
            ExprKind::Literal(Literal::String(text)) if self.profile == Profile::Strict => {
                write!(f, "'{text}'")
            }
            ExprKind::Literal(Literal::String(text)) => f.write_str(&single_quoted(text, ESCAPABLE)),
        }
    }
}

impl Display for Segment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => write!(f, ".{key}"),
            Self::Index(index) => write!(f, "[{index}]"),
        }
    }
}
