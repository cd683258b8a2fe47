//! From a tree to canonical source.

use std::fmt::{self, Display, Formatter};

use tercet_syntax::{ATOM, Operator, operand, scan::single_quoted, text::joined};

use super::nodes::{Binary, Call, Chain, Expr, ExprKind, Literal, Membership};
use crate::vocabulary::{AND, ESCAPABLE, NOT, OR, comparison_operator};

impl ExprKind {
    fn precedence(&self) -> u8 {
        match self {
            Self::Or(_) => OR.precedence,
            Self::And(_) => AND.precedence,
            Self::Not(_) => NOT.precedence,
            Self::Compare(binary) => comparison_operator(binary.operator.value).precedence,
            Self::Member(binary) => binary.operator.value.operator().precedence,
            Self::Arithmetic(chain) => {
                chain.rest.last().map_or(0, |(last, _)| last.value.operator().precedence)
            }
            _ => ATOM,
        }
    }
}

/// An operand in a place that takes this precedence or a higher one.
fn at_least(least: u8, expr: &Expr) -> impl Display {
    operand(expr, expr.kind.precedence(), least)
}

impl Display for ExprKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let inner = |expr| at_least(self.precedence(), expr);
        match self {
            Self::Or(operands) => joined(operands.iter().map(inner), " .OR. ").fmt(f),
            Self::And(operands) => joined(operands.iter().map(inner), " .AND. ").fmt(f),
            Self::Not(operand) => write!(f, ".NOT. {}", inner(operand)),
            Self::Compare(binary) => test(f, binary, comparison_operator(binary.operator.value)),
            // Spark's functions have no `LIST`, and after `.IN.` a group is a list of one.
            Self::Member(binary)
                if let (Membership::In, Self::List(items)) = (binary.operator.value, &binary.right.kind)
                    && let [only @ Expr { kind: Self::Literal(_), .. }] = items.as_slice() =>
            {
                write!(f, "{} .IN. ({only})", at_least(self.precedence() + 1, &binary.left))
            }
            Self::Member(binary) => test(f, binary, binary.operator.value.operator()),
            Self::Arithmetic(chain) => chain.fmt(f),
            Self::Call(call) => call.fmt(f),
            Self::Group(inner) => write!(f, "({inner})"),
            Self::List(items) if items.len() == 1 => write!(f, "LIST({})", joined(items, "")),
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

fn test<O: Copy>(f: &mut Formatter<'_>, binary: &Binary<O>, operator: &Operator<O>) -> fmt::Result {
    let [left, right] = [&binary.left, &binary.right].map(|side| at_least(operator.precedence + 1, side));
    write!(f, "{left} {} {right}", operator.spelling())
}

impl Display for Chain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Operators are applied from the left, so all that comes before one that binds more tightly is a group.
        let levels: Vec<u8> = self.rest.iter().map(|(link, _)| link.value.operator().precedence).collect();
        let groups = levels.array_windows().filter(|[before, after]| after > before).count();
        let mut level = levels.first().copied().unwrap_or(0);
        write!(f, "{}{}", "(".repeat(groups), at_least(level, &self.first))?;
        for (link, right) in &self.rest {
            let operator = link.value.operator();
            let close = if operator.precedence > level { ")" } else { "" };
            level = operator.precedence;
            write!(f, "{close} {} {}", operator.spelling(), at_least(level + 1, right))?;
        }
        Ok(())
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
