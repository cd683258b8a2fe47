//! Diagnostics, trees and traces, with their offsets in the host's units.

use serde::Serialize;
use serde_json::{Value, json};
use tercet_toolkit::{
    Diagnostic, render,
    text::{Positions, Unit},
};

/// More errors than this are only counted in a message.
const MOST_RENDERED: usize = 20;

/// What a host raises as its `TercetError`.
#[derive(Debug, Serialize)]
pub struct Failure {
    /// The rendered report.
    pub message: String,
    pub diagnostics: Vec<Value>,
}

impl Failure {
    /// The failure for an error that points into no text.
    pub fn plain(error: Diagnostic) -> Self {
        Self { message: error.to_string(), ..Source::new("", Unit::Byte).refuse(&[error]) }
    }
}

/// A text that spans point into.
pub struct Source<'t> {
    positions: Positions<'t>,
    unit: Unit,
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str, unit: Unit) -> Self {
        Self { positions: Positions::new(text), unit }
    }

    pub fn count(&self, offset: usize) -> usize {
        self.positions.count(offset, self.unit)
    }

    /// The byte offset of one of the host's.
    pub fn offset(&self, count: usize) -> usize {
        let text = self.positions.text;
        text.char_indices()
            .map(|(offset, _)| offset)
            .find(|&offset| self.count(offset) >= count)
            .unwrap_or(text.len())
    }

    /// A value as JSON, with each `span`, `start` and `end` recounted. It must hold no data of a user's.
    pub fn json(&self, value: &impl Serialize) -> Value {
        let mut json = json!(value);
        let mut pending = vec![&mut json];
        while let Some(value) = pending.pop() {
            match value {
                Value::Array(items) => pending.extend(items),
                Value::Object(members) => {
                    for (key, value) in members {
                        match (key.as_str(), value) {
                            ("span", Value::Array(ends)) => ends.iter_mut().for_each(|end| self.recount(end)),
                            ("start" | "end", end @ Value::Number(_)) => self.recount(end),
                            (_, value) => pending.push(value),
                        }
                    }
                }
                _ => {}
            }
        }
        json
    }

    fn recount(&self, offset: &mut Value) {
        *offset = json!(offset.as_u64().map(|offset| self.count(offset as usize)));
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) -> Vec<Value> {
        let placed = |diagnostic: &Diagnostic| {
            // With its source, each would count the lines before it anew.
            let mut json = self.json(&diagnostic.clone().moved(|span| span));
            let (line, column) = self.positions.position(diagnostic.span().start(), self.unit);
            if let Some(keys) = json.as_object_mut() {
                keys.extend([("line".to_owned(), json!(line + 1)), ("column".to_owned(), json!(column + 1))]);
            }
            json
        };
        diagnostics.iter().map(placed).collect()
    }

    pub fn refuse(&self, errors: &[Diagnostic]) -> Failure {
        let rendered = errors
            .iter()
            .take(MOST_RENDERED)
            .map(|error| render::diagnostic(error, None, &self.positions, false));
        let rest =
            (errors.len() > MOST_RENDERED).then(|| format!("and {} more", errors.len() - MOST_RENDERED));
        let message = rendered.chain(rest).collect::<Vec<String>>().join("\n");
        Failure { message: message.trim_end().to_owned(), diagnostics: self.diagnostics(errors) }
    }
}

/// A report or an answer as JSON, with the steps of its traces recounted.
pub(crate) fn with_traces(report: &impl Serialize, unit: Unit) -> Value {
    let mut json = json!(report);
    for list in ["findings", "matches"] {
        let entries = json.get_mut(list).and_then(Value::as_array_mut);
        entries.into_iter().flatten().for_each(|entry| recount_trace(entry, unit));
    }
    recount_trace(&mut json, unit);
    json
}

fn recount_trace(entry: &mut Value, unit: Unit) {
    let Some(expression) = entry.get("expression").and_then(Value::as_str).map(str::to_owned) else { return };
    let source = Source::new(&expression, unit);
    for step in entry.get_mut("trace").and_then(Value::as_array_mut).into_iter().flatten() {
        for end in ["start", "end"] {
            step.get_mut(end).into_iter().for_each(|offset| source.recount(offset));
        }
    }
}
