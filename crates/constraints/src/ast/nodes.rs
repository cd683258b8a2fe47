//! The kinds of node.

use serde::{Deserialize, Serialize};
use tercet_core::Span;

pub use tercet_core::{Kind, Node, Spanned, compare::Comparison};

/// An expression, or a part of one.
pub type Expr = Node<ExprKind>;

/// The kinds of expression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ExprKind {
    /// `a => b => …`, which groups to the right.
    Implies(Vec<Expr>),
    /// `a || b || …`
    Or(Vec<Expr>),
    /// `a && b && …`
    And(Vec<Expr>),
    /// `a == b`, `a < b` and the like.
    Compare(Box<Binary>),
    /// `!a`
    Not(Box<Expr>),
    /// `(a)`
    Group(Box<Expr>),
    /// `[a, b]`
    Array(Vec<Expr>),
    /// A value that is written out.
    Literal(Literal),
    /// `f(a, b)`
    Call(Box<Call>),
    /// `a.b[0]`, perhaps with `.length` or `.every(…)`.
    Path(Box<Path>),
    /// `.`, the whole record as an argument.
    Record,
}

/// A comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Binary {
    /// The left side.
    pub left: Expr,
    /// The operator.
    pub operator: Spanned<Comparison>,
    /// The right side.
    pub right: Expr,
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

/// A way into the record.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Path {
    /// A top-level field, or the variable of an `every`.
    pub head: Spanned<String>,
    /// The steps from there.
    pub segments: Vec<Spanned<Segment>>,
    /// What ends it, if anything.
    pub tail: Option<Spanned<Tail>>,
}

impl Path {
    /// Where it stands, less its tail.
    pub(crate) fn subject_span(&self) -> Span {
        self.segments.last().map_or(self.head.span, |last| self.head.span.to(last.span))
    }
}

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Segment {
    /// `.key`
    Key(String),
    /// `[0]`
    Index(u64),
}

/// The end of a path.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Tail {
    /// `.length`
    Length,
    /// `.every(variable => body)`
    #[non_exhaustive]
    Every {
        /// The name of each item in turn.
        variable: Spanned<String>,
        /// What must hold for each.
        body: Expr,
    },
}

/// A value that is written out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Literal {
    /// `null`
    Null,
    /// `true` or `false`
    Boolean(bool),
    /// A number, as it is written.
    Number(String),
    /// A string, with any escapes resolved.
    String(String),
}
