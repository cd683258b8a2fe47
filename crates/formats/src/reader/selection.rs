//! The wanted fields, in a form that is quick to ask about every key of a record.

use std::sync::OnceLock;

use tercet_core::{
    Fields,
    compare::same_bytes,
    key::{Key, hash},
};

use super::layout::Layout;

/// What is wanted of an object, or of each object in an array.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    pub(super) whole: bool,
    /// By slot.
    pub(super) wanted: Vec<(Key, Selection)>,
    /// Slots by the hash of their key, with linear probing. It is kept so empty that most
    /// other keys are turned away by one load.
    table: Vec<u32>,
    pub(super) layout: OnceLock<Layout>,
}

pub(super) static WHOLE: Selection =
    Selection { whole: true, wanted: Vec::new(), table: Vec::new(), layout: OnceLock::new() };

const VACANT: u32 = u32::MAX;

impl Selection {
    pub(super) fn of(fields: &Fields) -> Self {
        let wanted: Vec<(Key, Self)> =
            fields.keys().map(|(key, below)| (Key::new(key), Self::of(below))).collect();
        let mut table = vec![VACANT; (16 * wanted.len()).next_power_of_two()];
        let mask = table.len() - 1;
        for (slot, (key, _)) in (0..).zip(&wanted) {
            let mut probes = (key.hash() & mask..).map(|at| at & mask);
            let vacant = probes.find(|&at| table.get(at) == Some(&VACANT));
            if let Some(entry) = vacant.and_then(|at| table.get_mut(at)) {
                *entry = slot;
            }
        }
        Self { whole: fields.is_whole(), wanted, table, layout: OnceLock::new() }
    }

    #[inline(always)]
    pub(super) fn slot(&self, key: &[u8]) -> Option<usize> {
        self.probe(hash(key), |wanted| same_bytes(wanted.as_bytes(), key))
    }

    #[inline(always)]
    pub(super) fn slot_of(&self, key: &Key) -> Option<usize> {
        self.probe(key.hash(), |wanted| wanted == key)
    }

    #[inline(always)]
    fn probe(&self, mut at: usize, is_sought: impl Fn(&Key) -> bool) -> Option<usize> {
        loop {
            at &= self.table.len().wrapping_sub(1);
            let slot = *self.table.get(at)? as usize;
            if is_sought(&self.wanted.get(slot)?.0) {
                return Some(slot);
            }
            at += 1;
        }
    }
}
