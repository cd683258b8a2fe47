//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod tokens;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{Failure, Grammar, Habits, Input, Parsed, Slip, Token};

use crate::{
    ast::{Expr, ExprKind},
    vocabulary::ATP,
};

pub(crate) use tokens::{is_name, tokens};

pub(crate) struct Syntax;

impl Grammar for Syntax {
    type Kind = ExprKind;
    const NAMESPACE: Namespace = ATP;
    const QUOTES: &'static [char] = &['"'];
    const SLIPS: &'static [Slip] = advice::SLIPS;
    const HABITS: Habits = advice::HABITS;
    const PROSE_ADVICE: &'static str = "a pricing rule cannot be deferred: write a comparison such as `collection.group_size >= 4`, and keep the prose in `rule_name`";

    fn root(input: Input<'_>) -> Parsed<'_, Expr> {
        grammar::expression(input)
    }

    fn tokens(source: &str, _extended: bool) -> Vec<Token> {
        tokens(source)
    }

    fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
        advice::advise(failure)
    }

    fn extension(_: &Failure<'_>) -> &'static str {
        "the published grammar cannot compare two fields, though an example in its specification does"
    }
}
