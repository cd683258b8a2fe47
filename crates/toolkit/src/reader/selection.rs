//! The wanted fields, in a form that is quick to ask about every key of a record.

use std::sync::OnceLock;

use tercet_core::{Fields, compare::same_bytes};

use super::layout::Layout;

/// What is wanted of an object, or of each object in an array.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    pub(super) whole: bool,
    /// By slot.
    pub(super) wanted: Vec<(String, Selection)>,
    /// Slots by the hash of their key, with linear probing. It is kept so empty that most
    /// other keys are turned away by one load.
    table: Vec<u32>,
    pub(super) layout: OnceLock<Layout>,
}

pub(super) static WHOLE: Selection =
    Selection { whole: true, wanted: Vec::new(), table: Vec::new(), layout: OnceLock::new() };

const VACANT: u32 = u32::MAX;

/// A hash of the length and of up to three words, with no loop.
#[inline(always)]
fn hash(key: &[u8]) -> usize {
    let word = |bytes: Option<&[u8; 8]>| bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes));
    let half = |bytes: Option<&[u8; 4]>| bytes.map_or(0, |bytes| u64::from(u32::from_le_bytes(*bytes)));
    let mixed = match key.len() {
        8.. => {
            let middle = key.get(key.len() / 2 - 4..).and_then(<[u8]>::first_chunk);
            word(key.first_chunk()) ^ word(middle).rotate_left(19) ^ word(key.last_chunk()).rotate_left(41)
        }
        4.. => half(key.first_chunk()) | half(key.last_chunk()) << 32,
        _ => key.iter().fold(0, |mixed, &byte| mixed << 8 | u64::from(byte)),
    };
    let product = u128::from(mixed ^ key.len() as u64) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64) as usize
}

impl Selection {
    pub(super) fn of(fields: &Fields) -> Self {
        let wanted: Vec<(String, Self)> =
            fields.keys().map(|(key, below)| (key.to_owned(), Self::of(below))).collect();
        let mut table = vec![VACANT; (16 * wanted.len()).next_power_of_two()];
        let mask = table.len() - 1;
        for (slot, (key, _)) in (0..).zip(&wanted) {
            let mut probes = (hash(key.as_bytes()) & mask..).map(|at| at & mask);
            let vacant = probes.find(|&at| table.get(at) == Some(&VACANT));
            vacant.and_then(|at| table.get_mut(at)).into_iter().for_each(|entry| *entry = slot);
        }
        Self { whole: fields.is_whole(), wanted, table, layout: OnceLock::new() }
    }

    #[inline(always)]
    pub(super) fn slot(&self, key: &[u8]) -> Option<usize> {
        let mut at = hash(key);
        loop {
            at &= self.table.len().wrapping_sub(1);
            let slot = *self.table.get(at)? as usize;
            if same_bytes(self.wanted.get(slot)?.0.as_bytes(), key) {
                return Some(slot);
            }
            at += 1;
        }
    }
}
