//! Checking and formatting one condition.

use tercet_core::Diagnostic;
use tercet_rulefile::{
    check::{self, Notes},
    tooling::{Analysis, Purpose},
};
use tercet_syntax::layout;

use crate::{
    Options, Program,
    compile::compile,
    lint::lint,
    parse_with,
    parser::{Syntax, tokens},
};

/// Every error and warning in a condition, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    check::with_source(analyse(source, &options.into(), Purpose::Check).diagnostics, source)
}

/// The condition with canonical spacing and line breaks. Nothing but blanks changes.
pub fn format(source: &str, options: impl Into<Options>) -> Result<String, Diagnostic> {
    parse_with(source, options).map(|_| layout::formatted(source, &tokens(source)))
}

pub(crate) fn analyse(source: &str, options: &Options, purpose: Purpose) -> Analysis<Program> {
    check::analyse::<Syntax, _>(source, options.is_extended(), &options.limits, |root| {
        let notes = if purpose == Purpose::Check { lint(&root) } else { Notes::default() };
        (compile(&root, options).map_err(|error| vec![error]), notes)
    })
}
