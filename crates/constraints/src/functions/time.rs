//! Comparing ISO times.

use super::{Call, Function};
use crate::{
    Value,
    semantics::{Fallible, milliseconds},
};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    const AGE: &[&str] = &["time", "seconds", "reference"];
    vec![
        Function::new("now", &[], |call| Ok(Value::String(now(call)))).with_types(&[], Type::TIME).described(
            "The context's `evaluation_timestamp` if it is a time, and otherwise the clock.",
            "is_after(now(), opened)",
        ),
        Function::fallible("is_after", &["a", "b"], |call| {
            Ok(times(call, [0, 1])?.is_some_and(|[a, b]| a > b))
        })
        .taking(&[Type::TIME])
        .described("Whether `a` is later. False if either is no time.", "is_after(closed, opened)")
        .comparing(),
        Function::fallible("is_before", &["a", "b"], |call| {
            Ok(times(call, [0, 1])?.is_some_and(|[a, b]| a < b))
        })
        .taking(&[Type::TIME])
        .described("Whether `a` is earlier. False if either is no time.", "is_before(opened, closed)")
        .comparing(),
        Function::fallible("is_between", &["time", "earliest", "latest"], |call| {
            Ok(times(call, [0, 1, 2])?
                .is_some_and(|[time, earliest, latest]| earliest <= time && time <= latest))
        })
        .taking(&[Type::TIME])
        .described("Whether the time lies between the two, or on one.", "is_between(opened, opened, closed)"),
        Function::fallible("is_stale", AGE, |call| Ok(is_older(call)? == Some(true)))
            .taking(&[Type::TIME, Type::NUMBER | Type::BIGINT | Type::DIGITS, Type::TIME])
            .described(
                "Whether the time lies more than `seconds` before the reference.",
                "is_stale(opened, 59, closed)",
            ),
        Function::fallible("is_within", AGE, |call| Ok(is_older(call)? == Some(false)))
            .taking(&[Type::TIME, Type::NUMBER | Type::BIGINT | Type::DIGITS, Type::TIME])
            .described(
                "Whether the time lies at most `seconds` before the reference.",
                "is_within(opened, 60, closed)",
            ),
    ]
}

fn now<'a>(call: &Call<'_, 'a>) -> std::borrow::Cow<'a, str> {
    let fixed = call.environment.context.now.as_deref().filter(|text| milliseconds(text).is_some());
    fixed.map_or_else(|| format!("{:.3}", jiff::Timestamp::now()).into(), Into::into)
}

/// The arguments at these indexes in milliseconds, if they are all times.
fn times<const N: usize>(call: &Call<'_, '_>, indexes: [usize; N]) -> Fallible<Option<[i64; N]>> {
    let mut times = [0; N];
    for (time, index) in times.iter_mut().zip(indexes) {
        let Some(parsed) = call.converter(index).time(call.argument(index))? else { return Ok(None) };
        *time = parsed;
    }
    Ok(Some(times))
}

/// Whether the time is older than the seconds allow; none for a bad time or bad seconds.
fn is_older(call: &Call<'_, '_>) -> Fallible<Option<bool>> {
    let seconds = call.converter(1).number(call.argument(1))?;
    Ok(times(call, [0, 2])?
        .filter(|_| seconds >= 0.0)
        .map(|[time, reference]| (reference - time) as f64 / 1000.0 > seconds))
}
