//! Which parts of a record a program reads.

use std::collections::BTreeMap;

/// The parts of a record that a program or a rule set can read. A reader may skip all others.
///
/// It is a tree of object keys. Arrays are transparent: what holds for an array holds for each item.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    whole: bool,
    keys: BTreeMap<String, Fields>,
}

/// Deeper paths are read whole from here on, which keeps the tree shallow for any input.
const DEEPEST: usize = 8;

impl Fields {
    /// The whole record.
    pub fn everything() -> Self {
        Self { whole: true, keys: BTreeMap::new() }
    }

    /// Whether everything at and below this place may be read.
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    /// The keys that are read here, in order, with what is read below each. None if it is whole.
    pub fn keys(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.keys.iter().map(|(key, below)| (key.as_str(), below))
    }

    /// Adds a path whose value is read whole.
    pub fn read<'p>(&mut self, path: impl IntoIterator<Item = &'p str>) {
        *self.visit(path) = Self::everything();
    }

    /// Adds a path that is only passed through or measured.
    pub fn visit<'p>(&mut self, path: impl IntoIterator<Item = &'p str>) -> &mut Self {
        let mut place = self;
        for (depth, key) in path.into_iter().enumerate() {
            if depth == DEEPEST {
                *place = Self::everything();
            }
            if place.whole {
                break;
            }
            place = place.keys.entry(key.to_owned()).or_default();
        }
        place
    }

    /// Adds all that `other` reads.
    pub fn merge(&mut self, other: &Self) {
        if other.whole {
            *self = Self::everything();
        }
        for (key, below) in other.keys() {
            self.visit([key]).merge(below);
        }
    }
}
