//! The field that a column's name stands for.

use std::collections::BTreeMap;

use tercet_core::Fields;
use tercet_rulefile::names::{Slips, folded};

const DEEPEST: usize = 32;

/// How a column's name leads to a field. A later kind gives way to an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Exact,
    Folded,
    /// The rules do not read it, and a watch must hear of it.
    NearMiss,
    Unread,
}

/// The keys that rules read at one place, ready to be found by a column's name.
pub(super) struct Names<'f> {
    is_whole: bool,
    exact: BTreeMap<&'f str, Names<'f>>,
    by_folded: BTreeMap<String, &'f str>,
    slips: Slips,
}

impl<'f> Names<'f> {
    pub(super) fn of(fields: &'f Fields) -> Self {
        let mut slips = Slips::default();
        fields.keys().for_each(|(key, _)| slips.insert(0, key, 0));
        Self {
            is_whole: fields.is_whole(),
            exact: fields.keys().map(|(key, below)| (key, Self::of(below))).collect(),
            by_folded: fields.keys().map(|(key, _)| (folded(key), key)).collect(),
            slips,
        }
    }

    fn find(&self, name: &str) -> Option<(&'f str, Fit)> {
        let exact = self.exact.get_key_value(name).map(|(&key, _)| (key, Fit::Exact));
        exact.or_else(|| Some((*self.by_folded.get(&folded(name))?, Fit::Folded)))
    }

    /// The keys that a column's name stands for. Dots nest, unless a field has them in its own name.
    pub(super) fn path(&self, name: &str) -> (Vec<String>, Fit) {
        if self.is_whole {
            return (name.splitn(DEEPEST, '.').map(str::to_owned).collect(), Fit::Exact);
        }
        if let Some((key, fit)) = self.find(name) {
            return (vec![key.to_owned()], fit);
        }
        let (head, rest) = name.split_once('.').unwrap_or((name, ""));
        let Some((below, (key, fit))) =
            self.find(head).and_then(|found| Some((self.exact.get(found.0)?, found)))
        else {
            return (
                vec![head.to_owned()],
                if self.slips.of(0, head).is_empty() { Fit::Unread } else { Fit::NearMiss },
            );
        };
        let (inner, inner_fit) = below.path(rest);
        ([vec![key.to_owned()], inner].concat(), fit.max(inner_fit))
    }
}
