//! The kinds of node.

use serde::{Deserialize, Serialize};

pub use tercet_core::{Kind, Node, Spanned, compare::Comparison};

pub use crate::vocabulary::{Arithmetic, Membership};

/// An expression, or a part of one.
pub type Expr = Node<ExprKind>;

/// The kinds of expression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
// With a tag of a whole word, a node is moved in words and not byte by byte.
#[repr(u64)]
pub enum ExprKind {
    /// `a .OR. b .OR. …`
    Or(Vec<Expr>),
    /// `a .AND. b .AND. …`
    And(Vec<Expr>),
    /// `.NOT. a`
    Not(Box<Expr>),
    /// `a = b`, `a < b` and the like.
    Compare(Box<Binary<Comparison>>),
    /// `a .IN. b` or `a .CONTAINS. b`
    Member(Box<Binary<Membership>>),
    /// `a + b - c` or `a * b / c`: operators of one precedence, applied from the left.
    Arithmetic(Box<Chain>),
    /// `F(a, b)`
    Call(Box<Call>),
    /// `(a)`
    Group(Box<Expr>),
    /// `()` or `(a, b)`
    List(Vec<Expr>),
    /// `F` or `[F]`
    Field(Spanned<String>),
    /// `LAST F` or `[LAST F]`
    Last(Spanned<String>),
    /// `.NAME.`, without its dots.
    Variable(String),
    /// A value that is written out.
    Literal(Literal),
    /// No text but blanks and comments, which gives EMPTY.
    Nothing,
}

/// An operator that does not chain, with its operands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Binary<O> {
    /// The left side.
    pub left: Expr,
    /// The operator.
    pub operator: Spanned<O>,
    /// The right side.
    pub right: Expr,
}

/// A flat run of operators of one precedence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Chain {
    /// The leftmost operand.
    pub first: Expr,
    /// Each operator, with the operand on its right.
    pub rest: Vec<(Spanned<Arithmetic>, Expr)>,
}

/// A call of a function, which need not exist.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub name: Spanned<String>,
    /// Its arguments.
    pub arguments: Vec<Expr>,
}

/// A value that is written out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[repr(u64)]
pub enum Literal {
    /// `.EMPTY.`, `.NULL.` or `NULL`
    Empty,
    /// `.TRUE.` or `.FALSE.`
    Boolean(bool),
    /// A whole number.
    Int(i64),
    /// A number with a fraction, as it is written.
    Float(String),
    /// A string, with its escapes resolved.
    Char(String),
    /// A date, a time of day or a timestamp, as it is written but without any `#`.
    Time(String),
}
