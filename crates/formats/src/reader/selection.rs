//! The wanted fields, in a form that is quick to ask about every key of a record.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use tercet_core::{
    Fields,
    compare::same_bytes,
    key::{Key, hash},
};

use super::{layout::Layout, strays::Strays};

/// What is wanted of an object, or of each object in an array.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    /// No selection with other slots has the same.
    id: u64,
    pub(super) whole: bool,
    /// By slot.
    pub(super) wanted: Vec<(Key, Selection)>,
    /// Slots by the hash of their key, with linear probing. It is kept so empty that most
    /// other keys are turned away by one load.
    table: Vec<u32>,
    pub(super) layout: OnceLock<Layout>,
    /// If near misses are kept: what tells them, and the slots of those that are wanted themselves.
    pub(super) strays: Option<Arc<Strays>>,
    pub(super) alike: Vec<usize>,
}

pub(super) static WHOLE: Selection = Selection {
    id: 0,
    whole: true,
    wanted: Vec::new(),
    table: Vec::new(),
    layout: OnceLock::new(),
    strays: None,
    alike: Vec::new(),
};

static NEXT_ID: AtomicU64 = AtomicU64::new(1);

const VACANT: u32 = u32::MAX;

impl Selection {
    /// With `extra` fields it keeps near misses too.
    pub(super) fn of(fields: &Fields, extra: Option<&Fields>) -> Self {
        let none = Fields::default();
        let (mut more, mut wanted): (BTreeMap<&str, &Fields>, _) =
            (extra.into_iter().flat_map(Fields::keys).collect(), Vec::new());
        for (key, below) in fields.keys() {
            wanted.push((Key::new(key), Self::of(below, extra.map(|_| more.remove(key).unwrap_or(&none)))));
        }
        wanted.extend(more.into_iter().map(|(key, below)| (Key::new(key), Self::of(&none, Some(below)))));
        let strays = extra
            .filter(|_| !wanted.is_empty())
            .map(|_| Arc::new(Strays::of(wanted.iter().map(|(key, _)| &**key))));
        let is_alike = |key: &Key| strays.as_ref().is_some_and(|strays| strays.is_slip(key));
        let alike = (0..).zip(&wanted).filter(|(_, (key, _))| is_alike(key)).map(|(slot, _)| slot).collect();
        let mut table = vec![VACANT; (16 * wanted.len()).next_power_of_two()];
        let mask = table.len() - 1;
        for (slot, (key, _)) in (0..).zip(&wanted) {
            let mut probes = (key.hash() & mask..).map(|at| at & mask);
            let vacant = probes.find(|&at| table.get(at) == Some(&VACANT));
            if let Some(entry) = vacant.and_then(|at| table.get_mut(at)) {
                *entry = slot;
            }
        }
        let whole = fields.is_whole() || extra.is_some_and(Fields::is_whole);
        Self {
            id: NEXT_ID.fetch_add(1, Relaxed),
            whole,
            wanted,
            table,
            layout: OnceLock::new(),
            strays,
            alike,
        }
    }

    #[inline(always)]
    pub(super) fn slot(&self, key: &[u8]) -> Option<usize> {
        self.probe(hash(key), |wanted| same_bytes(wanted.as_bytes(), key))
    }

    #[inline(always)]
    pub(super) fn slot_of(&self, key: &Key) -> Option<usize> {
        key.slot_in(self.id, || self.search(key)).map(|slot| slot as usize)
    }

    #[inline(never)]
    fn search(&self, key: &Key) -> Option<u32> {
        self.probe(key.hash(), |wanted| wanted == key).map(|slot| slot as u32)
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
