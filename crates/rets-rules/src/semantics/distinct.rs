//! Sets of values, under an equality that no plain hash agrees with.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
};

use tercet_core::Span;

use super::{Fallible, Semantics};
use crate::{Value, time::Zone};

/// Values without repeats by `=`, in the order in which they were first seen.
#[derive(Debug, Default)]
pub(crate) struct Distinct<'a> {
    items: Vec<Value<'a>>,
    /// The indexes of the items by a hash that equal values share. Short lists do without.
    index: Option<(RandomState, HashMap<u64, Vec<usize>>)>,
}

impl<'a> Distinct<'a> {
    const SHORT: usize = 16;

    pub(crate) fn of(
        values: impl IntoIterator<Item = Value<'a>>,
        semantics: &Semantics<'_>,
        span: Span,
    ) -> Fallible<Self> {
        Self::with_repeats(values, semantics, span).map(|(distinct, _)| distinct)
    }

    /// The first of each value, and the others apart.
    pub(crate) fn with_repeats(
        values: impl IntoIterator<Item = Value<'a>>,
        semantics: &Semantics<'_>,
        span: Span,
    ) -> Fallible<(Self, Vec<Value<'a>>)> {
        let values = values.into_iter();
        let expected = values.size_hint().0;
        let mut distinct = Self {
            items: Vec::with_capacity(expected),
            index: (expected > Self::SHORT).then(Default::default),
        };
        let mut repeats = Vec::new();
        for value in values {
            if distinct.contains(&value, semantics, span)? {
                repeats.push(value);
                continue;
            }
            if let Some((hasher, index)) = &mut distinct.index {
                index
                    .entry(fingerprint(hasher, &value, &semantics.context.zone))
                    .or_default()
                    .push(distinct.items.len());
            }
            distinct.items.push(value);
        }
        Ok((distinct, repeats))
    }

    pub(crate) fn contains(
        &self,
        value: &Value<'_>,
        semantics: &Semantics<'_>,
        span: Span,
    ) -> Fallible<bool> {
        let Some((hasher, index)) = &self.index else {
            return semantics.any_equal(self.items.iter(), value, span);
        };
        semantics.spend_on(value, span)?;
        semantics.budget.spend(8, span)?;
        let alike = index.get(&fingerprint(hasher, value, &semantics.context.zone)).into_iter().flatten();
        semantics.any_equal(alike.filter_map(|&at| self.items.get(at)), value, span)
    }

    /// Those of `values` that are here if `present`, and otherwise those that are not.
    pub(crate) fn sift(
        &self,
        values: Vec<Value<'a>>,
        present: bool,
        semantics: &Semantics<'_>,
        span: Span,
    ) -> Fallible<Vec<Value<'a>>> {
        let mut kept = Vec::new();
        for value in values {
            if self.contains(&value, semantics, span)? == present {
                kept.push(value);
            }
        }
        Ok(kept)
    }

    pub(crate) fn items(&self) -> &[Value<'a>] {
        &self.items
    }

    pub(crate) fn into_items(self) -> Vec<Value<'a>> {
        self.items
    }
}

fn fingerprint(hasher: &RandomState, value: &Value<'_>, zone: &Zone) -> u64 {
    match (value, value.as_time(), value.as_float()) {
        (_, Some(time), _) => hasher.hash_one(time.fingerprint(zone)),
        (_, _, Some(number)) => hasher.hash_one((number + 0.0).to_bits()),
        (Value::Char(text), ..) if !value.is_blank() => hasher.hash_one(text),
        (Value::List(list), ..) => {
            let first = list.iter().next().filter(|item| !matches!(item, Value::List(_)));
            hasher.hash_one((list.len(), first.map(|item| fingerprint(hasher, &item, zone))))
        }
        _ => 0,
    }
}
