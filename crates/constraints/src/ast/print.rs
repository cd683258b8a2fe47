//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_core::stack::with_stack;
use tercet_syntax::{ATOM, operand, scan::single_quoted, text::joined};

use super::nodes::{Expr, ExprKind, Literal, Path, Segment, Tail};
use crate::{
    Profile,
    vocabulary::{AND, ARROW, EQ, ESCAPABLE, NOT, OR},
};

impl ExprKind {
    fn precedence(&self) -> u8 {
        match self {
            Self::Implies(_) => ARROW.precedence,
            Self::Or(_) => OR.precedence,
            Self::And(_) => AND.precedence,
            Self::Compare(_) => EQ.precedence,
            Self::Not(_) => NOT.precedence,
            _ => ATOM,
        }
    }
}

/// A part of a tree does not know its profile, and prints in `extended`.
impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printed::new(self, Profile::Extended).fmt(f)
    }
}

/// An expression in a profile, which decides whether a backslash in a string needs another.
pub(crate) struct Printed<'t> {
    kind: &'t ExprKind,
    profile: Profile,
}

impl<'t> Printed<'t> {
    pub(crate) fn new(kind: &'t ExprKind, profile: Profile) -> Self {
        Self { kind, profile }
    }

    /// An operand in a place that takes this precedence or a higher one.
    fn at_least(&self, least: u8, expr: &'t Expr) -> impl Display + use<'t> {
        operand(Self::new(&expr.kind, self.profile), expr.kind.precedence(), least)
    }

    fn all(&self, least: u8, exprs: &'t [Expr], separator: &'t str) -> impl Display {
        joined(exprs.iter().map(move |expr| self.at_least(least, expr)), separator)
    }

    fn path(&self, f: &mut Formatter<'_>, path: &'t Path) -> fmt::Result {
        write!(f, "{}{}", path.head, joined(&path.segments, ""))?;
        match path.tail.as_ref().map(|tail| &tail.value) {
            None => Ok(()),
            Some(Tail::Length) => f.write_str(".length"),
            Some(Tail::Every { variable, body }) => {
                write!(f, ".every({variable} => {})", self.at_least(0, body))
            }
        }
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let own = self.kind.precedence();
        match self.kind {
            ExprKind::Implies(operands) => self.all(own + 1, operands, " => ").fmt(f),
            ExprKind::Or(operands) => self.all(own, operands, " || ").fmt(f),
            ExprKind::And(operands) => self.all(own, operands, " && ").fmt(f),
            ExprKind::Compare(binary) => {
                let [left, right] = [&binary.left, &binary.right].map(|side| self.at_least(own + 1, side));
                write!(f, "{left} {} {right}", binary.operator.value.symbol())
            }
            ExprKind::Not(operand) => write!(f, "!{}", self.at_least(own, operand)),
            ExprKind::Group(inner) => write!(f, "({})", self.at_least(0, inner)),
            ExprKind::Array(items) => write!(f, "[{}]", self.all(0, items, ", ")),
            ExprKind::Call(call) => {
                let least = if call.name.value == "bigint_sum" { ATOM } else { 0 };
                write!(f, "{}({})", call.name, self.all(least, &call.arguments, ", "))
            }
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

impl Display for Printed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        with_stack(|| self.write(f))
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
