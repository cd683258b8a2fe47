//! From a file to a rule set.

use tercet_core::{Diagnostic, Diagnostics};
use tercet_rulefile::{check::parse_whole, document::DataFile};

use super::{
    read::{Contents, read},
    set::RuleSet,
};
use crate::{Options, Tree, ast::Expr, parser::Syntax, resolve::resolve};

impl RuleSet {
    /// Loads a constraint file. If a rule is invalid, it gives every error.
    pub fn from_json(text: &str) -> Result<Self, Diagnostics> {
        Self::from_json_with(text, Options::new())
    }

    /// The same, with a [`Profile`](crate::Profile) or other [`Options`].
    pub fn from_json_with(text: &str, options: impl Into<Options>) -> Result<Self, Diagnostics> {
        let options = options.into();
        Ok(Self::from_document(&DataFile::from_json(text, &options.limits), &options, false)?.0)
    }

    /// Loads the valid rules, and gives the errors of the others. It fails if the file as a whole is at fault.
    pub fn from_json_skipping(
        text: &str,
        options: impl Into<Options>,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        let options = options.into();
        Self::from_document(&DataFile::from_json(text, &options.limits), &options, true)
    }

    /// The same for a file in any format.
    #[doc(hidden)]
    pub fn from_document(
        file: &DataFile<'_>,
        options: &Options,
        skip_invalid: bool,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        let Contents { mut analysis, options, entries } = read(file, options);
        let mut set = Self::empty(&options);
        for entry in &entries {
            let (mut trees, mut is_valid) = (Vec::new(), entry.head.is_valid);
            for text in entry.expressions() {
                match tree_of(text.text(), &options) {
                    Ok(tree) => trees.push(tree),
                    Err(errors) => {
                        analysis.report_in(entry.head.index, text, errors);
                        is_valid = false;
                    }
                }
            }
            if is_valid && let Err(error) = set.add(entry.to_rule(trees.into_iter())) {
                analysis.report(entry.head.index, error);
            }
        }
        Ok((set, analysis.into_skipped(file.text, skip_invalid)?))
    }
}

/// The tree of an expression that compiles, or all its errors.
fn tree_of(source: &str, options: &Options) -> Result<Tree, Vec<Diagnostic>> {
    let errors_in = |root: &Expr| resolve(root, options).1;
    let root = parse_whole::<Syntax>(source, options.is_extended(), &options.limits, errors_in)?;
    let errors = errors_in(&root);
    if errors.is_empty() { Ok(Tree::new(root, source, options.clone())) } else { Err(errors) }
}
