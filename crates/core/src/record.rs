//! How evaluators read records without copying them.

use std::fmt;

use serde_json::Value;

use crate::{Budget, Diagnostic, Namespace, Span, key::Key};

/// A JSON-shaped tree that rules can read. `serde_json::Value` implements it.
pub trait Record: Sized + Sync {
    /// What this value is. An array or an object puts itself in the view.
    fn view(&self) -> View<'_>;

    /// The value of an object's key; none for anything else.
    fn member(&self, key: &str) -> Option<&Self>;

    /// The same, for a key that has been prepared.
    #[doc(hidden)]
    #[inline(always)]
    fn member_by(&self, key: &Key) -> Option<&Self> {
        self.member(key)
    }

    /// An object's keys, each once; none for anything else.
    fn member_keys(&self) -> Vec<&str>;

    /// Those among them that may be misspellings of the keys that rules read.
    #[doc(hidden)]
    fn other_keys(&self) -> Vec<&str> {
        self.member_keys()
    }

    /// The number of its keys.
    fn member_count(&self) -> usize {
        self.member_keys().len()
    }

    /// An array's items; none for anything else.
    fn elements(&self) -> &[Self];
}

/// An array or an object of any type of [`Record`], as a [`View`] holds it.
pub trait Container: Sync {
    /// The value of an object's key.
    fn field(&self, key: &str) -> Option<View<'_>>;

    /// An object's keys, each once.
    fn keys(&self) -> Vec<&str>;

    /// An array's item, counting from 0.
    fn item(&self, index: usize) -> Option<View<'_>>;

    /// The number of an array's items, or of an object's keys.
    fn count(&self) -> usize;
}

impl<R: Record> Container for R {
    fn field(&self, key: &str) -> Option<View<'_>> {
        self.member(key).map(R::view)
    }

    fn keys(&self) -> Vec<&str> {
        self.member_keys()
    }

    fn item(&self, index: usize) -> Option<View<'_>> {
        self.elements().get(index).map(R::view)
    }

    fn count(&self) -> usize {
        self.elements().len() + self.member_count()
    }
}

/// A borrowed look at one value of a record.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum View<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number with no fraction or exponent that fits 64 bits.
    Int(i64),
    /// Any other number.
    Float(f64),
    /// A string.
    Text(&'a str),
    /// An array.
    Array(&'a dyn Container),
    /// An object.
    Object(&'a dyn Container),
}

impl<'a> View<'a> {
    /// The value of a key, if this is an object that has it.
    #[inline]
    pub fn get(self, key: &str) -> Option<Self> {
        match self {
            Self::Object(object) => object.field(key),
            _ => None,
        }
    }

    /// The items of an array; none for anything else.
    pub fn items(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let array = match self {
            Self::Array(array) => Some(array),
            _ => None,
        };
        (0..array.map_or(0, Container::count))
            .map(move |index| array.and_then(|array| array.item(index)).unwrap_or(Self::Null))
    }

    /// The keys and values of an object; none for anything else.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (&'a str, Self)> {
        let keys = match self {
            Self::Object(object) => object.keys(),
            _ => Vec::new(),
        };
        keys.into_iter().map(move |key| (key, self.get(key).unwrap_or(Self::Null)))
    }

    /// The text, if this is a string.
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A copy as JSON.
    pub fn to_json(self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Bool(value) => value.into(),
            Self::Int(value) => value.into(),
            Self::Float(value) => value.into(),
            Self::Text(text) => text.into(),
            Self::Array(_) => self.items().map(Self::to_json).collect(),
            Self::Object(_) => self.entries().map(|(key, value)| (key, value.to_json())).collect(),
        }
    }

    /// Pays for a walk over the whole value, refuses one that is too deep, and gives its rough size in bytes.
    pub fn weigh(self, budget: &Budget<'_>, depth: usize, span: Span) -> Result<usize, Diagnostic> {
        let mut bytes = 8;
        match self {
            Self::Text(text) => {
                budget.scan(text.len(), span)?;
                bytes += text.len();
            }
            Self::Array(_) => {
                let depth = budget.descend(depth, span)?;
                for item in self.items() {
                    bytes += item.weigh(budget, depth, span)?;
                }
            }
            Self::Object(_) => {
                let depth = budget.descend(depth, span)?;
                for (key, value) in self.entries() {
                    bytes +=
                        Self::Text(key).weigh(budget, depth, span)? + value.weigh(budget, depth, span)?;
                }
            }
            _ => {}
        }
        budget.spend(2, span)?;
        Ok(bytes)
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.abridged())
    }
}

/// Any value that serde can serialize, such as a struct of your own, as a record.
///
/// It is the record that the value's JSON text would be. So NaN and the infinities, which JSON lacks, are null.
pub fn to_record(value: &impl serde::Serialize) -> Result<Value, Diagnostic> {
    // By way of text, an `f32` of 0.1 stays 0.1.
    serde_json::to_vec(value)
        .and_then(|text| serde_json::from_slice(&text))
        .map_err(|cause| Namespace::FILE.error("invalid_record", format!("this is no JSON: {cause}")))
}
