//! JavaScript's conversions: `String(x)`, `BigInt(x)`, `Number(x)` and ISO times.

use std::borrow::Cow;

use jiff::civil::{self, DateTime};
use tercet_core::{Budget, Span, View};
use tercet_syntax::scan::{fits, number_in};

use super::Fallible;
use crate::value::{BigInt, Value, trimmed};

/// Converts the value of the expression at `span`, within the limits.
#[derive(Clone, Copy)]
pub(crate) struct Converter<'c> {
    pub(crate) budget: &'c Budget<'c>,
    pub(crate) span: Span,
}

impl Converter<'_> {
    /// `String(x)`
    pub(crate) fn text<'v>(self, value: &'v Value<'_>) -> Fallible<Cow<'v, str>> {
        Ok(match value {
            Value::String(text) => Cow::Borrowed(text),
            Value::Boolean(value) => if *value { "true" } else { "false" }.into(),
            Value::Number(number) => ryu_js::Buffer::new().format(*number).to_owned().into(),
            Value::BigInt(big) => big.to_string().into(),
            Value::Undefined | Value::Null => value.type_name().into(),
            _ if let Some(array @ View::Array(_)) = value.view() => {
                let mut joined = String::new();
                self.join(array, 0, &mut joined)?;
                joined.into()
            }
            Value::Array(_) | Value::Object(_) | Value::Made(_) => "[object Object]".into(),
        })
    }

    fn join(self, array: View<'_>, depth: usize, joined: &mut String) -> Fallible<()> {
        // An array that is written out adds a level to the record's own.
        self.budget.descend(depth.saturating_sub(1), self.span)?;
        for (index, item) in array.items().enumerate() {
            let before = joined.len();
            joined.push_str(if index == 0 { "" } else { "," });
            match item {
                View::Null => {}
                View::Array(_) => self.join(item, depth + 1, joined)?,
                _ => joined.push_str(&self.text(&Some(item).into())?),
            }
            self.budget.hold(joined.len(), self.span)?;
            self.budget.spend(4 + (joined.len() - before) / Budget::BYTES_PER_STEP, self.span)?;
        }
        Ok(())
    }

    /// 0 for null and undefined, and otherwise `BigInt(String(x))`; none where that throws.
    #[inline]
    pub(crate) fn big(self, value: &Value<'_>) -> Fallible<Option<BigInt>> {
        match value {
            Value::Undefined | Value::Null => Ok(Some(BigInt::ZERO)),
            Value::BigInt(big) => Ok(Some(big.clone())),
            Value::String(text) => BigInt::parse(text, self.budget, self.span),
            // Beyond this, a number's text is no longer its exact value.
            Value::Number(number) if number.abs() < 9e15 => Ok(BigInt::from_whole(*number)),
            _ => BigInt::parse(&self.text(value)?, self.budget, self.span),
        }
    }

    /// `Number(x)`
    pub(crate) fn number(self, value: &Value<'_>) -> Fallible<f64> {
        match value {
            Value::Null => Ok(0.0),
            Value::Boolean(value) => Ok(u8::from(*value).into()),
            Value::Number(number) => Ok(*number),
            _ => self.number_of_text(value),
        }
    }

    /// `Number(String(x))`
    pub(crate) fn number_of_text(self, value: &Value<'_>) -> Fallible<f64> {
        let text = self.text(value)?;
        let text = trimmed(&text);
        // Rust would also read `inf` and `nan`.
        let is_decimal =
            text.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit() || c == '.');
        match text.parse() {
            Ok(number) if is_decimal || text.ends_with("Infinity") => Ok(number),
            _ => Ok(BigInt::parse(text, self.budget, self.span)?.map_or(f64::NAN, |big| big.to_f64())),
        }
    }

    /// The milliseconds since the epoch of `String(x)`, if that is a time.
    pub(crate) fn time(self, value: &Value<'_>) -> Fallible<Option<i64>> {
        Ok(milliseconds(&self.text(value)?))
    }
}

/// The milliseconds since the epoch of `YYYY-MM-DDTHH:MM:SS`, with any fraction, and `Z`, an offset or UTC.
pub(crate) fn milliseconds(text: &str) -> Option<i64> {
    const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);
    let rest = text.get(19..).filter(|_| fits(text, "0000-00-00T00:00:00"))?;
    let (fraction, zone) = match rest.strip_prefix('.') {
        Some(digits) => digits
            .split_at_checked(digits.bytes().take_while(u8::is_ascii_digit).count())
            .filter(|(digits, _)| !digits.is_empty())?,
        None => ("", rest),
    };
    let offset = |zone: &str| {
        clock_minutes(zone).filter(|&minutes| zone.len() == 5 && fits(zone, "00:00") && minutes < 24 * 60)
    };
    let offset_minutes = match zone.split_at_checked(1) {
        None if zone.is_empty() => 0,
        Some(("Z", "")) => 0,
        Some(("+", zone)) => offset(zone)?,
        Some(("-", zone)) => -offset(zone)?,
        _ => return None,
    };
    let kept = fraction.len().min(3);
    let second = number_in::<i64>(text, 17..19).filter(|&second| second < 60)?;
    let of_day = (clock_minutes(text.get(11..)?)? * 60 + second) * 1000
        + number_in::<i64>(fraction, 0..kept)? * 10_i64.pow(3 - kept as u32);
    let date =
        civil::Date::new(number_in(text, 0..4)?, number_in(text, 5..7)?, number_in(text, 8..10)?).ok()?;
    // JavaScript takes 24:00:00 as the end of the day.
    (of_day <= 86_400_000)
        .then(|| date.duration_since(EPOCH.date()).as_secs() * 1000 + of_day - offset_minutes * 60_000)
}

/// The minutes in the `HH:MM` at the start of the text.
fn clock_minutes(text: &str) -> Option<i64> {
    let minutes = number_in::<i64>(text, 3..5).filter(|&minutes| minutes < 60)?;
    Some(number_in::<i64>(text, 0..2)? * 60 + minutes)
}
