//! The values of an argument that may give an operation the results that are wanted of it.

use tercet_core::Record;
use tercet_rulefile::logic::{Operation, Value, Wish};

use super::{distinct, numbers, times};

const MOST: usize = 160;

/// Sets are made of no more items than this.
const MOST_ITEMS: usize = 8;

pub(super) fn of_argument(operation: &Operation<'_>, wish: &Wish<'_>) -> Vec<Value> {
    let others = || {
        wish.arguments
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != wish.argument)
            .flat_map(|(_, values)| values)
    };
    let mut seeds = operation.advice.as_ref().map(|advice| advice(wish)).unwrap_or_default();
    if operation.is_arithmetic {
        seeds.extend(
            wish.results.iter().flat_map(|result| others().flat_map(move |other| solved(result, other))),
        );
    }
    let given = || wish.results.iter().chain(others().take(MOST));
    seeds.extend(given().cloned());
    seeds.extend(given().flat_map(respelled));
    seeds.extend(given().flat_map(parts));
    let mut seeds = distinct(seeds);
    seeds.truncate(MOST);
    seeds
}

/// What gives a result, if it is added to the other value, or taken from it, and so on.
fn solved(result: &Value, other: &Value) -> Vec<Value> {
    let whole =
        |value: &Value| numbers::whole(value).or(value.as_str().and_then(|digits| digits.parse().ok()));
    let [result_text, other_text] =
        [result, other].map(|value| value.view().as_str().filter(|text| times::date(text).is_some()));
    let shifted = |time: &str, days: &Value| -> Vec<Value> {
        let days = days.as_float().into_iter().flat_map(|days| [days.ceil() as i64, (-days).floor() as i64]);
        days.filter_map(|days| times::plus_days(time, days)).collect()
    };
    match (result_text, other_text) {
        (Some(time), None) => return shifted(time, other),
        (None, Some(time)) => return shifted(time, result),
        (Some(a), Some(b)) => {
            let days = times::date(a).zip(times::date(b)).map(|(a, b)| a.duration_since(b).as_hours() / 24);
            return days.into_iter().flat_map(|days| [days, -days]).map(Value::Int).collect();
        }
        (None, None) => {}
    }
    let mut values = Vec::new();
    if let Some((result, other)) = whole(result).zip(whole(other)) {
        let exact = [result.checked_sub(other), result.checked_add(other), other.checked_sub(result)];
        values.extend(exact.into_iter().flatten().map(numbers::of_whole));
    }
    if let Some((result, other)) = result.as_float().zip(other.as_float()) {
        let quotient = result / other;
        let near = [
            result - other,
            result + other,
            other - result,
            quotient.ceil(),
            quotient.floor(),
            quotient,
            result * other,
            other / result,
        ];
        values.extend(near.map(Value::float));
    }
    values
}

/// What a conversion or a change of case may turn into the value.
fn respelled(value: &Value) -> Vec<Value> {
    match value {
        Value::Text(text) => {
            let cases = [text.to_lowercase(), text.to_uppercase(), format!(" {text}")].map(Value::text);
            cases.into_iter().chain(text.parse().ok().map(Value::Int)).collect()
        }
        Value::Int(_) | Value::Float(_) => vec![Value::text(value.to_json().to_string())],
        _ => Vec::new(),
    }
}

/// Of a list: its items, each as a list, its starts, and itself with one more.
fn parts(value: &Value) -> Vec<Value> {
    let items = value.elements().iter().take(MOST_ITEMS).cloned();
    let starts = (2..items.len()).map(|count| Value::list(items.clone().take(count)));
    let longer = (items.len() > 0).then(|| Value::list(items.clone().chain([Value::text("other")])));
    items.clone().chain(items.clone().map(|item| Value::list([item]))).chain(starts).chain(longer).collect()
}
