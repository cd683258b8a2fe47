//! Checking expressions and files, and formatting an expression.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::{Analysis, analyse, with_source},
    document::DataFile,
};
use tercet_syntax::{SyntaxCode, layout};

use crate::{
    Options, RuleSet,
    idiom::IDIOM,
    lint::{lint, rules::unlisted_fields},
    parse_with,
    parser::{Syntax, tokens},
    resolve::resolve,
    rules::read::{Contents, read},
    types::infer,
};

/// Every error and warning in an expression, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    with_source(check_expression(source, &options.into()).diagnostics, source)
}

/// The expression with canonical spacing and line breaks. Nothing but blanks changes.
pub fn format(source: &str, options: impl Into<Options>) -> Result<String, Diagnostic> {
    let options = options.into();
    parse_with(source, &options).map(|_| layout::formatted(source, &tokens(source, options.is_extended())))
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
        let (root, errors) = resolve(root, options);
        let mut found = Analysis { diagnostics: errors, uses: Vec::new() };
        infer(&root, options.schema.as_deref(), &mut found);
        lint(&root, &mut found);
        found.check_against(options.schema.as_deref(), &IDIOM);
        found
    })
}

pub(crate) fn check_file<'f>(file: &'f DataFile<'f>, options: &Options) -> FileAnalysis<'f> {
    let Contents { mut analysis, options, entries } = read(file, options);
    for entry in &entries {
        for text in entry.expressions() {
            let mut found = expression(text.text(), &options);
            found.diagnostics.extend(unlisted_fields(&entry.fields, &found.uses));
            // Prose in an override is no reason to defer the rule's own expression.
            let is_own = entry.expression.is_some_and(|own| own.span() == text.span());
            let prose = found.diagnostics.pop_if(|error| is_own && error.is(SyntaxCode::Prose));
            analysis.add(entry.head.index, text, found);
            if let Some(prose) = prose {
                analysis.report(entry.head.index, entry.with_deferral(text.locate(prose), file.text));
            }
        }
    }
    analysis.concluded(file, &IDIOM)
}
