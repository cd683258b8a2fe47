//! The answer to "why did this rule fire?".

use std::cell::Cell;

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::Value;

use crate::{Span, View, text::clipped};

/// The sub-expressions that decided a result, with their values.
///
/// It serializes as `{"expression": …, "trace": [{"start", "end", "text", "value", "scope", "note"}]}`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    expression: Option<String>,
    steps: Vec<Step>,
}

/// One deciding sub-expression.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// Where it stands in the expression.
    pub span: Span,
    /// Its value, with long text and large containers cut short. `None` for a missing field.
    pub value: Option<Value>,
    /// For whom it had that value: `participant 2`, or an element of an `every` such as `steps[3]`.
    pub scope: Option<String>,
    /// What the value does not show, such as that a text was not read as a time.
    pub note: Option<&'static str>,
}

impl Trace {
    /// The steps, in the order of their evaluation.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The text that the steps point into. Traces from a rule set have it.
    pub fn expression(&self) -> Option<&str> {
        self.expression.as_deref()
    }

    /// Attaches the text that the steps point into.
    #[must_use]
    pub fn with_expression(self, expression: &str) -> Self {
        Self { expression: Some(expression.to_owned()), ..self }
    }
}

#[derive(Serialize)]
struct StoredStep<'t> {
    start: usize,
    end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'t str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'t Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scope: Option<&'t str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'t str>,
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let steps = self.steps.iter().map(|step| StoredStep {
            start: step.span.start(),
            end: step.span.end(),
            text: self.expression().map(|source| step.span.text(source)),
            value: step.value.as_ref(),
            scope: step.scope.as_deref(),
            note: step.note,
        });
        let mut map = serializer.serialize_map(None)?;
        if let Some(expression) = self.expression() {
            map.serialize_entry("expression", expression)?;
        }
        map.serialize_entry("trace", &steps.collect::<Vec<_>>())?;
        map.end()
    }
}

/// Collects a trace during evaluation. With `ON` false, every method compiles to nothing.
#[derive(Default)]
pub struct Tracer<const ON: bool> {
    steps: Cell<Option<Box<Trace>>>,
}

impl<const ON: bool> Tracer<ON> {
    #[inline(always)]
    fn edit<T: Default>(&self, change: impl FnOnce(&mut Vec<Step>) -> T) -> T {
        if !ON {
            return T::default();
        }
        let mut trace = self.steps.take().unwrap_or_default();
        let result = change(&mut trace.steps);
        self.steps.set(Some(trace));
        result
    }

    /// The current position, for `forget` and `scope`.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.edit(|steps| steps.len())
    }

    /// Adds a step.
    #[inline(always)]
    pub fn note(&self, span: Span, value: impl FnOnce() -> Option<Value>) {
        self.edit(|steps| steps.push(Step { span, value: value(), scope: None, note: None }));
    }

    /// Says that the text at `span` was not read as a time. A literal gets a step for that.
    pub fn note_no_time(&self, span: Span, text: &str) {
        self.edit(|steps| {
            let note = Some("not read as a time");
            match steps.iter_mut().rev().take(8).find(|step| step.span == span) {
                Some(step) => step.note = note,
                None => {
                    steps.push(Step { span, value: Some(View::Text(text).abridged()), scope: None, note })
                }
            }
        });
    }

    /// Drops the steps between two marks, which turned out not to decide anything.
    #[inline(always)]
    pub fn forget(&self, from: usize, to: usize) {
        self.edit(|steps| drop(steps.drain(from.min(to).min(steps.len())..to.min(steps.len()))));
    }

    /// Says for whom the steps since `from` hold. An inner scope stays, after the outer one.
    #[inline(always)]
    pub fn scope(&self, from: usize, name: impl FnOnce() -> String) {
        self.edit(|steps| {
            let name = name();
            for step in steps.iter_mut().skip(from) {
                let nested = step.scope.as_ref().map(|inner| format!("{name}, {inner}"));
                step.scope = Some(nested.unwrap_or_else(|| name.clone()));
            }
        });
    }

    /// The trace so far. The tracer starts afresh.
    pub fn finish(&self) -> Trace {
        *self.steps.take().unwrap_or_default()
    }

    /// The trace of a rule's expression, if tracing is on.
    #[inline(always)]
    pub fn finish_rule(&self, expression: &str) -> Option<Trace> {
        ON.then(|| self.finish().with_expression(expression))
    }
}

impl View<'_> {
    /// The value as a trace shows it.
    pub fn abridged(self) -> Value {
        let shallow = |view: View<'_>| match view {
            View::Text(text) => clipped(text, 200).into(),
            View::Array(_) => "[…]".into(),
            View::Object(_) => "{…}".into(),
            scalar => scalar.to_json(),
        };
        match self {
            View::Array(_) => View::abridged_list(self.items().map(shallow)),
            other => shallow(other),
        }
    }

    /// Items of a list as a trace shows them.
    pub fn abridged_list(items: impl ExactSizeIterator<Item = Value>) -> Value {
        const SHOWN: usize = 12;
        let hidden = items.len().saturating_sub(SHOWN);
        items.take(SHOWN).chain((hidden > 0).then(|| format!("… {hidden} more").into())).collect()
    }
}
