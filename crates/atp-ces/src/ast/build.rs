//! Building every kind of node, for [`Tree::from_root`](crate::Tree::from_root).
//!
//! ```
//! use atp_ces::{Profile, Tree, ast::{Comparison, build}};
//!
//! let tall = build::compare("collection.participant.height_cm", Comparison::Ge, 150);
//! let root = build::and([tall, build::is_in("collection.season", ["winter", "spring"])]);
//! let tree = Tree::from_root(root, Profile::Strict)?;
//! assert_eq!(tree.to_string(), r#"collection.participant.height_cm >= 150 AND collection.season IN ["winter", "spring"]"#);
//! # Ok::<(), atp_ces::Diagnostic>(())
//! ```

use tercet_core::Span;
use tercet_syntax::built_of;

use super::nodes::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand, Spanned};

/// `a OR b OR …`. One operand stands alone, and none is no tree.
pub fn or(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::Or)
}

/// `a AND b AND …`. One operand stands alone, and none is no tree.
pub fn and(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::And)
}

/// `NOT a`
pub fn not(operand: Expr) -> Expr {
    Expr::new(ExprKind::Not(Box::new(operand)))
}

/// `left >= 150`, where the field is a dotted name.
pub fn compare(left: &str, operator: Comparison, literal: impl Into<Literal>) -> Expr {
    let operand = Operand::Literal(Spanned::new(literal.into()));
    Expr::new(ExprKind::Compare { field: field(left), operator: Spanned::new(operator), operand })
}

/// `left >= right`, which only the `extended` profile can write.
pub fn compare_fields(left: &str, operator: Comparison, right: &str) -> Expr {
    let operand = Operand::Field(field(right));
    Expr::new(ExprKind::Compare { field: field(left), operator: Spanned::new(operator), operand })
}

/// `left IN [A, B]`
pub fn is_in(left: &str, items: impl IntoIterator<Item: Into<Literal>>) -> Expr {
    let items = items.into_iter().map(|item| Spanned::new(item.into())).collect();
    Expr::new(ExprKind::In { field: field(left), items })
}

/// The field with a dotted name.
pub fn field(name: &str) -> FieldRef {
    FieldRef {
        span: Span::EMPTY,
        segments: name.split('.').map(|key| Spanned::new(key.to_owned())).collect(),
    }
}

impl From<&str> for Literal {
    fn from(value: &str) -> Self {
        Self::String(value.to_owned())
    }
}

impl From<bool> for Literal {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<i64> for Literal {
    fn from(value: i64) -> Self {
        Self::Number(value.to_string())
    }
}

impl From<f64> for Literal {
    fn from(value: f64) -> Self {
        Self::Number(value.to_string())
    }
}
