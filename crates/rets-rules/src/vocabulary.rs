//! The words of the language. Precedence is written here, for the parser, the printer and the formatter.

use serde::{Deserialize, Serialize};
use tercet_core::{Namespace, compare::Comparison};
use tercet_syntax::Operator;

pub(crate) const RETS: Namespace = Namespace("rets");

pub(crate) const OR: &Operator = &Operator::infix(1, &[".OR."], ());
pub(crate) const AND: &Operator = &Operator::infix(2, &[".AND."], ());
pub(crate) const NOT: &Operator = &Operator::prefix(3, &[".NOT."], ());
pub(crate) const EQ: &Operator<Comparison> = &Operator::test(4, &["="], Comparison::Eq);
pub(crate) const NE: &Operator<Comparison> = &Operator::test(4, &["!="], Comparison::Ne);
pub(crate) const GE: &Operator<Comparison> = &Operator::test(5, &[">="], Comparison::Ge);
pub(crate) const LE: &Operator<Comparison> = &Operator::test(5, &["<="], Comparison::Le);
pub(crate) const LT: &Operator<Comparison> = &Operator::test(5, &["<"], Comparison::Lt).not_before(b"=");
pub(crate) const GT: &Operator<Comparison> = &Operator::test(5, &[">"], Comparison::Gt).not_before(b"=");
pub(crate) const CONTAINS: &Operator<Membership> = &Operator::test(6, &[".CONTAINS."], Membership::Contains);
pub(crate) const IN: &Operator<Membership> = &Operator::test(6, &[".IN."], Membership::In);
pub(crate) const PLUS: &Operator<Arithmetic> = &Operator::infix(7, &["+"], Arithmetic::Add);
pub(crate) const MINUS: &Operator<Arithmetic> = &Operator::infix(7, &["-"], Arithmetic::Subtract);
pub(crate) const CONCAT: &Operator<Arithmetic> = &Operator::infix(7, &["||", "|"], Arithmetic::Concat);
pub(crate) const MULTIPLY: &Operator<Arithmetic> = &Operator::infix(8, &["*"], Arithmetic::Multiply);
pub(crate) const DIVIDE: &Operator<Arithmetic> =
    &Operator::infix(8, &["/"], Arithmetic::Divide).not_before(b"/*");
pub(crate) const MODULUS: &Operator<Arithmetic> = &Operator::infix(8, &["%", ".MOD."], Arithmetic::Modulus);

pub(crate) const OPERATORS: &[Operator] = &[
    OR.plain(),
    AND.plain(),
    NOT.plain(),
    EQ.plain(),
    NE.plain(),
    GE.plain(),
    LE.plain(),
    LT.plain(),
    GT.plain(),
    CONTAINS.plain(),
    IN.plain(),
    PLUS.plain(),
    MINUS.plain(),
    CONCAT.plain(),
    MULTIPLY.plain(),
    DIVIDE.plain(),
    MODULUS.plain(),
];

/// What cannot name a variable between its dots, in any letter case.
pub(crate) const RESERVED: [&str; 10] =
    ["AND", "OR", "NOT", "IN", "CONTAINS", "MOD", "TRUE", "FALSE", "EMPTY", "NULL"];

/// The built-in variables, without their dots.
pub(crate) const VARIABLES: [&str; 5] = ["ENTRY", "OLDVALUE", "NOW", "TODAY", "UPDATEACTION"];

/// What a backslash escapes in a string.
pub(crate) const ESCAPABLE: &[char] = &['\\', '\'', '"'];

pub(crate) fn comparison_operator(comparison: Comparison) -> &'static Operator<Comparison> {
    [NE, GE, LE, LT, GT].into_iter().find(|operator| operator.meaning == comparison).unwrap_or(EQ)
}

/// The operators that look into a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Membership {
    /// `.IN.`
    In,
    /// `.CONTAINS.`
    Contains,
}

/// The operators that compute a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `||` or `|`
    Concat,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%` or `.MOD.`
    Modulus,
}

impl Membership {
    pub(crate) fn operator(self) -> &'static Operator<Self> {
        match self {
            Self::In => IN,
            Self::Contains => CONTAINS,
        }
    }
}

impl Arithmetic {
    pub(crate) fn operator(self) -> &'static Operator<Self> {
        match self {
            Self::Add => PLUS,
            Self::Subtract => MINUS,
            Self::Concat => CONCAT,
            Self::Multiply => MULTIPLY,
            Self::Divide => DIVIDE,
            Self::Modulus => MODULUS,
        }
    }
}
