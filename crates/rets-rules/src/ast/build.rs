//! Building every kind of node, for [`Tree::from_root`](crate::Tree::from_root).
//!
//! ```
//! use rets_rules::{Profile, Tree, ast::{Comparison, build}};
//!
//! let large = build::compare(build::field("Beds"), Comparison::Gt, build::literal(4));
//! let root = build::and([large, build::or([build::field("PoolYN"), build::field("SpaYN")])]);
//! assert_eq!(Tree::from_root(root, Profile::Strict)?.to_string(), "Beds > 4 .AND. (PoolYN .OR. SpaYN)");
//! # Ok::<(), rets_rules::Diagnostic>(())
//! ```

use tercet_syntax::built_of;

use super::nodes::{
    Arithmetic, Binary, Call, Chain, Comparison, Expr, ExprKind, Literal, Membership, Spanned,
};

/// `a .OR. b .OR. …`. One operand stands alone, and none is no tree.
pub fn or(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::Or)
}

/// `a .AND. b .AND. …`. One operand stands alone, and none is no tree.
pub fn and(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::And)
}

/// `.NOT. a`
pub fn not(operand: Expr) -> Expr {
    Expr::new(ExprKind::Not(Box::new(operand)))
}

/// `a = b`, `a < b` and the like.
pub fn compare(left: Expr, operator: Comparison, right: Expr) -> Expr {
    Expr::new(ExprKind::Compare(Box::new(Binary { left, operator: Spanned::new(operator), right })))
}

/// `a .IN. b` or `a .CONTAINS. b`
pub fn member(left: Expr, operator: Membership, right: Expr) -> Expr {
    Expr::new(ExprKind::Member(Box::new(Binary { left, operator: Spanned::new(operator), right })))
}

/// `a + b`, `a || b` and the like.
pub fn arithmetic(left: Expr, operator: Arithmetic, right: Expr) -> Expr {
    Expr::new(ExprKind::Arithmetic(Box::new(Chain {
        first: left,
        rest: vec![(Spanned::new(operator), right)],
    })))
}

/// `F(a, b)`
pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    let call = Call { name: Spanned::new(name.to_owned()), arguments: arguments.into_iter().collect() };
    Expr::new(ExprKind::Call(Box::new(call)))
}

/// `(a)`. The brackets that precedence needs come by themselves, except after `.IN.`, where they make a list.
pub fn group(inner: Expr) -> Expr {
    Expr::new(ExprKind::Group(Box::new(inner)))
}

/// `(a, b)`. A list of one is written `LIST(a)`, which `strict` lacks: there, use [`group`].
pub fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::new(ExprKind::List(items.into_iter().collect()))
}

/// `F`
pub fn field(name: &str) -> Expr {
    Expr::new(ExprKind::Field(Spanned::new(name.to_owned())))
}

/// `LAST F`
pub fn last(name: &str) -> Expr {
    Expr::new(ExprKind::Last(Spanned::new(name.to_owned())))
}

/// `.NAME.`, given without its dots.
pub fn variable(name: &str) -> Expr {
    Expr::new(ExprKind::Variable(name.to_owned()))
}

/// A value that is written out.
pub fn literal(value: impl Into<Literal>) -> Expr {
    Expr::new(ExprKind::Literal(value.into()))
}

/// The empty expression.
pub fn nothing() -> Expr {
    Expr::new(ExprKind::Nothing)
}

impl From<&str> for Literal {
    fn from(value: &str) -> Self {
        Self::Char(value.to_owned())
    }
}

impl From<bool> for Literal {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<i64> for Literal {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<f64> for Literal {
    fn from(value: f64) -> Self {
        Self::Float(if value.fract() == 0.0 { format!("{value:.1}") } else { value.to_string() })
    }
}
