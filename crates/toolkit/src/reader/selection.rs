//! The wanted fields, in a form that is quick to ask about every key of a record.

use rustc_hash::FxHashMap;
use tercet_core::Fields;

/// What is wanted of an object, or of each object in an array.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    pub(super) whole: bool,
    slots: FxHashMap<Box<[u8]>, usize>,
    /// By slot.
    pub(super) wanted: Vec<(String, Selection)>,
    /// A bit for the `signature` of each wanted key, which turns most others away without hashing.
    filter: [u64; 32],
}

#[inline]
fn signature(key: &[u8]) -> (usize, u64) {
    let byte = |byte: Option<&u8>| byte.copied().map_or(0, usize::from);
    (key.len() % 32, 1 << ((byte(key.first()) * 5 + byte(key.last())) % 64))
}

impl Selection {
    pub(super) fn of(fields: &Fields) -> Self {
        let mut selection = Self { whole: fields.is_whole(), ..Self::default() };
        for (key, below) in fields.keys() {
            let (word, bit) = signature(key.as_bytes());
            selection.filter.get_mut(word).into_iter().for_each(|word| *word |= bit);
            selection.slots.insert(key.as_bytes().into(), selection.wanted.len());
            selection.wanted.push((key.to_owned(), Self::of(below)));
        }
        selection
    }

    #[inline]
    pub(super) fn slot(&self, key: &[u8]) -> Option<usize> {
        let (word, bit) = signature(key);
        if self.filter.get(word)? & bit == 0 { None } else { self.slots.get(key).copied() }
    }
}
