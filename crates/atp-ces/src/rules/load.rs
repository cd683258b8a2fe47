//! From a file to a rule set.

use tercet_core::{Diagnostic, Diagnostics};
use tercet_rulefile::{check::parse_whole, document::DataFile};

use super::{read::read, set::RuleSet};
use crate::{Options, Tree, parser::Syntax};

impl RuleSet {
    /// Loads every pricing rule in a JSON document. If a rule is invalid, it gives every error.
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
        let (mut analysis, entries) = read(file, options.profile);
        let mut set = Self::empty();
        for entry in entries {
            let (index, Some(text)) = (entry.head.index, entry.condition) else { continue };
            let errors =
                match parse_whole::<Syntax>(text.text(), options.is_extended(), &options.limits, |_| {
                    Vec::new()
                }) {
                    Ok(root) if entry.head.is_valid => {
                        let rule = entry.into_rule(Tree::new(root, text.text(), options.clone()));
                        set.add(rule, options).err().into_iter().collect()
                    }
                    Ok(_) => Vec::new(),
                    Err(errors) => errors,
                };
            analysis.report_in(index, text, errors);
        }
        Ok((set, analysis.into_skipped(file.text, skip_invalid)?))
    }
}
