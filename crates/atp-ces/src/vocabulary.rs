//! The words of the language. Precedence is written here, for the parser, the printer and the formatter.

use tercet_core::{Namespace, compare::Comparison};
use tercet_syntax::{Expected, Operator};

pub(crate) const ATP: Namespace = Namespace("atp");

pub(crate) const OR: &Operator = &Operator::infix(1, &["OR"], ()).expected_as(Expected::Token("OR"));
pub(crate) const AND: &Operator = &Operator::infix(2, &["AND"], ()).expected_as(Expected::Token("AND"));
pub(crate) const NOT: &Operator = &Operator::prefix(3, &["NOT"], ()).expected_as(Expected::Token("NOT"));
pub(crate) const IN: &Operator = &Operator::test(4, &["IN"], ()).expected_as(Expected::Token("IN"));
pub(crate) const EQ: &Operator<Comparison> = &comparison(&["=="], Comparison::Eq);
pub(crate) const NE: &Operator<Comparison> = &comparison(&["!="], Comparison::Ne);
pub(crate) const GT: &Operator<Comparison> = &comparison(&[">"], Comparison::Gt).not_before(b"=");
pub(crate) const LT: &Operator<Comparison> = &comparison(&["<"], Comparison::Lt).not_before(b"=");
pub(crate) const GE: &Operator<Comparison> = &comparison(&[">="], Comparison::Ge);
pub(crate) const LE: &Operator<Comparison> = &comparison(&["<="], Comparison::Le);

const fn comparison(spellings: &'static [&'static str], meaning: Comparison) -> Operator<Comparison> {
    Operator::test(IN.precedence, spellings, meaning).expected_as(Expected::Comparison)
}

pub(crate) const OPERATORS: &[Operator] = &[
    OR.plain(),
    AND.plain(),
    NOT.plain(),
    IN.plain(),
    EQ.plain(),
    NE.plain(),
    GT.plain(),
    LT.plain(),
    GE.plain(),
    LE.plain(),
];

/// The words that are no identifiers.
pub(crate) const KEYWORDS: &[&str] = &["AND", "OR", "NOT", "IN", "true", "false"];

pub(crate) const COLLECTION: &str = "collection";
pub(crate) const PARTICIPANT: &str = "participant";

/// The parts of a booking that a field can start with.
pub(crate) const PREFIXES: [&str; 3] = [COLLECTION, "configuration", "capability"];

/// The keys of `collection` that hold participants, in order of preference.
pub(crate) const PARTICIPANT_KEYS: [&str; 2] = [PARTICIPANT, "participants"];
