//! What needs no record: checking, formatting and parsing.

use serde_json::Value;
use tercet_toolkit::{Diagnostic, Edit, Expression};

use crate::{Failure, Request, Source, options::refusal};

pub fn check(text: &str, request: &Request) -> Vec<Value> {
    let diagnostics = request.document(text).map_or_else(|error| vec![error], |document| document.check());
    Source::new(text, request.unit).diagnostics(&diagnostics)
}

pub fn format(text: &str, request: &Request) -> Result<String, Failure> {
    let (edits, errors) = request.document(text).map_err(refusal(text, request.unit))?.format_edits();
    let is_skipped = |error: &Diagnostic| request.options.skip_invalid && error.rule().is_some();
    if !errors.iter().all(is_skipped) {
        return Err(Source::new(text, request.unit).refuse(&errors));
    }
    Ok(Edit::apply_all(&edits, text))
}

/// The stored form of the tree.
pub fn parse(source: &str, request: &Request) -> Result<Value, Failure> {
    let tree = Expression::parse(request.dialect()?, source, &request.settings)
        .map_err(refusal(source, request.unit))?;
    Ok(Source::new(source, request.unit).json(&tree))
}
