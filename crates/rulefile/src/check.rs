//! Everything that there is to say about one expression.

use std::sync::Arc;
use tercet_core::{Diagnostic, Limits, Node};
use tercet_syntax::{Grammar, recovery::recover};

use crate::tooling::{Analysis, FieldUse};

/// The diagnostics with the text that they point into, which gives them a line and a column.
pub fn with_source(diagnostics: Vec<Diagnostic>, text: &str) -> Vec<Diagnostic> {
    if diagnostics.is_empty() {
        return diagnostics;
    }
    let text: Arc<str> = text.into();
    diagnostics.into_iter().map(|diagnostic| diagnostic.with_source(text.clone())).collect()
}

/// What a dialect's lints collect on their walk over a tree.
#[derive(Debug, Default)]
pub struct Notes {
    pub warnings: Vec<Diagnostic>,
    pub uses: Vec<FieldUse>,
}

/// Parses, compiles and lints `source`. `inspect` does the last two.
pub fn analyse<G: Grammar, P>(
    source: &str,
    extended: bool,
    limits: &Limits,
    inspect: impl FnOnce(Node<G::Kind>) -> (Result<P, Vec<Diagnostic>>, Notes),
) -> Analysis<P> {
    let mut recovered = recover::<G>(source, extended, limits);
    let intact = recovered.is_intact();
    let Some((compiled, mut notes)) = recovered.root.take().map(inspect) else {
        return Analysis { compiled: None, diagnostics: recovered.conclude(Vec::new()), uses: Vec::new() };
    };
    let compiled = compiled.map_err(|errors| notes.warnings.extend(errors)).ok().filter(|_| intact);
    let uses = if intact { notes.uses } else { Vec::new() };
    Analysis { compiled, diagnostics: recovered.conclude(notes.warnings), uses }
}
