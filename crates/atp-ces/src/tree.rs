//! A whole tree, and the ways to get one.

use std::{
    fmt::{self, Display, Formatter},
    str::FromStr,
};

use serde::{Deserialize, Serialize};
use tercet_core::Diagnostic;
use tercet_syntax::{self as syntax, FormatVersion};

use crate::{Options, Profile, ast::Expr, parser::Syntax, vocabulary::ATP};

/// A parsed condition. `Display` gives its canonical source.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    format: FormatVersion,
    profile: Profile,
    root: Expr,
}

impl Tree {
    pub(crate) fn new(profile: Profile, root: Expr) -> Self {
        Self { format: FormatVersion, profile, root }
    }

    /// Reads a serialized tree. Unlike `serde_json::from_str`, it takes every depth that parses.
    pub fn from_json(json: &str) -> Result<Self, Diagnostic> {
        tercet_syntax::tree_from_json(ATP, json)
    }

    /// The profile that it was parsed in.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The whole condition.
    pub fn root(&self) -> &Expr {
        &self.root
    }
}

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

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
