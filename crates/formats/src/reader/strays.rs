//! The keys that are not wanted but nearly are, which a watch must hear of.

use std::{
    hash::BuildHasher,
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use foldhash::quality::FixedState;
use tercet_rulefile::names::Slips;

/// More than the keys of any usual feed.
const REMEMBERED: usize = 4096;

/// Tells whether a key is a slip away from a wanted one.
#[derive(Debug, Default)]
pub(super) struct Strays {
    slips: Slips,
    /// The hash of each key that has been asked about, with the answer in its lowest bit. Threads share it.
    answers: OnceLock<Box<[AtomicU64]>>,
}

impl Strays {
    pub(super) fn of<'k>(wanted: impl Iterator<Item = &'k str>) -> Self {
        let mut slips = Slips::default();
        wanted.enumerate().for_each(|(slot, key)| slips.insert(0, key, slot));
        Self { slips, answers: OnceLock::new() }
    }

    #[inline]
    pub(super) fn has(&self, key: &str) -> bool {
        let answers = self.answers.get_or_init(|| (0..REMEMBERED).map(|_| AtomicU64::new(0)).collect());
        let hash = FixedState::default().hash_one(key);
        // Two keys that share a place would push each other out, so each has two.
        let places = [hash >> 20, hash >> 40].map(|bits| answers.get(bits as usize % REMEMBERED));
        let known =
            places.into_iter().flatten().map(|place| place.load(Relaxed)).find(|known| known | 1 == hash | 1);
        if let Some(known) = known {
            return known & 1 == 1;
        }
        let is_stray = self.is_slip(key);
        let free = places.into_iter().flatten().min_by_key(|place| place.load(Relaxed) != 0);
        free.into_iter().for_each(|place| place.store(hash & !1 | u64::from(is_stray), Relaxed));
        is_stray
    }

    pub(super) fn is_slip(&self, key: &str) -> bool {
        !self.slips.of(0, key).is_empty()
    }
}
