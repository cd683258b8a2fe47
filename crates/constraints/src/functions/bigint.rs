//! Arithmetic on integers of any size, which records carry as decimal strings.

use std::cmp::Ordering;

use tercet_rulefile::{signature::Texts, types::Type};

use super::{AMOUNT, Call, Function, Part};
use crate::{
    BigInt, Value,
    semantics::{Converter, Fallible},
};

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::new("bigint_sum", &["items", "path?"], sum)
            .with_types(&[Type::LIST, Type::TEXT], Type::BIGINT)
            .reading_paths(AMOUNT)
            .described(
                "The sum of the items, or of the value at a dotted path in each. 0n if one does not convert.",
                "bigint_sum(splits, 'amount') == total",
            ),
        Function::fallible("bigint_gt", &["a", "b"], |call| Ok(order(call)?.is_some_and(Ordering::is_gt)))
            .taking(&[AMOUNT])
            .described(
                "Whether `a` is greater, as integers. False if either does not convert.",
                "bigint_gt(total, '9')",
            )
            .comparing(),
        Function::fallible("bigint_gte", &["a", "b"], |call| Ok(order(call)?.is_some_and(Ordering::is_ge)))
            .taking(&[AMOUNT])
            .described("Whether `a` is at least `b`, as integers.", "bigint_gte(total, 1000)")
            .comparing(),
        Function::fallible("bigint_eq", &["a", "b"], |call| Ok(order(call)?.is_some_and(Ordering::is_eq)))
            .taking(&[AMOUNT])
            .described("Whether the two are equal as integers.", "bigint_eq('0x10', 16)")
            .comparing(),
        Function::new("bigint_add", &["a", "b"], |call| decimal(call, BigInt::plus))
            .with_types(&[AMOUNT], Type::DIGITS)
            .giving(Texts::Integer)
            .described(
                "The sum, as a decimal string; `'0'` if either does not convert.",
                "bigint_add(total, 1) == '1001'",
            ),
        Function::new("bigint_sub", &["a", "b"], |call| decimal(call, BigInt::minus))
            .with_types(&[AMOUNT], Type::DIGITS)
            .giving(Texts::Integer)
            .described(
                "The difference, as a decimal string; `'0'` if either does not convert.",
                "bigint_sub(1, total) == '-999'",
            ),
        Function::fallible("is_bigint_coercible", &["value"], |call| {
            call.converter(0).is_coercible(call.argument(0))
        })
        .described(
            "Whether it is a bigint, a whole number, or a string that converts.",
            "is_bigint_coercible(total)",
        ),
    ]
}

fn order(call: &Call<'_, '_>) -> Fallible<Option<Ordering>> {
    Ok(call.bigint(0)?.zip(call.bigint(1)?).map(|(a, b)| a.cmp(&b)))
}

type Operation = fn(&BigInt, &BigInt, &tercet_core::Budget<'_>, tercet_core::Span) -> Fallible<BigInt>;

fn decimal<'a>(call: &Call<'_, 'a>, operation: Operation) -> Fallible<Value<'a>> {
    let Some((a, b)) = call.bigint(0)?.zip(call.bigint(1)?) else { return Ok(Value::String("0".into())) };
    let Converter { budget, span } = call.converter(2);
    Ok(Value::String(operation(&a, &b, budget, span)?.to_string().into()))
}

fn sum<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let sum = match (call.part(0).items(), call.arguments().get(1)) {
        (Some(items), None) => total(items, call.converter(0))?,
        (Some(items), Some(Value::String(path))) => {
            total(items.map(|item| item.at(path)), call.converter(0))?
        }
        _ => None,
    };
    Ok(Value::BigInt(sum.unwrap_or(BigInt::ZERO)))
}

/// The sum of the parts, if they all convert.
pub(super) fn total<'p>(
    parts: impl Iterator<Item = Part<'p>>,
    convert: Converter<'_>,
) -> Fallible<Option<BigInt>> {
    let mut sum = BigInt::ZERO;
    for part in parts {
        let Some(amount) = convert.big(&part.value())? else { return Ok(None) };
        sum = sum.plus(&amount, convert.budget, convert.span)?;
    }
    Ok(Some(sum))
}
