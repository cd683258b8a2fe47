//! Checking expressions and files, and formatting an expression.

use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    check::{Analysis, analyse, with_source},
    document::{DataFile, Text},
    lint::invisible_text,
    uses::{Access, FieldUse},
};
use tercet_syntax::layout;

use crate::{
    Action, Options, RuleSet,
    functions::Patterns,
    idiom::IDIOM,
    lint::{self, lint},
    parse_with,
    parser::{Syntax, tokens},
    resolve::resolve,
    rules::read::{Contents, Entry, read},
    types::{Use, infer},
    vocabulary::RETS,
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
    expression(source, None, options, &mut Patterns::default()).concluded(&IDIOM)
}

fn expression(
    source: &str,
    rule: Option<&Entry<'_>>,
    options: &Options,
    patterns: &mut Patterns,
) -> Analysis {
    analyse::<Syntax>(source, options.is_extended(), &options.limits, |root| {
        let profile = options.profile.unwrap_or_default();
        let address = rule.and_then(Entry::address);
        let (root, errors) = resolve(root, profile, options, address, patterns);
        let mut found = Analysis { diagnostics: errors, uses: Vec::new() };
        let (action, schema) = (rule.and_then(|rule| rule.action), options.schema.as_deref());
        let use_of_value = action.and_then(Action::use_of_value).zip(address);
        let assignment = match use_of_value {
            Some((Use::Store, address)) => lint::rules::set_as_assignment(&root, address),
            _ => None,
        };
        let typed = infer(&root, use_of_value, schema, &mut found);
        let wrong_type = || lint::rules::wrong_action_type(action?, &typed, Span::new(0, source.len()));
        found
            .diagnostics
            .extend(assignment.or_else(|| lint::rules::only_comment(&root, source)).or_else(wrong_type));
        lint(&root, &mut found);
        found.check_against(schema, &IDIOM);
        found
    })
}

pub(crate) fn check_file<'f>(file: &'f DataFile<'f>, options: &Options) -> FileAnalysis<'f> {
    let Contents { mut analysis, options, entries, .. } = read(file, options);
    // The schema is that of one resource.
    let (without_schema, mut patterns) = (Options { schema: None, ..options.clone() }, Patterns::default());
    for entry in &entries {
        let (index, options) = (entry.head.index, if entry.is_foreign { &without_schema } else { &options });
        if let Some((field, address)) =
            entry.field.zip(entry.address().filter(|address| address.group.is_none()))
        {
            let whole = Span::new(0, field.text().len());
            let named = FieldUse::named(address.name, whole);
            let mut found =
                Analysis { diagnostics: Vec::new(), uses: vec![FieldUse { access: Access::Named, ..named }] };
            found
                .diagnostics
                .extend(invisible_text(RETS, address.name, whole, |plain| Some(plain.to_owned())));
            found.check_against(options.schema.as_deref(), &IDIOM);
            analysis.add(index, field, found);
        }
        let found = expression(entry.source(), Some(entry), options, &mut patterns);
        analysis.add(index, entry.expression.unwrap_or(&Text::absent(entry.start)), found);
    }
    lint::rules::reads_before_sets(&entries, &mut analysis);
    analysis.concluded(file, &IDIOM)
}
