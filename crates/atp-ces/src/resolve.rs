//! What the names and the literals of a tree mean. The compiler, the lints and the prover all read this.

use std::slice;

use tercet_core::{Diagnostic, Span, Spanned};
use tercet_rulefile::scalar::Scalar;
use tercet_syntax::SyntaxCode;

use crate::{
    ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand},
    vocabulary::{ATP, COLLECTION, PARTICIPANT, PREFIXES},
};

/// The grammar has no parentheses, so every condition is an `OR` of `AND`s of terms.
pub(crate) type Condition<'t> = Vec<Vec<Term<'t>>>;

/// A comparison under any number of `NOT`s.
pub(crate) struct Term<'t> {
    /// The whole, with its `NOT`s.
    pub(crate) span: Span,
    pub(crate) comparison: Span,
    pub(crate) is_negated: bool,
    pub(crate) field: Field<'t>,
    pub(crate) test: Test<'t>,
}

pub(crate) enum Test<'t> {
    Constant(Spanned<Comparison>, Constant<'t>),
    Field(Spanned<Comparison>, Field<'t>),
    In(Vec<Constant<'t>>),
}

pub(crate) struct Constant<'t> {
    pub(crate) written: &'t Spanned<Literal>,
    pub(crate) value: Scalar,
}

pub(crate) struct Field<'t> {
    pub(crate) written: &'t FieldRef,
    pub(crate) start: Start,
    /// The steps from the start.
    pub(crate) keys: &'t [Spanned<String>],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// An index into `PREFIXES`.
    Prefix(usize),
    Participant,
    /// No part of a booking, and so always absent.
    Unknown,
}

impl Field<'_> {
    /// The step `participants`, if the field goes through the whole list as if it were one of them.
    pub(crate) fn plural(&self) -> Option<&Spanned<String>> {
        match (self.start, self.keys) {
            (Start::Prefix(0), [plural, _, ..]) if plural.value == "participants" => Some(plural),
            _ => None,
        }
    }
}

/// What a bare name is probably meant to be, if not a string.
#[derive(Clone, Copy)]
pub(crate) enum Word {
    Boolean(bool),
    Null,
    Clock,
}

impl Constant<'_> {
    /// `NONE` is a common value of an enum, so it stands for null only if it is not upper case.
    pub(crate) fn foreign_word(&self) -> Option<Word> {
        let Literal::Enum(name) = &self.written.value else { return None };
        match name.to_ascii_uppercase().as_str() {
            "TRUE" => Some(Word::Boolean(true)),
            "FALSE" => Some(Word::Boolean(false)),
            "NULL" | "NIL" | "UNDEFINED" => Some(Word::Null),
            "NONE" if name != "NONE" => Some(Word::Null),
            "TODAY" | "NOW" => Some(Word::Clock),
            _ => None,
        }
    }
}

/// It fails only for a stored tree that no text parses to.
pub(crate) fn resolve(root: &Expr) -> Result<Condition<'_>, Diagnostic> {
    let alternatives = if let ExprKind::Or(operands) = &root.kind { operands } else { slice::from_ref(root) };
    alternatives.iter().map(conjunction).collect()
}

fn conjunction(expr: &Expr) -> Result<Vec<Term<'_>>, Diagnostic> {
    let terms = if let ExprKind::And(operands) = &expr.kind { operands } else { slice::from_ref(expr) };
    terms.iter().map(term).collect()
}

fn term(whole: &Expr) -> Result<Term<'_>, Diagnostic> {
    let (mut expr, mut is_negated) = (whole, false);
    while let ExprKind::Not(operand) = &expr.kind {
        (expr, is_negated) = (operand, !is_negated);
    }
    let (left, test) = match &expr.kind {
        ExprKind::Compare { field, operator, operand: Operand::Literal(literal) } => {
            (field, Test::Constant(*operator, constant(literal)?))
        }
        ExprKind::Compare { field: left, operator, operand: Operand::Field(right) } => {
            (left, Test::Field(*operator, field(right)))
        }
        ExprKind::In { field, items } => {
            (field, Test::In(items.iter().map(constant).collect::<Result<_, _>>()?))
        }
        ExprKind::Or(_) | ExprKind::And(_) | ExprKind::Not(_) => return Err(invalid_tree(expr.span)),
    };
    Ok(Term { span: whole.span, comparison: expr.span, is_negated, field: field(left), test })
}

fn constant(written: &Spanned<Literal>) -> Result<Constant<'_>, Diagnostic> {
    let value = match &written.value {
        Literal::String(text) | Literal::Enum(text) => Scalar::Text(text.as_str().into()),
        Literal::Boolean(value) => Scalar::Bool(*value),
        Literal::Number(digits) => match digits.parse() {
            Ok(int) => Scalar::Int(int),
            Err(_) => Scalar::Float(digits.parse().map_err(|_| invalid_tree(written.span))?),
        },
    };
    Ok(Constant { written, value })
}

fn field(written: &FieldRef) -> Field<'_> {
    let (start, keys) = match written.segments.as_slice() {
        [first, second, keys @ ..] if first.value == COLLECTION && second.value == PARTICIPANT => {
            (Start::Participant, keys)
        }
        [first, keys @ ..] if let Some(index) = PREFIXES.iter().position(|prefix| *prefix == first.value) => {
            (Start::Prefix(index), keys)
        }
        _ => (Start::Unknown, [].as_slice()),
    };
    Field { written, start, keys }
}

fn invalid_tree(span: Span) -> Diagnostic {
    ATP.error(SyntaxCode::InvalidTree, "no text parses to this tree").with_label(span, "here")
}
