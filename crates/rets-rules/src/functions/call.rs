//! What a function sees of one call.

use std::borrow::Cow;

use tercet_core::{Diagnostic, Span};
use tercet_rulefile::codes::RuleCode;

use super::Native;
use crate::{
    Context, List, Value,
    codes::Code,
    semantics::{Semantics, wrong_type},
    vocabulary::RETS,
};

/// The arguments of one call. A result may borrow from them for `'a`.
pub struct Call<'c, 'a> {
    pub(crate) name: &'c str,
    pub(crate) arguments: &'c [Value<'a>],
    /// Those of the arguments.
    pub(crate) spans: &'c [Span],
    pub(crate) semantics: &'c Semantics<'a>,
    pub(crate) span: Span,
}

impl Native {
    #[inline]
    pub(crate) fn call<'a>(
        &self,
        arguments: &[Value<'a>],
        spans: &[Span],
        semantics: &Semantics<'a>,
        span: Span,
    ) -> Result<Value<'a>, Diagnostic> {
        let result = (self.code)(&Call { name: &self.name, arguments, spans, semantics, span });
        match &result {
            Ok(Value::Char(Cow::Owned(text))) => {
                semantics.budget.hold(text.len(), span).and(semantics.budget.scan(text.len(), span))?
            }
            Ok(Value::Float(float)) if !float.is_finite() => {
                return Err(RETS
                    .error(Code::Overflow, format!("the result of `{}` is out of range", self.name))
                    .with_label(span, "overflows"));
            }
            _ => {}
        }
        result
    }
}

impl<'c, 'a> Call<'c, 'a> {
    /// The name of the function.
    pub fn name(&self) -> &'c str {
        self.name
    }

    /// The context of the evaluation.
    pub fn context(&self) -> &'a Context {
        self.semantics.context
    }

    /// The values of all arguments.
    pub fn arguments(&self) -> &'c [Value<'a>] {
        self.arguments
    }

    /// The argument at an index from 0; EMPTY if it was left out.
    pub fn argument(&self, index: usize) -> &'c Value<'a> {
        self.arguments.get(index).unwrap_or(&Value::Empty)
    }

    /// An argument that must be text. EMPTY reads as `''`.
    pub fn text(&self, index: usize) -> Result<&'c str, Diagnostic> {
        match self.argument(index) {
            Value::Char(text) => Ok(text),
            Value::Empty => Ok(""),
            _ => Err(self.wrong_type(index, "text")),
        }
    }

    /// An argument that must be an INT.
    pub fn int(&self, index: usize) -> Result<i64, Diagnostic> {
        match self.argument(index) {
            Value::Int(value) => Ok(*value),
            _ => Err(self.wrong_type(index, "an INT")),
        }
    }

    /// An argument that must be an INT or a FLOAT.
    pub fn number(&self, index: usize) -> Result<f64, Diagnostic> {
        self.argument(index).as_float().ok_or_else(|| self.wrong_type(index, "a number"))
    }

    /// An argument that must be a BOOLEAN.
    pub fn boolean(&self, index: usize) -> Result<bool, Diagnostic> {
        self.argument(index).as_bool().ok_or_else(|| self.wrong_type(index, "a BOOLEAN"))
    }

    /// A list to return, unless it is past the limit on size.
    pub fn list(&self, items: Vec<Value<'a>>) -> Result<Value<'a>, Diagnostic> {
        List::build(items, &self.semantics.budget, self.span).map(Value::List)
    }

    /// An error that points at an argument, or at the whole call if there is none at `index`.
    pub fn error(&self, index: usize, message: &str) -> Diagnostic {
        RETS.error(RuleCode::InvalidArgument, format!("`{}`: {message}", self.name))
            .with_label(self.span_of(index), "here")
    }

    pub(super) fn wrong_type(&self, index: usize, needed: &str) -> Diagnostic {
        wrong_type(self.name, needed, self.argument(index), self.span_of(index))
    }

    pub(super) fn span_of(&self, index: usize) -> Span {
        self.spans.get(index).copied().unwrap_or(self.span)
    }
}
