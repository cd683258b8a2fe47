//! Values to and from Rust's and serde's own types.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer};
use serde_json::Value as Json;
use tercet_rulefile::equality::same_json;

use super::{BigInt, Value};

/// A string is written as it is, undefined by its name, and anything else as JSON.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => f.pad("undefined"),
            Self::String(text) => f.pad(text),
            Self::BigInt(value) => value.fmt(f),
            Self::Number(number) => f.pad(ryu_js::Buffer::new().format(*number)),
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

/// The same type and content. The language's own `==` differs: it converts, and tells containers by their place.
impl<'b> PartialEq<Value<'b>> for Value<'_> {
    fn eq(&self, other: &Value<'b>) -> bool {
        match (self, other) {
            (Self::Number(a), Value::Number(b)) => a == b,
            _ => self.type_name() == other.type_name() && same_json(&self.to_json(), &other.to_json()),
        }
    }
}

impl From<bool> for Value<'_> {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

/// A number, or a bigint if a number would round it.
impl From<i64> for Value<'_> {
    fn from(value: i64) -> Self {
        if value.unsigned_abs() <= 1 << 53 { Self::Number(value as f64) } else { Self::BigInt(value.into()) }
    }
}

impl From<f64> for Value<'_> {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(value: &'a str) -> Self {
        Self::String(value.into())
    }
}

impl From<String> for Value<'_> {
    fn from(value: String) -> Self {
        Self::String(value.into())
    }
}

impl From<BigInt> for Value<'_> {
    fn from(value: BigInt) -> Self {
        Self::BigInt(value)
    }
}

impl From<Json> for Value<'_> {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(value) => value.into(),
            Json::Number(number) => number.as_f64().map_or(Self::Null, Self::Number),
            Json::String(text) => text.into(),
            Json::Array(_) | Json::Object(_) => Self::Made(Arc::new(json)),
        }
    }
}
