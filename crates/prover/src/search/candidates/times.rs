//! Dates and times beside constants. They keep the spelling of those, with its offset.

use jiff::{
    SignedDuration, ToSpan,
    civil::{Date, DateTime, Time},
};
use tercet_core::Record;
use tercet_rulefile::logic::Value;

pub(super) fn date(text: &str) -> Option<Date> {
    text.get(..10).filter(|date| date.as_bytes().get(4) == Some(&b'-'))?.parse().ok()
}

/// The same time some days later.
pub(super) fn plus_days(text: &str, days: i64) -> Option<Value> {
    let later = date(text)?.checked_add(jiff::Span::new().try_days(days).ok()?).ok()?;
    Some(Value::text(format!("{later}{}", text.get(10..)?)))
}

/// So many days from this one on.
pub(super) fn days(first: &str, count: usize) -> impl Iterator<Item = Value> {
    (0..count as i64).filter_map(move |days| plus_days(first, days))
}

/// The same a little later, to a hundredth of a second if it has a fraction.
fn plus(text: &str, by: SignedDuration) -> Option<Value> {
    let end = text
        .get(8..)?
        .find(['Z', '+'])
        .map(|at| at + 8)
        .or(text.rfind('-').filter(|&at| at >= 8 && at != 7))
        .unwrap_or(text.len());
    let (own, offset) = text.split_at_checked(end)?;
    let later = match date(text) {
        Some(_) => own.parse::<DateTime>().ok()?.checked_add(by).ok()?.to_string(),
        None => own
            .parse::<Time>()
            .ok()
            .filter(|_| own.as_bytes().get(2) == Some(&b':'))?
            .checked_add(by)
            .ok()?
            .to_string(),
    };
    Some(Value::text(later + offset))
}

pub(super) fn around(anchors: &[Value], spare: usize, is_wide: bool) -> Vec<Value> {
    let mut values = Vec::new();
    for text in anchors.iter().filter_map(|anchor| anchor.view().as_str()) {
        let distances = (1..=spare as i64).flat_map(|distance| [distance, -distance]);
        values.extend(distances.clone().filter_map(|days| plus_days(text, days)));
        let steps = [(true, SignedDuration::from_secs(1)), (is_wide, SignedDuration::from_nanos(1))];
        for (_, step) in steps.into_iter().filter(|(is_tried, _)| *is_tried && (is_wide || text.len() != 10))
        {
            values.extend(distances.clone().filter_map(|times| plus(text, step * times as i32)));
        }
        if let Some(day) = date(text).filter(|_| is_wide) {
            let days = [day.checked_sub(1.day()).unwrap_or(day), day];
            values.extend(days.map(|day| Value::text(format!("{day}T12:00:00Z"))));
            values.extend(plus(text, SignedDuration::ZERO));
        }
    }
    values
}

/// Times whose order is not that of their texts, one that is spelled in two ways, and a text that lies between them.
pub(super) fn odd() -> impl Iterator<Item = Value> {
    [
        "2025-06-15T10:00:00+05:00",
        "2025-06-15T05:00:00Z",
        "2025-06-15T06:00:00Z",
        "2025-06-15T07",
        "2025-06-15",
        "12:00:00",
    ]
    .into_iter()
    .map(Value::text)
}
