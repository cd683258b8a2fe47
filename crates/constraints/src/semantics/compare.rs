//! The three ways to compare: by the operators, by identity, and by content.

use std::cmp::Ordering;

use tercet_core::{Container, View, compare::same_text};
use tercet_syntax::text::Slice;

use super::{Converter, Fallible};
use crate::{BigInt, Value, ast::Comparison};

/// `==`, `<` and the rest.
#[inline]
pub(crate) fn compare(
    operator: Comparison,
    a: &Value<'_>,
    b: &Value<'_>,
    convert: Converter<'_>,
) -> Fallible<bool> {
    let order = match (a, b) {
        (Value::BigInt(a), b) => as_bigint(b, convert)?.map(|b| a.cmp(&b)),
        (a, Value::BigInt(b)) => as_bigint(a, convert)?.map(|a| a.cmp(b)),
        _ => return Ok(compare_data(operator, a.view(), b.view())),
    };
    Ok(order.map_or(operator == Comparison::Ne, |order| operator.holds(order)))
}

/// The same for two values that are no bigints, where `None` is undefined.
#[inline(always)]
pub(crate) fn compare_data(operator: Comparison, a: Option<View<'_>>, b: Option<View<'_>>) -> bool {
    let order = match (a, b) {
        (Some(View::Text(a)), Some(View::Text(b))) if !operator.is_ordering() => {
            return operator.holds_unordered(same_text(a, b));
        }
        (Some(View::Text(a)), Some(View::Text(b))) => Some(utf16_order(a, b)),
        (Some(View::Int(a)), Some(View::Float(b))) => (a as f64).partial_cmp(&b),
        (Some(View::Float(a)), Some(View::Float(b))) => a.partial_cmp(&b),
        (Some(View::Int(a)), Some(View::Int(b))) => (a as f64).partial_cmp(&(b as f64)),
        (Some(View::Float(a)), Some(View::Int(b))) => a.partial_cmp(&(b as f64)),
        (Some(View::Null), other) | (other, Some(View::Null)) => {
            return operator.holds_unordered(matches!(other, None | Some(View::Null)));
        }
        _ => return operator.holds_unordered(Identity::of(a) == Identity::of(b)),
    };
    order.map_or(operator == Comparison::Ne, |order| operator.holds(order))
}

impl Converter<'_> {
    /// Whether a comparison with a bigint would convert the value.
    pub(crate) fn is_coercible(self, value: &Value<'_>) -> Fallible<bool> {
        Ok(as_bigint(value, self)?.is_some())
    }
}

fn as_bigint(value: &Value<'_>, convert: Converter<'_>) -> Fallible<Option<BigInt>> {
    match value {
        Value::Number(number) => Ok(BigInt::from_whole(*number)),
        Value::BigInt(_) | Value::String(_) => convert.big(value),
        _ => Ok(None),
    }
}

/// The order of UTF-16 units, in which U+10000 and above sort before U+E000.
pub(crate) fn utf16_order(a: &str, b: &str) -> Ordering {
    let common = a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count());
    a.slice(common..).encode_utf16().cmp(b.slice(common..).encode_utf16())
}

/// JavaScript's `===`.
#[inline]
pub(crate) fn identical(a: &Value<'_>, b: &Value<'_>) -> bool {
    match (a, b) {
        (Value::BigInt(a), Value::BigInt(b)) => a == b,
        (Value::BigInt(_), _) | (_, Value::BigInt(_)) => false,
        _ => Identity::of(a.view()) == Identity::of(b.view()),
    }
}

/// What `===` compares, in a form that can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity<'v> {
    Undefined,
    Null,
    Boolean(bool),
    Number(u64),
    String(&'v str),
    /// A container is its address.
    Array(usize),
    Object(usize),
}

impl<'v> Identity<'v> {
    #[inline]
    pub(crate) fn of(view: Option<View<'v>>) -> Self {
        let address = |record: &dyn Container| std::ptr::from_ref(record).addr();
        match view {
            Some(View::Null) => Self::Null,
            Some(View::Bool(value)) => Self::Boolean(value),
            Some(View::Int(value)) => Self::Number((value as f64).to_bits()),
            // Adding zero turns -0 into 0.
            Some(View::Float(value)) => Self::Number((value + 0.0).to_bits()),
            Some(View::Text(text)) => Self::String(text),
            Some(View::Array(array)) => Self::Array(address(array)),
            Some(View::Object(object)) => Self::Object(address(object)),
            _ => Self::Undefined,
        }
    }
}

/// Whether two values are the same all the way down, key order aside.
pub(crate) fn same_content(a: &Value<'_>, b: &Value<'_>, convert: Converter<'_>) -> Fallible<bool> {
    match (a.view(), b.view()) {
        (Some(a @ (View::Array(_) | View::Object(_))), Some(b)) => {
            a.weigh(convert.budget, 0, convert.span)?;
            Ok(same_view(a, b))
        }
        _ => Ok(identical(a, b)),
    }
}

fn same_view(a: View<'_>, b: View<'_>) -> bool {
    match (a, b) {
        (View::Array(x), View::Array(y)) => {
            x.count() == y.count() && a.items().zip(b.items()).all(|(a, b)| same_view(a, b))
        }
        (View::Object(x), View::Object(y)) => {
            x.count() == y.count() && a.entries().all(|(key, a)| b.get(key).is_some_and(|b| same_view(a, b)))
        }
        _ => Identity::of(Some(a)) == Identity::of(Some(b)),
    }
}
