//! Building every kind of node, for [`Tree::from_root`](crate::Tree::from_root).
//!
//! ```
//! use constraints::{Profile, Tree, ast::{Comparison, build}};
//!
//! let paid = build::compare(build::field("s.amount"), Comparison::Eq, build::literal(0));
//! let root = build::every("splits", [], "s", build::not(paid));
//! assert_eq!(Tree::from_root(root, Profile::Strict)?.to_string(), "splits.every(s => !(s.amount == 0))");
//! # Ok::<(), constraints::Diagnostic>(())
//! ```

use tercet_syntax::built_of;

use super::nodes::{Binary, Call, Comparison, Expr, ExprKind, Literal, Path, Segment, Spanned, Tail};

/// `premise => conclusion`
pub fn implies(premise: Expr, conclusion: Expr) -> Expr {
    Expr::new(ExprKind::Implies(vec![premise, conclusion]))
}

/// `a || b || …`. One operand stands alone, and none is no tree.
pub fn or(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::Or)
}

/// `a && b && …`. One operand stands alone, and none is no tree.
pub fn and(operands: impl IntoIterator<Item = Expr>) -> Expr {
    built_of(operands, ExprKind::And)
}

/// `a == b`, `a < b` and the like.
pub fn compare(left: Expr, operator: Comparison, right: Expr) -> Expr {
    Expr::new(ExprKind::Compare(Box::new(Binary { left, operator: Spanned::new(operator), right })))
}

/// `!a`
pub fn not(operand: Expr) -> Expr {
    Expr::new(ExprKind::Not(Box::new(operand)))
}

/// `(a)`. The brackets that precedence needs come by themselves.
pub fn group(inner: Expr) -> Expr {
    Expr::new(ExprKind::Group(Box::new(inner)))
}

/// `[a, b]`, whose items are paths and literals.
pub fn array(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::new(ExprKind::Array(items.into_iter().collect()))
}

/// A value that is written out. The language has no negative numbers.
pub fn literal(value: impl Into<Literal>) -> Expr {
    Expr::new(ExprKind::Literal(value.into()))
}

/// `f(a, b)`
pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    let call = Call { name: Spanned::new(name.to_owned()), arguments: arguments.into_iter().collect() };
    Expr::new(ExprKind::Call(Box::new(call)))
}

/// `.`, the whole record as an argument.
pub fn record() -> Expr {
    Expr::new(ExprKind::Record)
}

/// The path with a dotted name, such as `payer.id`.
pub fn field(name: &str) -> Expr {
    path(name, [])
}

/// A dotted name and further steps, as in `steps[0].amount`.
pub fn path(name: &str, steps: impl IntoIterator<Item = Segment>) -> Expr {
    ending_in(None, name, steps)
}

/// The same, with `.length` after it.
pub fn length(name: &str, steps: impl IntoIterator<Item = Segment>) -> Expr {
    ending_in(Some(Tail::Length), name, steps)
}

/// The same, with `.every(variable => body)` after it.
pub fn every(name: &str, steps: impl IntoIterator<Item = Segment>, variable: &str, body: Expr) -> Expr {
    ending_in(Some(Tail::Every { variable: Spanned::new(variable.to_owned()), body }), name, steps)
}

fn ending_in(tail: Option<Tail>, name: &str, steps: impl IntoIterator<Item = Segment>) -> Expr {
    let head = name.split_once('.').map_or(name, |(head, _)| head);
    let keys = name.split('.').skip(1).map(|key| Segment::Key(key.to_owned()));
    let segments = keys.chain(steps).map(Spanned::new).collect();
    let path = Path { head: Spanned::new(head.to_owned()), segments, tail: tail.map(Spanned::new) };
    Expr::new(ExprKind::Path(Box::new(path)))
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
