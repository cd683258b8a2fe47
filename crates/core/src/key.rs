//! A key that is prepared once, for looking up in many records.

use std::{ops::Deref, sync::OnceLock};

/// Two keys are compared without a branch on their length, unless they are long.
#[derive(Clone, Debug)]
pub struct Key {
    text: Box<str>,
    /// The first bytes, padded with zeros.
    start: u128,
    hash: usize,
    /// The first table that it was found in, and its slot there.
    home: OnceLock<(u64, u32)>,
}

impl Key {
    /// Prepares a key.
    pub fn new(text: &str) -> Self {
        let start = text.bytes().take(16).fold(0, |start, byte| start << 8 | u128::from(byte));
        Self { text: text.into(), start, hash: hash(text.as_bytes()), home: OnceLock::new() }
    }

    /// Its slot in a table that never changes. In the first that has it, `find` is asked only once.
    #[inline(always)]
    pub fn slot_in(&self, table: u64, find: impl FnOnce() -> Option<u32>) -> Option<u32> {
        match self.home.get() {
            Some(&(home, slot)) if home == table => Some(slot),
            _ => find().inspect(|&slot| _ = self.home.set((table, slot))),
        }
    }

    /// The [`hash`] of its text.
    #[inline(always)]
    pub fn hash(&self) -> usize {
        self.hash
    }
}

impl PartialEq for Key {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start
            && self.len() == other.len()
            && (self.len() <= 16 || self.text == other.text)
    }
}

impl Deref for Key {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        &self.text
    }
}

/// A hash of the length and of up to three words, with no loop. It may change between releases.
#[inline(always)]
pub fn hash(key: &[u8]) -> usize {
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
