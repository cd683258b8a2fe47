//! The words of the language. Precedence is written here, for the parser, the printer and the formatter.

use tercet_core::{Namespace, compare::Comparison};
use tercet_syntax::Operator;

pub(crate) const CONSTRAINTS: Namespace = Namespace("constraints");

pub(crate) const ARROW: &Operator = &Operator::infix(1, &["=>"], ());
pub(crate) const OR: &Operator = &Operator::infix(2, &["||"], ());
pub(crate) const AND: &Operator = &Operator::infix(3, &["&&"], ());
pub(crate) const EQ: &Operator<Comparison> = &Operator::test(4, &["=="], Comparison::Eq);
pub(crate) const NE: &Operator<Comparison> = &Operator::test(4, &["!="], Comparison::Ne);
pub(crate) const LE: &Operator<Comparison> = &Operator::test(4, &["<="], Comparison::Le);
pub(crate) const GE: &Operator<Comparison> = &Operator::test(4, &[">="], Comparison::Ge);
pub(crate) const LT: &Operator<Comparison> = &Operator::test(4, &["<"], Comparison::Lt).not_before(b"=");
pub(crate) const GT: &Operator<Comparison> = &Operator::test(4, &[">"], Comparison::Gt).not_before(b"=");
pub(crate) const NOT: &Operator = &Operator::prefix(5, &["!"], ()).not_before(b"=");

pub(crate) const OPERATORS: &[Operator] = &[
    ARROW.plain(),
    OR.plain(),
    AND.plain(),
    EQ.plain(),
    NE.plain(),
    LE.plain(),
    GE.plain(),
    LT.plain(),
    GT.plain(),
    NOT.plain(),
];

/// The words that cannot start a path.
pub(crate) const CONSTANTS: &[&str] = &["null", "true", "false"];

/// The words that end a path after a dot.
pub(crate) const TAILS: &[&str] = &["length", "every"];

/// The functions of the published grammar.
pub(crate) const PUBLISHED: [&str; 6] =
    ["bigint_sum", "bigint_gt", "bigint_gte", "changed", "previous", "delta"];

/// What a backslash escapes in a string, in the `extended` profile.
pub(crate) const ESCAPABLE: &[char] = &['\\', '\''];

/// The key under which a record carries its previous state.
pub(crate) const PREVIOUS: &str = "_previous";
