//! Everything that there is to say about one expression.

use std::sync::Arc;

use tercet_core::{Diagnostic, Limits, Node};
use tercet_syntax::{Grammar, recovery::recover};

use crate::{idiom::Idiom, lint, schema::Schema, uses::FieldUse};

/// The diagnostics with the text that they point into, which gives them a line and a column.
pub fn with_source(diagnostics: Vec<Diagnostic>, text: &str) -> Vec<Diagnostic> {
    if diagnostics.is_empty() {
        return diagnostics;
    }
    let text: Arc<str> = text.into();
    diagnostics.into_iter().map(|diagnostic| diagnostic.with_source(text.clone())).collect()
}

/// What is known of one expression.
#[derive(Debug, Default)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    pub uses: Vec<FieldUse>,
}

impl Analysis {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn check_against(&mut self, schema: Option<&Schema>, idiom: &Idiom) {
        if let Some(schema) = schema {
            self.diagnostics.extend(lint::against_schema(&mut self.uses, schema, idiom));
        }
    }

    /// With what is found by taking its fields together, for an expression that is in no file.
    pub fn concluded(mut self, idiom: &Idiom) -> Self {
        let uses: Vec<(usize, FieldUse)> = self.uses.iter().map(|field| (0, field.clone())).collect();
        self.diagnostics.extend(lint::fields(&uses, idiom).into_iter().map(|(_, warning)| warning));
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        self
    }
}

/// The syntax errors of `source`, with what `inspect` finds in its tree and text, or in those of its repaired copy.
pub fn analyse<G: Grammar>(
    source: &str,
    extended: bool,
    limits: &Limits,
    inspect: impl FnOnce(&Node<G::Kind>, &str) -> Analysis,
) -> Analysis {
    let recovered = recover::<G>(source, extended, limits);
    let mut found = recovered.root.as_ref().map(|root| inspect(root, &recovered.text)).unwrap_or_default();
    if recovered.is_intact() {
        found.diagnostics.extend(lint::thousands_separators::<G>(source, extended));
    }
    let uses = if recovered.is_intact() { found.uses } else { Vec::new() };
    Analysis { diagnostics: recovered.conclude(found.diagnostics), uses }
}

/// The tree of `source`; or all its syntax errors, with those that `resolve` finds in its repaired copy.
pub fn parse_whole<G: Grammar>(
    source: &str,
    extended: bool,
    limits: &Limits,
    resolve: impl FnOnce(&Node<G::Kind>) -> Vec<Diagnostic>,
) -> Result<Node<G::Kind>, Vec<Diagnostic>> {
    let mut recovered = recover::<G>(source, extended, limits);
    match recovered.root.take() {
        Some(root) if recovered.is_intact() => Ok(root),
        repaired => Err(recovered.conclude(repaired.as_ref().map(resolve).unwrap_or_default())),
    }
}
