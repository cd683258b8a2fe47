//! What a function sees of one call.

use std::cell::Cell;

use serde_json::Value as Json;
use tercet_core::{Budget, Diagnostic, Record, Span};
use tercet_rulefile::codes::RuleCode;

use super::{Native, Part};
use crate::{
    BigInt, Context, Value,
    semantics::{Converter, Fallible},
    vocabulary::CONSTRAINTS,
};

/// What functions can see of an evaluation.
pub(crate) struct Environment<'a> {
    pub(crate) context: &'a Context,
    pub(crate) budget: Budget<'a>,
    /// Whether a function has passed only because the context lacks its state.
    pub(crate) deferred: Cell<bool>,
}

/// The arguments of one call. A result may borrow from them for `'a`.
pub struct Call<'c, 'a> {
    name: &'c str,
    arguments: &'c [Value<'a>],
    /// Those of the arguments.
    spans: &'c [Span],
    pub(super) environment: &'c Environment<'a>,
    span: Span,
    /// The steps that looking into the arguments has cost so far.
    owed: Cell<usize>,
}

impl<'c, 'a> Call<'c, 'a> {
    #[inline]
    pub(crate) fn make(
        native: &'c Native,
        arguments: &'c [Value<'a>],
        spans: &'c [Span],
        environment: &'c Environment<'a>,
        span: Span,
    ) -> Fallible<Value<'a>> {
        let call = Self { name: &native.name, arguments, spans, environment, span, owed: Cell::new(2) };
        let value = (native.code)(&call)?;
        environment.budget.spend(call.owed.get(), span)?;
        environment.budget.hold(value.as_str().map_or(0, str::len), span)?;
        Ok(value)
    }

    /// The name of the function.
    pub fn name(&self) -> &'c str {
        self.name
    }

    /// The context of the evaluation.
    pub fn context(&self) -> &'a Context {
        self.environment.context
    }

    /// The values of all arguments.
    pub fn arguments(&self) -> &'c [Value<'a>] {
        self.arguments
    }

    /// The argument at an index from 0; undefined if it was left out.
    pub fn argument(&self, index: usize) -> &'c Value<'a> {
        self.arguments.get(index).unwrap_or(&Value::Undefined)
    }

    /// An argument that must be a string. Null and undefined read as `''`.
    pub fn text(&self, index: usize) -> Result<&'c str, Diagnostic> {
        match self.argument(index) {
            Value::String(text) => Ok(text),
            Value::Undefined | Value::Null => Ok(""),
            _ => Err(self.wrong_type(index, "a string")),
        }
    }

    /// An argument that must be a whole number or a bigint, of at most 64 bits.
    pub fn int(&self, index: usize) -> Result<i64, Diagnostic> {
        let whole = match self.argument(index) {
            Value::Number(number) => BigInt::from_whole(*number),
            Value::BigInt(big) => Some(big.clone()),
            _ => None,
        };
        whole
            .and_then(|whole| whole.to_i64())
            .ok_or_else(|| self.wrong_type(index, "a whole number of 64 bits"))
    }

    /// An argument that must be a number.
    pub fn number(&self, index: usize) -> Result<f64, Diagnostic> {
        match self.argument(index) {
            Value::Number(number) => Ok(*number),
            _ => Err(self.wrong_type(index, "a number")),
        }
    }

    /// An argument that must be a boolean.
    pub fn boolean(&self, index: usize) -> Result<bool, Diagnostic> {
        self.argument(index).as_bool().ok_or_else(|| self.wrong_type(index, "a boolean"))
    }

    /// An array to return, unless it is past the limit on size. Its items are copied as JSON.
    pub fn list(&self, items: Vec<Value<'a>>) -> Result<Value<'a>, Diagnostic> {
        self.made_of(items.iter().map(|item| self.to_json(item)).collect::<Result<_, _>>()?)
    }

    /// A copy of a value, unless it is past a limit.
    pub(super) fn to_json(&self, value: &Value<'_>) -> Fallible<Json> {
        if let Some(view) = value.view() {
            view.weigh(&self.environment.budget, 0, self.span)?;
        }
        Ok(value.to_json())
    }

    /// JSON as a value to return, unless it is past a limit.
    pub(super) fn made_of(&self, json: Json) -> Fallible<Value<'a>> {
        let bytes = json.view().weigh(&self.environment.budget, 0, self.span)?;
        self.environment.budget.hold(bytes, self.span).map(|()| json.into())
    }

    fn wrong_type(&self, index: usize, needed: &str) -> Diagnostic {
        self.error(index, &format!("needs {needed}, and was given {}", self.argument(index).type_name()))
    }

    /// An argument as `bigint_gt` reads it, or `None` if it does not convert. It fails past the limit on digits.
    pub fn bigint(&self, index: usize) -> Result<Option<BigInt>, Diagnostic> {
        self.converter(index).big(self.argument(index))
    }

    /// An error that points at an argument, or at the whole call if there is none at `index`.
    pub fn error(&self, index: usize, message: &str) -> Diagnostic {
        CONSTRAINTS
            .error(RuleCode::InvalidArgument, format!("`{}`: {message}", self.name))
            .with_label(self.converter(index).span, "here")
    }

    #[inline]
    pub(super) fn converter(&self, index: usize) -> Converter<'c> {
        Converter {
            budget: &self.environment.budget,
            span: self.spans.get(index).copied().unwrap_or(self.span),
        }
    }

    /// An argument to look into.
    #[inline]
    pub(super) fn part(&self, index: usize) -> Part<'_> {
        Part::new(self.argument(index).view(), &self.owed)
    }
}
