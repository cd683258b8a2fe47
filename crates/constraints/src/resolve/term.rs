//! The resolved tree.

use tercet_core::{Span, Spanned};
use tercet_rulefile::{scalar::Scalar, uses::PathStep};

use crate::{
    Function,
    ast::{self, Comparison, Expr},
    functions::{Native, Temporal},
};

/// A node of a resolved tree.
#[derive(Clone)]
pub(crate) struct Term<'t> {
    /// What is written, inside any parentheses.
    pub(crate) expr: &'t Expr,
    /// Where it stands with them.
    pub(crate) outer: Span,
    pub(crate) kind: TermKind<'t>,
}

#[derive(Clone)]
pub(crate) enum TermKind<'t> {
    Constant(Scalar),
    Path(Path<'t>),
    Length(Path<'t>),
    Every(Path<'t>, Box<Term<'t>>),
    Record,
    Implies(Vec<Term<'t>>),
    Or(Vec<Term<'t>>),
    And(Vec<Term<'t>>),
    Not(Box<Term<'t>>),
    Compare(Spanned<Comparison>, Box<[Term<'t>; 2]>),
    Array(Vec<Term<'t>>),
    Call(&'t Function, &'t Native, Vec<Term<'t>>),
    Temporal(Temporal, Box<Term<'t>>),
    /// What has an error, with those of its parts that could be resolved.
    Invalid(Vec<Term<'t>>),
}

/// A path, less its tail.
#[derive(Clone)]
pub(crate) struct Path<'t> {
    pub(crate) written: &'t ast::Path,
    /// How many `every`s out its head is bound, from 0, if it is a variable.
    pub(crate) variable: Option<u32>,
    /// The way from the record, through the arrays of any variables. A very long one is cut short.
    pub(crate) steps: Vec<Spanned<PathStep>>,
    /// How many of the steps come from a variable.
    pub(crate) inherited: usize,
}

impl Path<'_> {
    /// Longer paths are not followed, which keeps the work linear.
    pub(crate) const FOLLOWED: usize = 32;

    pub(crate) fn is_cut_short(&self) -> bool {
        self.steps.len() >= Self::FOLLOWED
    }

    /// The language's own word for a constant of another, which here is the name of a field.
    pub(crate) fn foreign_constant(&self) -> Option<&'static str> {
        let is_alone =
            self.variable.is_none() && self.written.segments.is_empty() && self.written.tail.is_none();
        match self.written.head.value.as_str() {
            _ if !is_alone => None,
            "True" | "TRUE" => Some("true"),
            "False" | "FALSE" => Some("false"),
            "Null" | "NULL" | "None" | "nil" => Some("null"),
            "NOW" | "TODAY" => Some("now()"),
            _ => None,
        }
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| step.value.as_key())
    }
}

impl Term<'_> {
    pub(crate) fn span(&self) -> Span {
        self.expr.span
    }

    pub(crate) fn children(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Constant(_) | TermKind::Path(_) | TermKind::Length(_) | TermKind::Record => Vec::new(),
            TermKind::Implies(terms)
            | TermKind::Or(terms)
            | TermKind::And(terms)
            | TermKind::Array(terms)
            | TermKind::Call(.., terms)
            | TermKind::Invalid(terms) => terms.iter().collect(),
            TermKind::Every(_, inner) | TermKind::Not(inner) | TermKind::Temporal(_, inner) => vec![inner],
            TermKind::Compare(_, pair) => pair.iter().collect(),
        }
    }

    pub(crate) fn constant(&self) -> Option<&Scalar> {
        if let TermKind::Constant(value) = &self.kind { Some(value) } else { None }
    }
}
