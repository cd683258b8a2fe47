//! Checking and formatting one expression.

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

/// Every error and warning in an expression, in source order.
pub fn check(source: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
    check::with_source(analyse(source, &options.into(), Purpose::Check).diagnostics, source)
}

/// The expression with canonical spacing and line breaks. Nothing but blanks changes.
pub fn format(source: &str, options: impl Into<Options>) -> Result<String, Diagnostic> {
    let options = options.into();
    parse_with(source, &options).map(|_| layout::formatted(source, &tokens(source, options.is_extended())))
}

pub(crate) fn analyse(source: &str, options: &Options, purpose: Purpose) -> Analysis<Program> {
    check::analyse::<Syntax, _>(source, options.is_extended(), &options.limits, |root| {
        let notes = if purpose == Purpose::Check { lint(&root) } else { Notes::default() };
        let (program, errors) = compile(&root, options);
        (if errors.is_empty() { Ok(program) } else { Err(errors) }, notes)
    })
}
