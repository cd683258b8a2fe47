//! Checking conditions and files, and formatting a condition.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::{Analysis, analyse, with_source},
    document::DataFile,
    uses::FieldUse,
};
use tercet_syntax::layout;

use crate::{
    Options, RuleSet,
    idiom::IDIOM,
    lint::{lint, price},
    parse_with,
    parser::{Syntax, tokens},
    resolve::resolve,
    rules::read::read,
    types::infer,
    vocabulary::PARTICIPANT,
};

/// Every error and warning in a condition, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    with_source(check_expression(source, &options.into()).diagnostics, source)
}

/// The condition with canonical spacing and line breaks. Nothing but blanks changes.
pub fn format(source: &str, options: impl Into<Options>) -> Result<String, Diagnostic> {
    parse_with(source, options).map(|_| layout::formatted(source, &tokens(source)))
}

impl RuleSet {
    /// Every error and warning in a rule file, in file order.
    pub fn check(text: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
        let options = options.into();
        check_file(&DataFile::from_json(text, &options.limits), &options).into_diagnostics(text)
    }
}

pub(crate) fn check_expression(source: &str, options: &Options) -> Analysis {
    expression(source, options).concluded(&IDIOM)
}

fn expression(source: &str, options: &Options) -> Analysis {
    analyse::<Syntax>(source, options.is_extended(), &options.limits, |root, _| {
        let mut found = Analysis::default();
        match resolve(root) {
            Ok(condition) => {
                infer(&condition, options.schema.as_deref(), &mut found);
                lint(&condition, &mut found);
                found.check_against(options.schema.as_deref(), &IDIOM);
            }
            Err(error) => found.report(error),
        }
        found
    })
}

pub(crate) fn check_file<'f>(file: &'f DataFile<'f>, options: &Options) -> FileAnalysis<'f> {
    let (mut analysis, entries) = read(file, options.profile);
    for entry in &entries {
        if let Some(text) = entry.condition {
            let found = expression(text.text(), options);
            let is_participant = |field: &FieldUse| {
                field.path.get(1).and_then(|step| step.value.as_key()) == Some(PARTICIPANT)
            };
            let reads_participants = found.uses.iter().any(is_participant);
            analysis.add(entry.head.index, text, found);
            for warning in price::lint(entry, reads_participants)
                .into_iter()
                .filter(|_| entry.head.is_valid && file.error.is_none())
            {
                analysis.report(entry.head.index, warning);
            }
        }
    }
    analysis.concluded(file, &IDIOM)
}
