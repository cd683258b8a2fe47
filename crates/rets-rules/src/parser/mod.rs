//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod scan;
mod tokenize;
mod tokens;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{Failure, Grammar, Habits, Input, Parsed, Slip, Token};

use crate::{
    Profile,
    ast::{Expr, ExprKind},
    vocabulary::RETS,
};

pub(crate) use scan::message_length;
pub(crate) use tokenize::tokens;

/// With `MESSAGES`, it has the comments of the `crmls` profile.
pub(crate) struct Syntax<const MESSAGES: bool = false>;

impl<const MESSAGES: bool> Grammar for Syntax<MESSAGES> {
    type Kind = ExprKind;
    const NAMESPACE: Namespace = RETS;
    const QUOTES: &'static [char] = &['\'', '"'];
    const SLIPS: &'static [Slip] = advice::SLIPS;
    const HABITS: Habits = advice::HABITS;
    const PROSE_ADVICE: &'static str = "move the prose to the rule's message; in a Spark file, an `ApprovalStatus` other than `Published` marks the rule deferred";

    fn root(input: Input<'_>) -> Parsed<'_, Expr> {
        grammar::target(input)
    }

    fn tokens(source: &str, _extended: bool) -> Vec<Token> {
        tokens(source, if MESSAGES { Profile::Crmls } else { Profile::Extended })
    }

    fn comment(text: &str) -> Option<usize> {
        scan::comment::<MESSAGES>(text)
    }

    fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
        advice::advise(failure)
    }

    fn extension(failure: &Failure<'_>) -> &'static str {
        advice::extension(failure)
    }
}
