//! Going through a tree.

use super::nodes::{Expr, ExprKind, Kind};

impl Kind for ExprKind {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Or(operands) | Self::And(operands) | Self::List(operands) => operands.iter().collect(),
            Self::Not(inner) | Self::Group(inner) => vec![inner],
            Self::Compare(binary) => vec![&binary.left, &binary.right],
            Self::Member(binary) => vec![&binary.left, &binary.right],
            Self::Arithmetic(chain) => {
                [&chain.first].into_iter().chain(chain.rest.iter().map(|(_, operand)| operand)).collect()
            }
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Field(_) | Self::Last(_) | Self::Variable(_) | Self::Literal(_) | Self::Nothing => {
                Vec::new()
            }
        }
    }

    fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Or(operands) | Self::And(operands) | Self::List(operands) => operands.iter_mut().collect(),
            Self::Not(inner) | Self::Group(inner) => vec![inner],
            Self::Compare(binary) => vec![&mut binary.left, &mut binary.right],
            Self::Member(binary) => vec![&mut binary.left, &mut binary.right],
            Self::Arithmetic(chain) => [&mut chain.first]
                .into_iter()
                .chain(chain.rest.iter_mut().map(|(_, operand)| operand))
                .collect(),
            Self::Call(call) => call.arguments.iter_mut().collect(),
            Self::Field(_) | Self::Last(_) | Self::Variable(_) | Self::Literal(_) | Self::Nothing => {
                Vec::new()
            }
        }
    }
}

/// What stands inside any parentheses around an expression.
pub(crate) fn ungrouped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Group(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
