//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod scan;
mod tokenize;
mod tokens;

use std::str::FromStr;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{self as syntax, Failure, Grammar, Input, Parsed, Slip, Token};

pub(crate) use tokenize::tokens;

use crate::{
    Options, Tree,
    ast::{Expr, ExprKind},
    vocabulary::RETS,
};

/// Parses an expression in the `extended` profile.
pub fn parse(source: &str) -> Result<Tree, Diagnostic> {
    parse_with(source, Options::new())
}

/// Parses an expression with a [`Profile`](crate::Profile) or other [`Options`].
pub fn parse_with(source: &str, options: impl Into<Options>) -> Result<Tree, Diagnostic> {
    let options = options.into();
    let root = syntax::parse::<Syntax>(source, options.is_extended(), &options.limits)?;
    Ok(Tree::new(options.profile.unwrap_or_default(), root))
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
    const NAMESPACE: Namespace = RETS;
    const QUOTES: &'static [char] = &['\'', '"'];
    const SLIPS: &'static [Slip] = advice::SLIPS;
    const PROSE_ADVICE: &'static str = "move the prose to the rule's message; in a Spark file, an `ApprovalStatus` other than `Published` marks the rule deferred";

    fn root(input: Input<'_>) -> Parsed<'_, Expr> {
        grammar::target(input)
    }

    fn tokens(source: &str, _extended: bool) -> Vec<Token> {
        tokens(source)
    }

    fn comment(text: &str) -> Option<usize> {
        scan::comment(text)
    }

    fn advise(failure: &Failure<'_>) -> Option<Diagnostic> {
        advice::advise(failure)
    }

    fn extension(failure: &Failure<'_>) -> &'static str {
        advice::extension(failure)
    }
}
