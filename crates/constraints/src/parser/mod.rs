//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod tokens;

use std::str::FromStr;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{self as syntax, Failure, Grammar, Input, Parsed, Slip, Token};

pub(crate) use tokens::tokens;

use crate::{
    Options, Tree,
    ast::{Expr, ExprKind},
    vocabulary::CONSTRAINTS,
};

/// Parses an expression in the `extended` profile.
pub fn parse(source: &str) -> Result<Tree, Diagnostic> {
    parse_with(source, Options::new())
}

/// Parses an expression with a [`Profile`](crate::Profile) or other [`Options`].
pub fn parse_with(source: &str, options: impl Into<Options>) -> Result<Tree, Diagnostic> {
    let options = options.into();
    let root = syntax::parse::<Syntax>(source, options.is_extended(), &options.limits)?;
    Ok(Tree::new(options.profile, root))
}

impl FromStr for Tree {
    type Err = Diagnostic;

    fn from_str(source: &str) -> Result<Self, Diagnostic> {
        parse(source)
    }
}

pub(crate) struct Syntax;

impl Grammar for Syntax {
    type Kind = ExprKind;
    const NAMESPACE: Namespace = CONSTRAINTS;
    const QUOTES: &'static [char] = &['\''];
    const SLIPS: &'static [Slip] = advice::SLIPS;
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
