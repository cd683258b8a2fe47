//! A whole tree, and the ways to get one.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use tercet_core::Diagnostic;
use tercet_syntax::{self as syntax, FormatVersion, Origin, Outline, Source};

use crate::{Options, Profile, ast::Expr, parser::Syntax, vocabulary::RETS};

/// A parsed expression. `Display` gives its canonical source, and `==` compares spans too.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    format: FormatVersion,
    profile: Profile,
    root: Expr,
    #[serde(skip)]
    pub(crate) origin: Origin<Options>,
}

/// Parses an expression in the `extended` profile.
pub fn parse(source: &str) -> Result<Tree, Diagnostic> {
    parse_with(source, Options::new())
}

/// Parses an expression with a [`Profile`] or other [`Options`], which the tree keeps for [`Tree::compile`].
pub fn parse_with(source: &str, options: impl Into<Options>) -> Result<Tree, Diagnostic> {
    let options = options.into();
    let (extended, limits) = (options.is_extended(), &options.limits);
    let root = if options.is_crmls() {
        syntax::parse::<Syntax<true>>(source, extended, limits)?
    } else {
        syntax::parse::<Syntax>(source, extended, limits)?
    };
    Ok(Tree::new(root, source, options))
}

impl Tree {
    #[inline]
    pub(crate) fn new(root: Expr, source: &str, options: Options) -> Self {
        let profile = options.profile.unwrap_or_default();
        Self { format: FormatVersion, profile, root, origin: Origin { source: Source::new(source), options } }
    }

    /// Reads a serialized tree. Unlike `serde_json::from_str`, it takes every depth that parses.
    pub fn from_json(json: &str) -> Result<Self, Diagnostic> {
        syntax::tree_from_json(RETS, json)
    }

    /// The tree of nodes that a program has [built](crate::ast::build), in a [`Profile`] or with other [`Options`].
    ///
    /// It is what its own text parses to, so its spans point into that. What cannot be written is `invalid_tree`.
    pub fn from_root(root: Expr, options: impl Into<Options>) -> Result<Self, Diagnostic> {
        let options = options.into();

        let (source, root) = syntax::written_and_parsed::<Syntax>(
            root,
            Expr::to_string,
            options.is_extended(),
            &options.limits,
        )?;
        Ok(Self::new(root, &source, options))
    }

    /// A copy in which `change` has altered or replaced nodes, each after its children. It fails as `from_root` does.
    pub fn rewritten(&self, change: impl FnMut(&mut Expr)) -> Result<Self, Diagnostic> {
        let mut root = self.root.clone();
        root.rewrite(change);
        Self::from_root(root, self.origin.options.clone().with_profile(self.profile))
    }

    /// The same tree, with the text that a stored one lacks.
    pub(crate) fn with_text(self) -> Result<Self, Diagnostic> {
        if self.source().is_some() { Ok(self) } else { Self::from_root(self.root, self.profile) }
    }

    /// The profile that it was parsed in, and is compiled in.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The whole expression.
    pub fn root(&self) -> &Expr {
        &self.root
    }

    /// The same, to build on.
    pub fn into_root(self) -> Expr {
        self.root
    }

    /// The text that its spans point into. A stored tree has none.
    pub fn source(&self) -> Option<&str> {
        self.origin.source.text()
    }

    /// The tree as `tercet parse` prints it, for reading and for snapshot tests.
    pub fn outline(&self) -> Outline {
        syntax::outline(&self.root)
    }

    /// Whether the two differ only in spans and spelling, such as blanks, quotes and needless brackets.
    ///
    /// Trees of two profiles are the same only if those are `strict` and `extended`, which give the same meanings.
    pub fn same_as(&self, other: &Self) -> bool {
        let meaning = |profile: Profile| if profile == Profile::Strict { Profile::Extended } else { profile };
        meaning(self.profile) == meaning(other.profile) && syntax::same_tree(&self.root, &other.root)
    }
}

impl FromStr for Tree {
    type Err = Diagnostic;

    fn from_str(source: &str) -> Result<Self, Diagnostic> {
        parse(source)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root.fmt(f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { format, profile, root, .. } = self;
        f.debug_struct("Tree").field("format", format).field("profile", profile).field("root", root).finish()
    }
}
