//! Equality, order and membership.

use std::{borrow::Borrow, cmp::Ordering};

use tercet_core::{Budget, Diagnostic, Span, compare::same_text};
use tercet_rulefile::equality::int_with_float;

use super::{Fallible, Operand, Semantics, wrong_type};
use crate::{
    List, Time, Value,
    ast::Comparison,
    codes::Code,
    vocabulary::{RETS, comparison_operator},
};

/// How a membership test treats its container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    In,
    /// `.IN. (x)`, where a value that is no list is a list of one.
    InGroup,
    Contains,
}

/// The commonest comparisons, which need no zone, cost no steps and cannot fail.
#[inline(always)]
pub(crate) fn compare_simply(operator: Comparison, a: &Value<'_>, b: &Value<'_>) -> Option<bool> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Some(operator.holds(a.cmp(b))),
        (Value::Char(a), Value::Char(b)) if !operator.is_ordering() && !starts_with_digit(b) => {
            Some(operator.holds_unordered(same_text(a, b)))
        }
        (Value::Float(a), Value::Float(b)) => a.partial_cmp(b).map(|order| operator.holds(order)),
        (Value::Empty, Value::Empty) => Some(operator.holds(Ordering::Equal)),
        (Value::Int(_) | Value::Float(_), Value::Empty) => Some(operator.holds(Ordering::Greater)),
        _ => None,
    }
}

