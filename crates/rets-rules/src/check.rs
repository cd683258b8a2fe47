//! Checking expressions and files, and formatting an expression.

use std::collections::HashSet;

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
    Options, RuleSet,
    ast::Expr,
    functions::Patterns,
    idiom::IDIOM,
    lint::{self, lint},
    messages::Messages,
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
    parse_with(source, options).map(|tree| layout::formatted(source, &tokens(source, tree.profile())))
}

impl RuleSet {
    /// Every error and warning in a rule file, in file order.
    pub fn check(text: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
        let options = options.into();
        check_file(&DataFile::from_json(text, &options.limits), &options).into_diagnostics(text)
    }
}

pub(crate) fn check_expression(source: &str, options: &Options) -> Analysis {
    expression(source, None, options, &mut Patterns::default()).0.concluded(&IDIOM)
}

/// What is known of an expression, and what its rule does with it.
fn expression(
    source: &str,
    rule: Option<&Entry<'_>>,
    options: &Options,
    patterns: &mut Patterns,
) -> (Analysis, Option<Use>) {
    let (profile, schema) = (options.profile.unwrap_or_default(), options.schema.as_deref());
    let (address, mut use_of_value) = (rule.and_then(Entry::address), None);
    let inspect = |root: &Expr, source: &str| {
        let (term, errors) = resolve(root, profile, options, address, patterns);
        let mut found = Analysis { diagnostics: errors, uses: Vec::new() };
        let comment = lint::rules::only_comment(&term, source);
        match rule.and_then(|rule| rule.action).zip(address) {
            Some((action, address)) => {
                let (used, value) = action.use_of(&term, address, profile);
                let typed = infer(value, profile, Some((used, address)), schema, &mut found);
                let assignment =
                    || lint::rules::set_as_assignment(value, address).filter(|_| used == Use::Store);
                let wrong_type =
                    || lint::rules::wrong_action_type(action, used, &typed, Span::new(0, source.len()));
                found.diagnostics.extend(comment.or_else(assignment).or_else(wrong_type));
                use_of_value = Some(used);
            }
            None => {
                infer(&term, profile, None, schema, &mut found);
                found.diagnostics.extend(comment);
            }
        }
        if options.is_crmls() {
            found.diagnostics.extend(Messages::of(source, root).warnings());
        }
        lint(&term, profile, &mut found);
        found.check_against(schema, &IDIOM);
        found
    };
    let analyse = if options.is_crmls() { analyse::<Syntax<true>> } else { analyse::<Syntax> };
    (analyse(source, options.is_extended(), &options.limits, inspect), use_of_value)
}

pub(crate) fn check_file<'f>(file: &'f DataFile<'f>, options: &Options) -> FileAnalysis<'f> {
    let Contents { mut analysis, options, entries, .. } = read(file, options);
    // The schema is that of one resource.
    let (without_schema, mut patterns) = (Options { schema: None, ..options.clone() }, Patterns::default());
    let mut storing = HashSet::new();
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
        let (found, used) = expression(entry.source(), Some(entry), options, &mut patterns);
        storing.extend((used == Some(Use::Store)).then_some(index));
        analysis.add(index, entry.expression.unwrap_or(&Text::implied("", entry.start)), found);
    }
    lint::rules::reads_before_sets(&entries, &storing, &mut analysis);
    analysis.concluded(file, &IDIOM)
}
