//! Going through a tree.

use super::nodes::{Expr, ExprKind, Kind, Spanned, Tail};

impl Kind for ExprKind {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Implies(operands) | Self::Or(operands) | Self::And(operands) | Self::Array(operands) => {
                operands.iter().collect()
            }
            Self::Compare(binary) => vec![&binary.left, &binary.right],
            Self::Not(inner) | Self::Group(inner) => vec![inner],
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Path(path) => match &path.tail {
                Some(Spanned { value: Tail::Every { body, .. }, .. }) => vec![body],
                _ => Vec::new(),
            },
            Self::Literal(_) | Self::Record => Vec::new(),
        }
    }

    fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Implies(operands) | Self::Or(operands) | Self::And(operands) | Self::Array(operands) => {
                operands.iter_mut().collect()
            }
            Self::Compare(binary) => vec![&mut binary.left, &mut binary.right],
            Self::Not(inner) | Self::Group(inner) => vec![inner],
            Self::Call(call) => call.arguments.iter_mut().collect(),
            Self::Path(path) => match &mut path.tail {
                Some(Spanned { value: Tail::Every { body, .. }, .. }) => vec![body],
                _ => Vec::new(),
            },
            Self::Literal(_) | Self::Record => Vec::new(),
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
