//! What values a dialect has, and how it measures them.

use tercet_core::Record;

use super::{Kind, Kinds, Value};
use crate::uses::PathStep;

/// The kind of time that a value is or spells, `Date` or `Clock`, and its place in their order.
type Timeline<'a> = dyn Fn(&Value) -> Option<(Kind, i128)> + 'a;

pub struct Universe<'a> {
    pub kinds: Kinds,
    /// Whether text is measured and ordered in UTF-16 units, and not in characters.
    pub is_utf16: bool,
    /// For a dialect that orders text as times where it spells them.
    pub timeline: Option<Box<Timeline<'a>>>,
}

impl Universe<'_> {
    /// That of a dialect which has the values of JSON.
    pub fn plain() -> Self {
        use Kind::{BigInt, Blank, Choices, Clock, ClockText, Date, DateText};
        let kinds =
            Kinds::VALUES.without(Kinds::of(&[BigInt, Blank, DateText, ClockText, Date, Clock, Choices]));
        Self { kinds, is_utf16: false, timeline: None }
    }

    /// The kinds that a part of a record can be of.
    pub fn in_records(&self) -> Kinds {
        self.kinds.without(Kinds::of(&[Kind::BigInt, Kind::Date, Kind::Clock]))
    }

    pub fn kind(&self, value: &Value) -> Kind {
        match value {
            Value::Failure => Kind::Failure,
            Value::Absent => Kind::Absent,
            Value::Null => Kind::Null,
            Value::Bool(false) => Kind::False,
            Value::Bool(true) => Kind::True,
            Value::Int(_) => Kind::Whole,
            Value::Float(bits) if f64::from_bits(*bits).fract() == 0.0 => Kind::Whole,
            Value::Float(_) => Kind::Fraction,
            Value::BigInt(_) => Kind::BigInt,
            Value::Text(text) if text.is_empty() => Kind::EmptyText,
            Value::Text(text) if self.kinds.has(Kind::Blank) && text.trim().is_empty() => Kind::Blank,
            Value::Text(_) => match self.time(value) {
                Some((Kind::Clock, _)) => Kind::ClockText,
                Some(_) => Kind::DateText,
                None => Kind::Words,
            },
            Value::Moment(..) => self.time(value).map_or(Kind::Date, |(kind, _)| kind),
            Value::List(items) if items.is_empty() => Kind::EmptyList,
            Value::List(_) => Kind::List,
            Value::Object(_) if self.size(value) == Some(0) => Kind::EmptyObject,
            Value::Object(_) if self.chosen(value).is_some() => Kind::Choices,
            Value::Object(_) => Kind::Object,
        }
    }

    pub fn time(&self, value: &Value) -> Option<(Kind, i128)> {
        self.timeline.as_ref()?(value)
    }

    /// The length of a text, or the number of items or keys.
    pub fn size(&self, value: &Value) -> Option<usize> {
        match value {
            Value::Text(text) if text.is_ascii() => Some(text.len()),
            Value::Text(text) => Some(self.units(text).len()),
            Value::List(items) => Some(items.len()),
            Value::Object(members) => Some(self.chosen(value).map_or(members.len(), |keys| keys.len())),
            _ => None,
        }
    }

    /// What text is counted in, and ordered by.
    pub fn units(&self, text: &str) -> Vec<u32> {
        if self.is_utf16 {
            text.encode_utf16().map(u32::from).collect()
        } else {
            text.chars().map(u32::from).collect()
        }
    }

    /// What a step into a value leads to.
    pub fn part(&self, value: &Value, step: &PathStep) -> Value {
        let found = match step {
            PathStep::Key(key) => value.member(key).cloned(),
            PathStep::Index(index) => match self.chosen(value) {
                Some(keys) => keys.get(*index).map(Value::text),
                None => value.elements().get(*index).cloned(),
            },
            PathStep::Item => None,
        };
        found.unwrap_or(Value::Absent)
    }

    fn chosen<'v>(&self, value: &'v Value) -> Option<Vec<&'v str>> {
        let Value::Object(members) = value else { return None };
        let is_choice =
            self.kinds.has(Kind::Choices) && members.values().all(|own| matches!(own, Value::Bool(_)));
        let chosen = members.iter().filter(|(_, own)| **own == Value::Bool(true));
        is_choice.then(|| chosen.map(|(key, _)| key.as_str()).collect())
    }
}
