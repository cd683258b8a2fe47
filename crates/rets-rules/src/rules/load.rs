//! From a file to a rule set.

use tercet_core::{Diagnostic, Diagnostics};
use tercet_rulefile::{check::parse_whole, document::DataFile};

use super::{
    idle::{Idle, Reason},
    read::{Contents, Entry, read},
    set::{Builder, RuleSet},
};
use crate::{Options, Tree, ast::Expr, codes::Code, parser::Syntax, vocabulary::RETS};

impl RuleSet {
    /// Loads a rule file. If a rule is invalid, it gives every error.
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
        let Contents { mut analysis, options, entries, mut idle } = read(file, options);
        if !entries.is_empty() && entries.iter().all(|entry| entry.is_unlinked) {
            let message =
                "no `METADATA-UPDATE_TYPE` row links an expression to a field, so there is nothing to run";
            let error = RETS
                .error(Code::UnlinkedRules, message)
                .with_help("fetch the metadata with its `METADATA-UPDATE_TYPE` tables");
            return Err(vec![error].into());
        }
        let mut builder = Builder::new(&options);
        for entry in &entries {
            let resource = entry
                .resource
                .filter(|_| entry.is_foreign)
                .map(|resource| Reason::Resource(resource.to_owned()));
            if let Some(reason) = resource.or(entry.is_unlinked.then_some(Reason::Unlinked)) {
                idle.push(Idle { id: entry.head.id.clone(), reason });
                analysis.forget(entry.head.index);
            } else if let (Err(errors), Some(text)) = (add(entry, &mut builder, &options), entry.expression) {
                analysis.report_in(entry.head.index, text, errors);
            }
        }
        Ok((builder.finish(idle), analysis.into_skipped(file.text, skip_invalid)?))
    }
}

/// Adds a rule if it is valid. The errors are those of its expression.
fn add(entry: &Entry<'_>, builder: &mut Builder<'_>, options: &Options) -> Result<(), Vec<Diagnostic>> {
    let errors_in = |root: &Expr| builder.errors_in(root);
    let parse = if options.is_crmls() { parse_whole::<Syntax<true>> } else { parse_whole::<Syntax> };
    let root = parse(entry.source(), options.is_extended(), &options.limits, errors_in)?;
    if !entry.head.is_valid {
        return Err(builder.errors_in(&root));
    }
    entry.to_rule(Tree::new(root, entry.source(), options.clone())).map_or(Ok(()), |rule| builder.add(rule))
}
