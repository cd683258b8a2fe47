//! The values that expressions compute with.

mod convert;
mod list;

use std::{borrow::Cow, fmt, sync::Arc};

use serde_json::Value as Json;
use tercet_core::{Record, View};
use tercet_syntax::text::clipped;

pub use list::List;

use crate::time::Time;

/// A value. It borrows text and lists from the record for as long as `'a`.
///
/// It displays text and times as they are, and all else as JSON. `==` wants the same type too, unlike the language's `=`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[repr(u64)]
pub enum Value<'a> {
    /// EMPTY: a missing field, or a JSON null.
    #[default]
    Empty,
    /// BOOLEAN.
    Boolean(bool),
    /// INT.
    Int(i64),
    /// FLOAT.
    Float(f64),
    /// CHAR. Text that spells an ISO date or time acts as one in arithmetic and comparisons.
    Char(Cow<'a, str>),
    /// DATE, TIME or TIMESTAMP.
    Time(Time),
    /// LIST.
    List(List<'a>),
    /// A JSON object, which the language can pass on, count and compare, but not look into.
    Object(Object<'a>),
}

/// A JSON object from a record.
#[derive(Clone, Debug)]
pub struct Object<'a>(Held<'a>);

#[derive(Clone, Debug)]
enum Held<'a> {
    Borrowed(View<'a>),
    Owned(Arc<Json>),
}

impl Object<'_> {
    /// The object's keys and values.
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Held::Borrowed(view) => *view,
            Held::Owned(json) => json.view(),
        }
    }

    #[inline(never)]
    fn chosen_keys<'l>(&self) -> Option<List<'l>> {
        let mut keys = Vec::new();
        for (key, value) in self.view().entries() {
            match value {
                View::Bool(true) => keys.push(key),
                View::Bool(false) => {}
                _ => return None,
            }
        }
        keys.sort_unstable();
        Some(List::of_owned(keys.into_iter().map(|key| key.to_owned().into()).collect()))
    }
}

impl<'a> From<View<'a>> for Value<'a> {
    #[inline]
    fn from(view: View<'a>) -> Self {
        match view {
            View::Bool(value) => Self::Boolean(value),
            View::Int(value) => Self::Int(value),
            View::Float(value) => Self::Float(value),
            View::Text(text) => Self::Char(text.into()),
            View::Array(array) => Self::List(List::of_record(array)),
            View::Object(_) => Self::Object(Object(Held::Borrowed(view))),
            _ => Self::Empty,
        }
    }
}

impl<'a> Value<'a> {
    /// The value as JSON. EMPTY is null, and a time is a string.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Empty => Json::Null,
            Self::Boolean(value) => (*value).into(),
            Self::Int(value) => (*value).into(),
            Self::Float(value) => (*value).into(),
            Self::Char(text) => text.as_ref().into(),
            Self::Time(time) => time.to_string().into(),
            Self::List(list) => list.iter().map(|item| item.to_json()).collect(),
            Self::Object(object) => object.view().to_json(),
        }
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Boolean(value) => Some(*value),
            _ => None,
        }
    }

    /// The text, if it is CHAR.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Char(text) = self { Some(text) } else { None }
    }

    /// The same value, borrowing nothing.
    #[inline]
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Empty => Value::Empty,
            Self::Boolean(value) => Value::Boolean(value),
            Self::Int(value) => Value::Int(value),
            Self::Float(value) => Value::Float(value),
            Self::Char(text) => Value::Char(text.into_owned().into()),
            Self::Time(time) => Value::Time(time),
            Self::List(list) => Value::List(list.to_owned_list()),
            Self::Object(object) => Value::Object(Object(Held::Owned(Arc::new(object.view().to_json())))),
        }
    }

    /// A copy that borrows this value's text instead of cloning it.
    #[inline]
    pub(crate) fn borrowed(&'a self) -> Self {
        match self {
            Self::Char(text) => Self::Char(Cow::Borrowed(text)),
            Self::List(list) => Self::List(list.borrowed()),
            other => other.clone(),
        }
    }

    /// The time that it is, or that it spells.
    #[inline]
    pub(crate) fn as_time(&self) -> Option<Time> {
        match self {
            Self::Time(time) => Some(*time),
            Self::Char(text) => Time::from_iso(text),
            _ => None,
        }
    }

    /// Whether it equals EMPTY.
    #[inline]
    pub(crate) fn is_blank(&self) -> bool {
        match self {
            Self::Empty => true,
            Self::Char(text) => text.chars().all(char::is_whitespace),
            _ => false,
        }
    }

    /// Whether a required field may not hold it.
    pub(crate) fn is_unfilled(&self) -> bool {
        self.is_blank() || self.as_list().is_some_and(|list| list.is_empty())
    }

    /// The list that it is; or the true keys of an object of booleans, as which Spark sends a multi-select field.
    #[inline]
    pub(crate) fn as_list(&self) -> Option<List<'a>> {
        match self {
            Self::List(list) => Some(list.clone()),
            Self::Object(object) => object.chosen_keys(),
            _ => None,
        }
    }

    /// The name of its type, where text is CHAR whatever it spells.
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Empty => "EMPTY",
            Self::Boolean(_) => "BOOLEAN",
            Self::Int(_) => "INT",
            Self::Float(_) => "FLOAT",
            Self::Char(_) => "CHAR",
            Self::Time(time) => time.type_name(),
            Self::List(_) => "LIST",
            Self::Object(_) => "OBJECT",
        }
    }

    /// The value as a trace shows it.
    pub(crate) fn abridged(&self) -> Json {
        match self {
            Self::Char(text) => View::Text(text).abridged(),
            Self::List(list) => View::abridged_list(list.iter().map(|item| match item {
                Value::List(_) => "[…]".into(),
                other => other.abridged(),
            })),
            Self::Object(object) => object.view().abridged(),
            scalar => scalar.to_json(),
        }
    }

    /// Its type and a glimpse of it, for an error message.
    pub(crate) fn described(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Empty | Self::List(_) | Self::Object(_) => f.write_str(self.type_name()),
            Self::Char(text) => write!(f, "CHAR '{}'", clipped(text, 40)),
            Self::Time(time) => write!(f, "{} {time}", time.type_name()),
            scalar => write!(f, "{} {}", scalar.type_name(), scalar.to_json()),
        })
    }

    /// The number that a text spells: an INT if it can be one.
    pub(crate) fn from_numeric_text(text: &str) -> Option<Self> {
        let text = text.trim();
        let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Self::Float);
        text.parse().ok().map(Self::Int).or_else(float)
    }

    #[inline]
    pub(crate) fn as_float(&self) -> Option<f64> {
        match self {
            Self::Int(int) => Some(*int as f64),
            Self::Float(float) => Some(*float),
            _ => None,
        }
    }
}

/// The whole part of a float, if an INT can hold it.
pub(crate) fn truncated(float: f64) -> Option<i64> {
    i64::try_from(float as i128).ok()
}
