//! From text to a tree.

mod advice;
mod grammar;
mod nodes;
mod tokens;

use std::str::FromStr;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::{self as syntax, Failure, Grammar, Input, Parsed, Slip, Token};

pub(crate) use tokens::{is_name, tokens};

use crate::{
    Options, Tree,
    ast::{Expr, ExprKind},
    vocabulary::ATP,
};

/// Parses a condition in the `strict` profile.
pub fn parse(source: &str) -> Result<Tree, Diagnostic> {
    parse_with(source, Options::new())
}

/// Parses a condition with a [`Profile`](crate::Profile) or other [`Options`].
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
    const NAMESPACE: Namespace = ATP;
    const QUOTES: &'static [char] = &['"'];
    const SLIPS: &'static [Slip] = advice::SLIPS;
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
