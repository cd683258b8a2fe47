//! Tests of all items of a list, on a few slots that stand for them.
//!
//! A test that does not hold has an item that shows it. So a list of any length behaves as one does that has those
//! items first, and a slot for each test is enough. That fails for a test which differs from one outer item to the
//! next, and where slots run out. Such a test may also be decided by an item that has no slot.

use std::collections::{BTreeSet, HashMap};

use super::{Id, Kind, Kinds, Logic};
use crate::uses::PathStep;

/// The most slots of a list, and of one that is inside another's test.
const MOST_SLOTS: [usize; 2] = [32, 4];

/// In a larger graph, tests are not written out.
const MOST_NODES: usize = 100_000;

/// What is asked of the lists at each path, in which every index is an `Item`.
#[derive(Clone, Debug, Default)]
pub struct Demands(HashMap<Vec<PathStep>, Demand>);

#[derive(Clone, Debug, Default)]
struct Demand {
    tests: BTreeSet<Id>,
    /// The items that are read by their position.
    indexes: BTreeSet<usize>,
}

pub(super) struct Quantifiers {
    known: Demands,
    found: Demands,
    /// How many tests are being written out, one inside the other.
    depth: usize,
    /// How many have been, even if they came to nothing new.
    written: usize,
}

impl Quantifiers {
    pub(super) fn new(known: Demands) -> Self {
        Self { known, found: Demands::default(), depth: 0, written: 0 }
    }

    /// The slots of the lists at a path, and whether they stand for all items in a test.
    fn slots(&self, path: &[PathStep], is_closed: bool) -> (BTreeSet<usize>, bool) {
        let Some(Demand { tests, indexes }) = self.known.0.get(path) else {
            // While tests are only counted, no two items may be mistaken for one.
            return ([usize::MAX / 3 + self.depth].into(), false);
        };
        let [outermost, nested] = MOST_SLOTS;
        let wanted = tests.len() + usize::from(!is_closed);
        let count = wanted.min(if self.depth == 0 { outermost } else { nested });
        let free = (0..).filter(|index| !indexes.contains(index)).take(count);
        (indexes.iter().copied().chain(free).collect(), is_closed && count >= tests.len().max(1))
    }

    pub(super) fn note_index(&mut self, list: &[PathStep], index: usize) {
        self.found.0.entry(pattern(list)).or_default().indexes.insert(index);
    }
}

fn pattern(path: &[PathStep]) -> Vec<PathStep> {
    path.iter().map(|step| if step.as_key().is_some() { step.clone() } else { PathStep::Item }).collect()
}

impl Logic<'_> {
    /// What has been asked of lists, if any has a test.
    pub fn demands(&self) -> Option<Demands> {
        let found = &self.quantifiers.found;
        found.0.values().any(|demand| !demand.tests.is_empty()).then(|| found.clone())
    }

    /// Whether the items of the list at a path may stand in other slots than their own.
    pub fn is_shuffled(&self, list: &[PathStep]) -> bool {
        self.quantifiers.known.0.get(&pattern(list)).is_some_and(|demand| !demand.tests.is_empty())
    }

    /// Whether `test` is true of each item of what `list` reads. It stops at the first for which it is false or fails.
    ///
    /// The test `is_closed` unless it reads an outer item that the list is no part of.
    pub fn every(&mut self, list: Id, is_closed: bool, mut test: impl FnMut(&mut Self, Id) -> Id) -> Id {
        self.quantifiers.written += 1;
        let is_small = self.count().max(self.quantifiers.written) < MOST_NODES;
        let Some(path) = self.place(list).filter(|_| is_small).map(|place| pattern(&place.path)) else {
            let name = format!("so many or such deep lists#{}", self.quantifiers.written);
            return self.unknown(name, &[], Kinds::BOOLEAN | Kind::Failure);
        };
        let (slots, are_enough) = self.quantifiers.slots(&path, is_closed);
        self.quantifiers.depth += 1;
        let mut verdicts = Vec::new();
        for &slot in &slots {
            let item = self.child(list, &PathStep::Index(slot));
            let (is_absent, verdict) = (self.is(item, Kind::Absent), test(self, item));
            verdicts.push(self.or(is_absent, verdict));
        }
        self.quantifiers.depth -= 1;
        self.quantifiers.found.0.entry(path).or_default().tests.extend(verdicts.first());

        if !are_enough {
            let first_without_slot = (0..).find(|index| !slots.contains(index)).unwrap_or(0);
            let has_more = self.is_longer(list, first_without_slot);
            let kinds = verdicts.iter().fold(Kinds::BOOLEAN, |kinds, &verdict| kinds | self.kinds(verdict));
            let rest = self.unknown("a test of each item against others#rest", &verdicts, kinds);
            verdicts.push(self.implies(has_more, rest));
        }
        // Slots are in no order, so of a failure and a false verdict either may come first.
        let in_order = self.all(&verdicts);
        if !self.kinds(in_order).has(Kind::Failure) {
            return in_order;
        }
        let [fails, is_false] = [Kind::Failure, Kind::False].map(|kind| {
            let each: Vec<Id> = verdicts.iter().map(|&verdict| self.is(verdict, kind)).collect();
            self.any(&each)
        });
        let is_open = self.and(fails, is_false);
        let either = self.unknown("the order of items#", &verdicts, Kinds::FAILURE | Kind::False);
        self.choose(is_open, either, in_order)
    }
}
