//! Going through a tree.

use super::nodes::{Expr, ExprKind, Kind};

impl Kind for ExprKind {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Or(operands) | Self::And(operands) => operands.iter().collect(),
            Self::Not(operand) => vec![operand],
            Self::Compare { .. } | Self::In { .. } => Vec::new(),
        }
    }

    fn children_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Or(operands) | Self::And(operands) => operands.iter_mut().collect(),
            Self::Not(operand) => vec![operand],
            Self::Compare { .. } | Self::In { .. } => Vec::new(),
        }
    }
}
