//! Values to and from Rust's and serde's own types.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer};
use serde_json::Value as Json;
use tercet_core::Record;

use super::{Held, List, Object, Value};
use crate::Time;

/// Text is written as it is, a time as it is spelled, and anything else as JSON.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(text) => f.pad(text),
            Self::Time(time) => time.fmt(f),
            other => other.to_json().fmt(f),
        }
    }
}

/// As [`Value::to_json`].
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}

/// The same type and content. The language's own `=` is looser: to it, `1` is `1.0`.
impl<'b> PartialEq<Value<'b>> for Value<'_> {
    fn eq(&self, other: &Value<'b>) -> bool {
        match (self, other) {
            (Self::List(a), Value::List(b)) => a.iter().eq(b.iter()),
            _ => self.type_name() == other.type_name() && self.to_json() == other.to_json(),
        }
    }
}

impl From<bool> for Value<'_> {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<i64> for Value<'_> {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<f64> for Value<'_> {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(value: &'a str) -> Self {
        Self::Char(value.into())
    }
}

impl From<String> for Value<'_> {
    fn from(value: String) -> Self {
        Self::Char(value.into())
    }
}

impl From<Time> for Value<'_> {
    fn from(value: Time) -> Self {
        Self::Time(value)
    }
}

/// `None` is EMPTY.
impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl From<Json> for Value<'_> {
    fn from(json: Json) -> Self {
        match json {
            Json::Array(items) => Self::List(List::of_owned(items.into_iter().map(Self::from).collect())),
            Json::Object(_) => Self::Object(Object(Held::Owned(Arc::new(json)))),
            scalar => Value::from(scalar.view()).into_owned(),
        }
    }
}
