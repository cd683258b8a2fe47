//! Integers of any size, which stay in a machine word until they outgrow it.

use std::{borrow::Cow, cmp::Ordering, fmt, sync::Arc};

use num_traits::{FromPrimitive, ToPrimitive};
use tercet_core::{Budget, Diagnostic, Span};

use crate::vocabulary::CONSTRAINTS;

type Wide = num_bigint::BigInt;

/// An integer of any size. `Display` gives its decimal digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigInt(Size);

/// A value that fits a word is always `Word`, so equal values have equal forms.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Size {
    Word(i64),
    Wide(Arc<Wide>),
}

impl From<i64> for BigInt {
    fn from(value: i64) -> Self {
        Self(Size::Word(value))
    }
}

impl BigInt {
    pub(crate) const ZERO: Self = Self(Size::Word(0));

    fn narrowed(wide: Wide) -> Self {
        Self(wide.to_i64().map_or_else(|| Size::Wide(Arc::new(wide)), Size::Word))
    }

    fn wide(&self) -> Cow<'_, Wide> {
        match &self.0 {
            Size::Word(word) => Cow::Owned(Wide::from(*word)),
            Size::Wide(wide) => Cow::Borrowed(wide),
        }
    }

    /// The exact value of a number that is whole.
    #[inline]
    pub(crate) fn from_whole(number: f64) -> Option<Self> {
        if number.abs() < 9e18 {
            return ((number as i64) as f64 == number).then(|| (number as i64).into());
        }
        Wide::from_f64(number).map(Self::narrowed)
    }

    /// The same number, if it fits 64 bits.
    pub fn to_i64(&self) -> Option<i64> {
        if let Size::Word(word) = self.0 { Some(word) } else { None }
    }

    pub(crate) fn to_f64(&self) -> f64 {
        self.wide().to_f64().unwrap_or(f64::NAN)
    }

    /// JavaScript's `BigInt(text)`; none where that throws.
    #[inline]
    pub(crate) fn parse(text: &str, budget: &Budget<'_>, span: Span) -> Result<Option<Self>, Diagnostic> {
        match text.parse::<i64>() {
            Ok(word) if budget.limits().integer_digits >= 19 => Ok(Some(word.into())),
            _ => Self::parse_any(trimmed(text), budget, span),
        }
    }

    fn parse_any(text: &str, budget: &Budget<'_>, span: Span) -> Result<Option<Self>, Diagnostic> {
        let (radix, digits) = match text.get(..2) {
            _ if text.is_empty() => return Ok(Some(Self::ZERO)),
            Some("0x" | "0X") => (16, text.get(2..)),
            Some("0o" | "0O") => (8, text.get(2..)),
            Some("0b" | "0B") => (2, text.get(2..)),
            _ => (10, text.strip_prefix(['+', '-']).or(Some(text))),
        };
        let Some(digits) =
            digits.filter(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)))
        else {
            return Ok(None);
        };
        // Reading decimal digits takes quadratic time, so the limit comes first.
        let digits = digits.trim_start_matches('0');
        if digits.len() / if radix == 10 { 1 } else { 4 } > budget.limits().integer_digits {
            return Err(too_long(budget, span));
        }
        let size =
            if digits.is_empty() { Some(Wide::ZERO) } else { Wide::parse_bytes(digits.as_bytes(), radix) };
        let Some(size) = size else { return Ok(None) };
        Self::narrowed(if text.starts_with('-') { -size } else { size }).charged(budget, span).map(Some)
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self, budget: &Budget<'_>, span: Span) -> Result<Self, Diagnostic> {
        match (&self.0, &other.0) {
            (Size::Word(a), Size::Word(b)) if let Some(sum) = a.checked_add(*b) => Ok(sum.into()),
            _ => Self::narrowed(self.wide().as_ref() + other.wide().as_ref()).charged(budget, span),
        }
    }

    pub(crate) fn minus(&self, other: &Self, budget: &Budget<'_>, span: Span) -> Result<Self, Diagnostic> {
        match (&self.0, &other.0) {
            (Size::Word(a), Size::Word(b)) if let Some(difference) = a.checked_sub(*b) => {
                Ok(difference.into())
            }
            _ => Self::narrowed(self.wide().as_ref() - other.wide().as_ref()).charged(budget, span),
        }
    }

    /// Refuses a value with too many digits, and pays for converting it to or from text.
    fn charged(self, budget: &Budget<'_>, span: Span) -> Result<Self, Diagnostic> {
        let (wide, limit) = (self.wide(), budget.limits().integer_digits);
        let most_digits = (wide.bits() as f64 * std::f64::consts::LOG10_2) as usize + 1;
        budget.spend(16 + most_digits + most_digits.saturating_mul(most_digits) / 4096, span)?;
        if most_digits > limit && (most_digits - limit > 1 || wide.magnitude().to_string().len() > limit) {
            return Err(too_long(budget, span));
        }
        Ok(self)
    }
}

fn too_long(budget: &Budget<'_>, span: Span) -> Diagnostic {
    CONSTRAINTS.past_limit("a big integer", budget.limits().integer_digits, "digits", span)
}

impl Ord for BigInt {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Size::Word(a), Size::Word(b)) => a.cmp(b),
            _ => self.wide().cmp(&other.wide()),
        }
    }
}

impl PartialOrd for BigInt {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Word(word) => word.fmt(f),
            Size::Wide(wide) => wide.fmt(f),
        }
    }
}

/// JavaScript's `trim`, whose blanks are not quite Unicode's.
pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c == '\u{feff}' || c.is_whitespace() && c != '\u{85}')
}
