//! What a function sees of one call.

use std::cell::Cell;

use tercet_core::{Budget, Diagnostic, Span};
use tercet_rulefile::codes::RuleCode;

use super::{Native, Part};
use crate::{
    BigInt, Context, Value,
    compile::Op,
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
    operands: &'c [Op],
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
        operands: &'c [Op],
        environment: &'c Environment<'a>,
        span: Span,
    ) -> Fallible<Value<'a>> {
        let call = Self { name: &native.name, arguments, operands, environment, span, owed: Cell::new(2) };
        let value = (native.code)(&call)?;
        environment.budget.spend(call.owed.get(), span)?;
        environment.budget.hold(value.as_str().map_or(0, str::len), span)?;
        Ok(value)
    }

    /// The values of all arguments.
    pub fn arguments(&self) -> &'c [Value<'a>] {
        self.arguments
    }

    /// The argument at an index from 0; undefined if it was left out.
    pub fn argument(&self, index: usize) -> &'c Value<'a> {
        self.arguments.get(index).unwrap_or(&Value::Undefined)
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
            span: self.operands.get(index).map_or(self.span, |operand| operand.span),
        }
    }

    /// An argument to look into.
    #[inline]
    pub(super) fn part(&self, index: usize) -> Part<'_> {
        Part::new(self.argument(index).view(), &self.owed)
    }
}
