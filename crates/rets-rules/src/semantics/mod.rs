//! What the operators do with values.

mod arithmetic;
mod compare;
mod distinct;

use std::cell::Cell;
use tercet_core::{Budget, Diagnostic, Span};

use crate::{Context, List, Value, codes::Code, vocabulary::RETS};

pub(crate) use compare::{Lookup, compare_simply};
pub(crate) use distinct::Distinct;

pub(crate) type Fallible<T> = Result<T, Diagnostic>;

/// A value, and the expression that gave it.
pub(crate) type Operand<'o, 'a> = (&'o Value<'a>, Span);

/// What operations on values depend on.
pub(crate) struct Semantics<'a> {
    pub(crate) budget: Budget<'a>,
    pub(crate) context: &'a Context,
    /// Whether the running program is in that profile, in which `/` is exact and an empty list is EMPTY.
    pub(crate) is_crmls: Cell<bool>,
}

impl Semantics<'_> {
    /// The list that a value acts as. For an object that takes a walk, which is paid for.
    #[inline]
    pub(crate) fn list_of<'v>(&self, value: &Value<'v>, span: Span) -> Fallible<Option<List<'v>>> {
        if matches!(value, Value::Object(_)) {
            value.weigh(&self.budget, span)?;
        }
        Ok(value.as_list())
    }
}

#[cold]
pub(crate) fn wrong_type(needed_by: &str, needed: &str, found: &Value<'_>, span: Span) -> Diagnostic {
    let error = RETS
        .error(Code::WrongType, format!("`{needed_by}` needs {needed}, and was given {}", found.described()))
        .with_label(span, format!("this is {}", found.type_name()));
    match found {
        Value::Empty => {
            error.with_help("a missing field is EMPTY: test for that first, as in `Field != .EMPTY. .AND. …`")
        }
        _ => error,
    }
}
