//! Checking and formatting one expression.

use tercet_core::{Diagnostic, Spanned};
use tercet_rulefile::{
    check,
    tooling::{Analysis, Purpose},
};
use tercet_syntax::layout;

use crate::{
    Options, Program,
    compile::{Shared, compile},
    lint::{Linted, lint},
    parse_with,
    parser::{Syntax, tokens},
};

/// Every error and warning in an expression, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    check::with_source(analyse_alone(source, &options.into()).diagnostics, source)
}

/// The expression with canonical spacing and line breaks. Nothing but blanks changes, so comments stay.
pub fn format(source: &str, options: impl Into<Options>) -> Result<String, Diagnostic> {
    parse_with(source, options).map(|_| layout::formatted(source, &tokens(source)))
}

pub(crate) fn analyse_alone(source: &str, options: &Options) -> Analysis<Program> {
    analyse(source, options, Purpose::Check, None, &mut Shared::default()).0
}

/// The analysis of a rule's expression, and the fields whose current value it reads.
pub(crate) fn analyse(
    source: &str,
    options: &Options,
    purpose: Purpose,
    entry: Option<&str>,
    shared: &mut Shared,
) -> (Analysis<Program>, Vec<Spanned<String>>) {
    let mut reads = Vec::new();
    let analysis = check::analyse::<Syntax, _>(source, options.is_extended(), &options.limits, |root| {
        let linted = if purpose == Purpose::Check { lint(&root, entry) } else { Linted::default() };
        reads = linted.reads;
        let (program, errors) = compile(&root, options, shared);
        (if errors.is_empty() { Ok(program) } else { Err(errors) }, linted.notes)
    });
    (analysis, reads)
}
