//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod tokens;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{Failure, Grammar, Habits, Input, Parsed, Slip, Token};

use crate::{
    ast::{Expr, ExprKind},
    vocabulary::CONSTRAINTS,
};

pub(crate) use tokens::tokens;

pub(crate) struct Syntax;

impl Grammar for Syntax {
    type Kind = ExprKind;
    const NAMESPACE: Namespace = CONSTRAINTS;
    const QUOTES: &'static [char] = &['\''];
    const SLIPS: &'static [Slip] = advice::SLIPS;
    const HABITS: Habits = advice::HABITS;
    const PROSE_ADVICE: &'static str =
        "if it is enforced elsewhere, mark the rule deferred: add `\"evaluator\": \"runtime-deferred\"`";

    fn root(input: Input<'_>) -> Parsed<'_, Expr> {
        grammar::expression(input)
    }

    fn tokens(source: &str, extended: bool) -> Vec<Token> {
        tokens(source, extended)
    }

    fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
        advice::advise(failure)
    }

    fn extension(failure: &Failure<'_>) -> &'static str {
        advice::extension(failure)
    }
}
