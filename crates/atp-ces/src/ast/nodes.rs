//! The kinds of node.

use serde::{Deserialize, Serialize};
use tercet_core::Span;

pub use tercet_core::{Kind, Node, Spanned, compare::Comparison};

/// A condition, or a part of one.
pub type Expr = Node<ExprKind>;

/// The kinds of condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ExprKind {
    /// `a OR b OR …`
    Or(Vec<Expr>),
    /// `a AND b AND …`
    And(Vec<Expr>),
    /// `NOT a`
    Not(Box<Expr>),
    /// `field >= 150`
    #[non_exhaustive]
    Compare {
        /// The left side.
        field: FieldRef,
        /// The operator.
        operator: Spanned<Comparison>,
        /// The right side.
        operand: Operand,
    },
    /// `field IN [A, B]`
    #[non_exhaustive]
    In {
        /// The left side.
        field: FieldRef,
        /// The items of the list.
        items: Vec<Spanned<Literal>>,
    },
}

/// A dotted name, such as `collection.participant.age_band`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FieldRef {
    /// The whole name.
    pub span: Span,
    /// The names between the dots.
    pub segments: Vec<Spanned<String>>,
}

impl FieldRef {
    pub(crate) fn names(&self) -> Vec<&str> {
        self.segments.iter().map(|segment| segment.value.as_str()).collect()
    }
}

/// The right side of a comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Operand {
    /// A literal.
    Literal(Spanned<Literal>),
    /// Another field, in the `extended` profile.
    Field(FieldRef),
}

impl Operand {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Literal(literal) => literal.span,
            Self::Field(field) => field.span,
        }
    }
}

/// A value that is written out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Literal {
    /// The text between double quotes.
    String(String),
    /// A number, as it is written.
    Number(String),
    /// `true` or `false`.
    Boolean(bool),
    /// A bare name, which stands for the string of that name.
    Enum(String),
}
