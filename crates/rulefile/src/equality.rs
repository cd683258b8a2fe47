//! Comparing numbers and JSON by value.

use std::cmp::Ordering;

use serde_json::Value;
use tercet_core::{Record, View};

/// Orders an integer and a float by their exact values, which a cast would round.
#[inline]
pub fn int_with_float(int: i64, float: f64) -> Option<Ordering> {
    match (int as f64).partial_cmp(&float)? {
        Ordering::Equal => Some(i128::from(int).cmp(&(float as i128))),
        unequal => Some(unequal),
    }
}

/// Whether two JSON values are the same, with numbers compared by value.
pub fn same_json(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_json(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same_json(a, b)))
        }
        _ => match (a.view(), b.view()) {
            (View::Int(int), View::Float(float)) | (View::Float(float), View::Int(int)) => {
                int_with_float(int, float) == Some(Ordering::Equal)
            }
            (View::Float(a), View::Float(b)) => a == b,
            _ => a == b,
        },
    }
}
