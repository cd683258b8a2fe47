//! The functions that compare a path with the same path under `_previous`.

use tercet_rulefile::signature::Signature;

use super::{Body, Function};
use crate::{
    BigInt, Value,
    semantics::{Converter, Fallible, same_content},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Temporal {
    Changed,
    Previous,
    Delta,
}

pub(super) fn table() -> Vec<Function> {
    let temporal = |name: &str, temporal: Temporal| Function {
        signature: Signature::new(name, &["path"]),
        body: Body::Temporal(temporal),
        compares: false,
        reads_paths: None,
    };
    vec![
        temporal("changed", Temporal::Changed).described(
            "Whether the value differs by content from the one under `_previous`. False without that.",
            "changed(state)",
        ),
        temporal("previous", Temporal::Previous)
            .described("The value under `_previous`.", "previous(state) == 'held'"),
        temporal("delta", Temporal::Delta).described(
            "The new value less the old, as a bigint, or as a number if that fails. 0n without `_previous`.",
            "delta(total) == 250",
        ),
    ]
}

impl Temporal {
    pub(crate) fn without_previous<'a>(self) -> Value<'a> {
        match self {
            Self::Changed => Value::Boolean(false),
            Self::Previous => Value::Undefined,
            Self::Delta => Value::BigInt(BigInt::ZERO),
        }
    }

    pub(crate) fn apply<'a>(
        self,
        new: &Value<'a>,
        old: Value<'a>,
        convert: Converter<'_>,
    ) -> Fallible<Value<'a>> {
        match self {
            Self::Changed => Ok(Value::Boolean(!same_content(new, &old, convert)?)),
            Self::Previous => Ok(old),
            Self::Delta => delta(new, &old, convert),
        }
    }
}

fn delta<'a>(new: &Value<'_>, old: &Value<'_>, convert: Converter<'_>) -> Fallible<Value<'a>> {
    if let Some((new, old)) = convert.big(new)?.zip(convert.big(old)?) {
        return new.minus(&old, convert.budget, convert.span).map(Value::BigInt);
    }
    let number = |value: &Value<'_>| if value.is_present() { convert.number_of_text(value) } else { Ok(0.0) };
    let difference = number(new)? - number(old)?;
    Ok(if difference.is_nan() { Value::BigInt(BigInt::ZERO) } else { Value::Number(difference) })
}
