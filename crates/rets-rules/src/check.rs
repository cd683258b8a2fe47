//! Checking expressions and files, and formatting an expression.

use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::{Analysis, analyse, with_source},
    document::{DataFile, Text},
    uses::{Access, FieldUse},
};
use tercet_syntax::layout;

use crate::{
    Options, RuleSet,
    functions::Patterns,
    lint::{self, lint},
    parse_with,
    parser::{Syntax, tokens},
    resolve::resolve,
    rules::read::{Contents, Entry, read},
};

/// Every error and warning in an expression, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    with_source(check_expression(source, &options.into()).diagnostics, source)
}

/// The expression with canonical spacing and line breaks. Nothing but blanks changes, so comments stay.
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
    expression(source, None, options, &mut Patterns::default())
}

fn expression(
    source: &str,
    rule: Option<&Entry<'_>>,
    options: &Options,
    patterns: &mut Patterns,
) -> Analysis {
    analyse::<Syntax>(source, options.is_extended(), &options.limits, |root| {
        let profile = options.profile.unwrap_or_default();
        let (root, errors) = resolve(root, profile, options, rule.and_then(Entry::address), patterns);
        let mut found = Analysis { diagnostics: errors, uses: Vec::new() };
        lint(&root, &mut found);
        if let Some(action) = rule.and_then(|rule| rule.action) {
            let whole = Span::new(0, source.len());
            found.diagnostics.extend(lint::rules::constant_of_wrong_type(
                action,
                &root,
                options.limits,
                whole,
            ));
        }
        found
    })
}

pub(crate) fn check_file<'f>(file: &'f DataFile<'f>, options: &Options) -> FileAnalysis<'f> {
    let Contents { mut analysis, profile, entries, .. } = read(file, options);
    let (options, mut patterns) = (options.clone().with_profile(profile), Patterns::default());
    for entry in &entries {
        let index = entry.head.index;
        if let Some((field, address)) =
            entry.field.zip(entry.address().filter(|address| address.group.is_none()))
        {
            analysis.uses.push((
                index,
                FieldUse { access: Access::Named, ..FieldUse::named(address.name, field.span()) },
            ));
        }
        let found = expression(entry.source(), Some(entry), &options, &mut patterns);
        analysis.add(index, entry.expression.unwrap_or(&Text::absent(entry.start)), found);
    }
    lint::rules::reads_before_sets(&entries, &mut analysis);
    analysis
}
