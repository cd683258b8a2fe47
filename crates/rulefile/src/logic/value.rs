//! The values of all dialects, in one form.

use std::{collections::BTreeMap, sync::Arc};

use serde_json::Value as Json;
use tercet_core::{Record, View};

/// `==` wants the same form too: to it, `1` is not `1.0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// What an evaluation gives in place of a value, if it fails.
    Failure,
    /// No value at all. Inside a container it is a hole, which anything may fill.
    Absent,
    Null,
    Bool(bool),
    Int(i64),
    /// The bits of an `f64`.
    Float(u64),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Object(Arc<BTreeMap<String, Value>>),
    /// A time that is no text: its spelling, and whether it comes from the clock.
    Moment(Arc<str>, bool),
    /// The digits of an integer that is no number.
    BigInt(Arc<str>),
}

impl Value {
    pub fn float(float: f64) -> Self {
        Self::Float(float.to_bits())
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::Text(text.as_ref().into())
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().collect())
    }

    pub fn object<K: Into<String>>(entries: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::Object(Arc::new(entries.into_iter().map(|(key, value)| (key.into(), value)).collect()))
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The number or the bigint that it is, perhaps rounded.
    pub fn as_float(&self) -> Option<f64> {
        match self {
            Self::Int(int) => Some(*int as f64),
            Self::Float(bits) => Some(f64::from_bits(*bits)),
            Self::BigInt(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    pub fn to_json(&self) -> Json {
        self.view().to_json()
    }

    /// Its rough size in bytes.
    pub fn weight(&self) -> usize {
        8 + match self {
            Self::Text(text) | Self::BigInt(text) => text.len(),
            Self::List(items) => items.iter().map(Self::weight).sum(),
            Self::Object(members) => members.iter().map(|(key, value)| key.len() + value.weight()).sum(),
            _ => 0,
        }
    }
}

impl From<View<'_>> for Value {
    fn from(view: View<'_>) -> Self {
        match view {
            View::Bool(value) => Self::Bool(value),
            View::Int(int) => Self::Int(int),
            View::Float(float) => Self::float(float),
            View::Text(text) => Self::text(text),
            View::Array(_) => Self::list(view.items().map(Self::from)),
            View::Object(_) => Self::object(view.entries().map(|(key, value)| (key, value.into()))),
            _ => Self::Null,
        }
    }
}

/// An error is a failure.
impl<E> From<Result<bool, E>> for Value {
    fn from(result: Result<bool, E>) -> Self {
        result.map_or(Self::Failure, Self::Bool)
    }
}

/// As JSON has it, in which a time and a bigint are text.
impl Record for Value {
    fn view(&self) -> View<'_> {
        match self {
            Self::Failure | Self::Absent | Self::Null => View::Null,
            Self::Bool(value) => View::Bool(*value),
            Self::Int(int) => View::Int(*int),
            Self::Float(bits) => View::Float(f64::from_bits(*bits)),
            Self::Text(text) | Self::Moment(text, _) | Self::BigInt(text) => View::Text(text),
            Self::List(_) => View::Array(self),
            Self::Object(_) => View::Object(self),
        }
    }

    fn member(&self, key: &str) -> Option<&Self> {
        if let Self::Object(members) = self { members.get(key) } else { None }
    }

    fn member_keys(&self) -> Vec<&str> {
        if let Self::Object(members) = self {
            members.keys().map(String::as_str).collect()
        } else {
            Vec::new()
        }
    }

    fn elements(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }
}
