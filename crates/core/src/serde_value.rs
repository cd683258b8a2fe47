//! `serde_json::Value` as a record.

use std::{borrow::Borrow, cmp::Ordering};

use ref_cast::RefCast;
use serde_json::Value;

use crate::{Record, View, compare::same_bytes};

/// A string that sorts as `str` does, but without a call to `memcmp`.
///
/// Looking up keys is most of an evaluation, and two keys nearly always differ in their first bytes.
#[derive(PartialEq, Eq, Hash, RefCast)]
#[repr(transparent)]
struct Sorted(str);

impl Ord for Sorted {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.0.as_bytes(), other.0.as_bytes());
        let initial = |key: &[u8]| key.first().copied().unwrap_or(0);
        if initial(a) < initial(b) {
            Ordering::Less
        } else if initial(a) > initial(b) {
            Ordering::Greater
        } else {
            alike(a, b)
        }
    }
}

#[inline(always)]
fn alike(a: &[u8], b: &[u8]) -> Ordering {
    if same_bytes(a, b) {
        return Ordering::Equal;
    }
    a.iter().zip(b).find(|(a, b)| a != b).map_or(a.len().cmp(&b.len()), |(a, b)| a.cmp(b))
}

impl PartialOrd for Sorted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Borrow<Sorted> for String {
    #[inline]
    fn borrow(&self) -> &Sorted {
        Sorted::ref_cast(self)
    }
}

impl Record for Value {
    #[inline(always)]
    fn view(&self) -> View<'_> {
        match self {
            Self::Null => View::Null,
            Self::Bool(value) => View::Bool(*value),
            Self::Number(number) => match number.as_i64() {
                Some(int) => View::Int(int),
                None => number.as_f64().map_or(View::Null, View::Float),
            },
            Self::String(text) => View::Text(text),
            Self::Array(_) => View::Array(self),
            Self::Object(_) => View::Object(self),
        }
    }

    #[inline]
    fn member(&self, key: &str) -> Option<&Self> {
        self.as_object()?.get(Sorted::ref_cast(key))
    }

    fn member_keys(&self) -> Vec<&str> {
        self.as_object().into_iter().flat_map(|object| object.keys()).map(String::as_str).collect()
    }

    fn member_count(&self) -> usize {
        self.as_object().map_or(0, serde_json::Map::len)
    }

    #[inline]
    fn elements(&self) -> &[Self] {
        self.as_array().map_or(&[], Vec::as_slice)
    }
}
