//! What a comparison means.

use std::cmp::Ordering;

use tercet_core::{
    View,
    compare::{Comparison, same_text},
};
use tercet_rulefile::equality::int_with_float;

#[inline(always)]
pub(crate) fn compare(op: Comparison, left: View<'_>, right: View<'_>) -> bool {
    let order = match (left, right) {
        (View::Text(a), View::Text(b)) if !op.is_ordering() => return op.holds_unordered(same_text(a, b)),
        (View::Text(a), View::Text(b)) => Some(a.cmp(b)),
        (View::Int(a), View::Int(b)) => Some(a.cmp(&b)),
        (View::Bool(a), View::Bool(b)) => return op.holds_unordered(a == b),
        (View::Int(a), View::Float(b)) => int_with_float(a, b),
        (View::Float(a), View::Int(b)) => int_with_float(b, a).map(Ordering::reverse),
        (View::Float(a), View::Float(b)) => a.partial_cmp(&b),
        (View::Null, _) | (_, View::Null) => return false,
        _ => None,
    };
    order.map_or(op == Comparison::Ne, |order| op.holds(order))
}
