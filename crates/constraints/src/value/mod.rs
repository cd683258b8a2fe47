//! The values that expressions compute with, which follow JavaScript's rules.

mod bigint;
mod convert;

use std::{borrow::Cow, sync::Arc};

use serde_json::Value as Json;
use tercet_core::{Container, Record, View};

pub use bigint::BigInt;
pub(crate) use bigint::trimmed;

/// A value. It borrows strings and containers from the record for as long as `'a`.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Value<'a> {
    /// What a missing path gives.
    #[default]
    Undefined,
    /// `null`.
    Null,
    /// A boolean.
    Boolean(bool),
    /// A number. As in JavaScript, every JSON number is a float.
    Number(f64),
    /// An integer of any size.
    BigInt(BigInt),
    /// A string.
    String(Cow<'a, str>),
    /// An array.
    Array(Array<'a>),
    /// An object.
    Object(&'a dyn Container),
    /// An array or an object that a caller has made, and that so is part of no record.
    Made(Arc<Json>),
}

/// An array of the record, or one that is written out.
#[derive(Clone)]
pub struct Array<'a>(Items<'a>);

#[derive(Clone)]
enum Items<'a> {
    Record(&'a dyn Container),
    Written(Arc<Written<'a>>),
}

/// The items of `[a, b]`. They are fields and literals, so JSON can express all but an undefined one.
struct Written<'a>(Vec<Option<View<'a>>>);

impl Container for Written<'_> {
    fn field(&self, _: &str) -> Option<View<'_>> {
        None
    }

    fn keys(&self) -> Vec<&str> {
        Vec::new()
    }

    fn item(&self, index: usize) -> Option<View<'_>> {
        self.0.get(index).copied().flatten()
    }

    fn count(&self) -> usize {
        self.0.len()
    }
}

impl<'a> Array<'a> {
    pub(crate) fn written(items: Vec<Option<View<'a>>>) -> Self {
        Self(Items::Written(Arc::new(Written(items))))
    }

    #[inline]
    pub(crate) fn record(&self) -> &dyn Container {
        match &self.0 {
            Items::Record(array) => *array,
            Items::Written(written) => written.as_ref(),
        }
    }

    /// The items, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value<'a>> {
        (0..self.record().count()).map(|index| match &self.0 {
            Items::Record(array) => array.item(index).into(),
            Items::Written(written) => written.0.get(index).copied().flatten().into(),
        })
    }
}

impl<'a> From<Option<View<'a>>> for Value<'a> {
    #[inline]
    fn from(view: Option<View<'a>>) -> Self {
        match view {
            Some(View::Null) => Self::Null,
            Some(View::Bool(value)) => Self::Boolean(value),
            Some(View::Int(value)) => Self::Number(value as f64),
            Some(View::Float(value)) => Self::Number(value),
            Some(View::Text(text)) => Self::String(text.into()),
            Some(View::Array(array)) => Self::Array(Array(Items::Record(array))),
            Some(View::Object(object)) => Self::Object(object),
            _ => Self::Undefined,
        }
    }
}

impl Value<'_> {
    /// Whether it counts as true: all but undefined, null, false, 0, 0n and `''` do.
    #[inline]
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Undefined | Self::Null => false,
            Self::Boolean(value) => *value,
            Self::Number(value) => *value != 0.0 && !value.is_nan(),
            Self::BigInt(value) => *value != BigInt::ZERO,
            Self::String(text) => !text.is_empty(),
            Self::Array(_) | Self::Object(_) | Self::Made(_) => true,
        }
    }

    /// The text, if it is a string.
    pub fn as_str(&self) -> Option<&str> {
        self.view()?.as_str()
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Boolean(value) = self { Some(*value) } else { None }
    }

    /// The value as JSON. Undefined is null, and a bigint a string of its digits.
    pub fn to_json(&self) -> Json {
        match self {
            Self::BigInt(value) => value.to_string().into(),
            Self::Number(_) => self.abridged().unwrap_or(Json::Null),
            other => other.view().map_or(Json::Null, View::to_json),
        }
    }

    /// Whether it is neither null nor undefined.
    #[inline]
    pub(crate) fn is_present(&self) -> bool {
        !matches!(self, Self::Undefined | Self::Null)
    }

    /// The value as JSON data, which has no undefined and no bigint.
    #[inline]
    pub(crate) fn view(&self) -> Option<View<'_>> {
        match self {
            Self::Undefined | Self::BigInt(_) => None,
            Self::Null => Some(View::Null),
            Self::Boolean(value) => Some(View::Bool(*value)),
            Self::Number(value) => Some(View::Float(*value)),
            Self::String(text) => Some(View::Text(text)),
            Self::Array(array) => Some(View::Array(array.record())),
            Self::Object(object) => Some(View::Object(*object)),
            Self::Made(json) => Some(json.view()),
        }
    }

    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Null => "null",
            Self::Boolean(_) => "boolean",
            Self::Number(_) => "number",
            Self::BigInt(_) => "bigint",
            Self::String(_) => "string",
            Self::Array(_) => "array",
            Self::Made(json) if json.is_array() => "array",
            Self::Object(_) | Self::Made(_) => "object",
        }
    }

    /// The value as a trace shows it.
    pub(crate) fn abridged(&self) -> Option<Json> {
        match self {
            Self::BigInt(value) => Some(View::Text(&value.to_string()).abridged()),
            Self::Number(value) if value.fract() == 0.0 && value.abs() < 9e15 => Some((*value as i64).into()),
            other => other.view().map(View::abridged),
        }
    }
}

impl std::fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.type_name(), self.abridged().unwrap_or(Json::Null))
    }
}

impl std::fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The length of a string as JavaScript counts it.
#[inline]
pub(crate) fn utf16_length(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() }
}