/// Only such a text can spell a time.
#[inline(always)]
fn starts_with_digit(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

impl Semantics<'_> {
    #[inline(always)]
    pub(crate) fn compare(
        &self,
        operator: Comparison,
        left: Operand<'_, '_>,
        right: Operand<'_, '_>,
    ) -> Fallible<bool> {
        if let Some(holds) = compare_simply(operator, left.0, right.0) {
            return Ok(holds);
        }
        if !operator.is_ordering() {
            return Ok(operator.holds_unordered(self.equal(left.0, right.0, left.1)?));
        }
        self.order(left.0, right.0)
            .map(|order| operator.holds(order))
            .ok_or_else(|| unordered(operator, left, right))
    }

    /// `=`, which fails only past a limit.
    #[inline(always)]
    pub(crate) fn equal(&self, a: &Value<'_>, b: &Value<'_>, span: Span) -> Fallible<bool> {
        match (a, b) {
            (Value::Char(a), Value::Char(b)) => {
                Ok(same_text(a, b) || self.time_order(a, b) == Some(Some(Ordering::Equal)))
            }
            (Value::Empty, other) | (other, Value::Empty) => {
                Ok(other.is_blank() || self.is_crmls.get() && other.is_unfilled())
            }
            (Value::List(_) | Value::Object(_), _) => self.equal_containers(a, b, 0, span),
            _ => Ok(self.order(a, b) == Some(Ordering::Equal)),
        }
    }

    fn equal_containers(&self, a: &Value<'_>, b: &Value<'_>, depth: usize, span: Span) -> Fallible<bool> {
        match (a, b) {
            (Value::List(a), Value::List(b)) if a.len() == b.len() => {
                // A computed list may hold a record's, so two limits on depth add up.
                self.budget.descend(depth / 2, span)?;
                for (a, b) in a.iter().zip(b.iter()) {
                    self.spend_on(&a, span)?;
                    let nested = matches!(a, Value::List(_)) && matches!(b, Value::List(_));
                    if !(if nested {
                        self.equal_containers(&a, &b, depth + 1, span)?
                    } else {
                        self.equal(&a, &b, span)?
                    }) {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (Value::Object(_), Value::Object(_)) => a
                .weigh(&self.budget, span)
                .and(b.weigh(&self.budget, span))
                .map(|_| a.to_json() == b.to_json()),
            _ => Ok(false),
        }
    }

    /// The order of two texts that both spell times.
    #[inline(always)]
    fn time_order(&self, a: &str, b: &str) -> Option<Option<Ordering>> {
        // Two dates are in the order of their text.
        if !starts_with_digit(b) || !starts_with_digit(a) || is_date_shaped(a) && is_date_shaped(b) {
            return None;
        }
        self.spelled_order(a, b)
    }

    #[inline(never)]
    fn spelled_order(&self, a: &str, b: &str) -> Option<Option<Ordering>> {
        Some(Time::from_iso(a)?.order(Time::from_iso(b)?, &self.context.zone))
    }

    #[inline]
    fn order(&self, a: &Value<'_>, b: &Value<'_>) -> Option<Ordering> {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
            (Value::Float(a), Value::Float(b)) => a.partial_cmp(b),
            (Value::Int(a), Value::Float(b)) => int_with_float(*a, *b),
            (Value::Float(a), Value::Int(b)) => int_with_float(*b, *a).map(Ordering::reverse),
            (Value::Boolean(a), Value::Boolean(b)) => Some(a.cmp(b)),
            (Value::Char(a), Value::Char(b)) => self.time_order(a, b).unwrap_or_else(|| Some(a.cmp(b))),
            (Value::Empty, _) | (_, Value::Empty) => Some(b.is_blank().cmp(&a.is_blank())),
            _ => a.as_time()?.order(b.as_time()?, &self.context.zone),
        }
    }

    #[inline]
    pub(crate) fn member(
        &self,
        lookup: Lookup,
        left: Operand<'_, '_>,
        right: Operand<'_, '_>,
    ) -> Fallible<bool> {
        let ((container, span), (item, item_span)) =
            if lookup == Lookup::Contains { (left, right) } else { (right, left) };
        match (lookup, container, item) {
            (_, Value::List(list), _) => self.holds(list, item, span),
            (_, Value::Object(_), _) if let Some(list) = self.list_of(container, span)? => {
                self.holds(&list, item, span)
            }
            (Lookup::InGroup, only, _) => self.equal(item, only, span),
            (_, Value::Empty, _) => Ok(false),
            (Lookup::Contains, Value::Char(text), Value::Char(part)) => Ok(text.contains(part.as_ref())),
            (Lookup::Contains, Value::Char(_), _) => {
                Err(wrong_type(".CONTAINS.", "text to look for in text", item, item_span))
            }
            (Lookup::Contains, ..) => Err(wrong_type(".CONTAINS.", "a list or text", container, span)),
            (Lookup::In, ..) => Err(wrong_type(".IN.", "a list", container, span)),
        }
    }

    fn holds(&self, list: &List<'_>, item: &Value<'_>, span: Span) -> Fallible<bool> {
        match list.as_slice() {
            Some(items) => self.any_equal(items.iter(), item, span),
            None => self.any_equal(list.iter(), item, span),
        }
    }

    #[inline]
    pub(crate) fn any_equal<'v>(
        &self,
        items: impl Iterator<Item: Borrow<Value<'v>>>,
        item: &Value<'_>,
        span: Span,
    ) -> Fallible<bool> {
        for candidate in items {
            let candidate = candidate.borrow();
            self.spend_on(candidate, span)?;
            if self.equal(item, candidate, span)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    pub(crate) fn spend_on(&self, item: &Value<'_>, span: Span) -> Fallible<()> {
        let bytes = if let Value::Char(text) = item { text.len() } else { 0 };
        self.budget.spend(1 + bytes / Budget::BYTES_PER_STEP, span)
    }
}

fn is_date_shaped(text: &str) -> bool {
    text.len() == 10 && text.as_bytes().get(4) == Some(&b'-')
}

#[cold]
fn unordered(operator: Comparison, (a, left): Operand<'_, '_>, (b, right): Operand<'_, '_>) -> Diagnostic {
    RETS.error(
        Code::WrongType,
        format!(
            "`{}` cannot order {} and {}",
            comparison_operator(operator).spelling(),
            a.described(),
            b.described()
        ),
    )
    .with_label(right, format!("this is {}", b.type_name()))
    .with_label(left, format!("this is {}", a.type_name()))
}
