//! The parts of a record, and of what its context leaves open.

use std::collections::BTreeMap;

use super::{Id, Kind, Kinds, Logic, Node};
use crate::{idiom::Idiom, types::Type, uses::PathStep};

/// What lies deeper is unknown.
const DEEPEST: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    Record,
    /// The keys that are added to a context file.
    Context,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub root: Root,
    pub path: Vec<PathStep>,
    /// The node that reads it, and that which reads the place around it.
    pub read: Id,
    pub parent: Option<Id>,
    /// Those that read the places inside it.
    pub children: BTreeMap<PathStep, Id>,
    /// What it is declared to hold.
    pub declared: Type,
}

impl Logic<'_> {
    pub fn root(&mut self, root: Root) -> Id {
        match self.places.iter().find(|place| place.root == root) {
            Some(place) => place.read,
            None => self.add_place(root, Vec::new(), None, Kinds::OBJECT),
        }
    }

    /// The place that a node reads, if that is all that it does.
    pub fn place(&self, id: Id) -> Option<&Place> {
        if let Node::Read(index) = self.node(id) { self.places.get(*index) } else { None }
    }

    pub fn declare(&mut self, id: Id, types: Type) {
        if let Node::Read(index) = *self.node(id)
            && let Some(place) = self.places.get_mut(index)
        {
            place.declared = types;
        }
    }

    /// What a step leads to. It is absent if the value has no such part.
    pub fn part(&mut self, whole: Id, step: &PathStep) -> Id {
        if let (Some(place), PathStep::Index(index)) = (self.place(whole), step) {
            let path = place.path.clone();
            self.quantifiers.note_index(&path, *index);
        }
        self.child(whole, step)
    }

    pub fn part_at(&mut self, whole: Id, path: &[PathStep]) -> Id {
        path.iter().fold(whole, |whole, step| self.part(whole, step))
    }

    /// What the context may be given under these keys.
    pub fn open(&mut self, keys: &[&str]) -> Id {
        let root = self.root(Root::Context);
        keys.iter().fold(root, |holder, key| {
            let is_object = self.is(holder, Kinds::OBJECT | Kind::Absent);
            self.assume(holder, is_object);
            self.child(holder, &PathStep::key(key))
        })
    }

    /// Of the places at which a dialect finds a path, the first that the schema has.
    pub fn declared_place(&self, path: &[PathStep], idiom: &Idiom) -> Option<Vec<PathStep>> {
        let schema = self.schema?;
        (idiom.places)(path).into_iter().find(|place| schema.at_place(place).is_some())
    }

    /// The same as [`part`](Self::part), where an index stands for some item and not for a position.
    pub fn child(&mut self, whole: Id, step: &PathStep) -> Id {
        if let Some(value) = self.value(whole) {
            return self.constant(self.universe.part(value, step));
        }
        let kinds = self.universe.in_records();
        let Some(place) = self.place(whole).filter(|place| place.path.len() < DEEPEST) else {
            return self.unknown(format!("a path this long#{step:?}"), &[whole], kinds);
        };
        if let Some(&child) = place.children.get(step) {
            return child;
        }
        let (root, path) = (place.root, [&place.path, std::slice::from_ref(step)].concat());
        let child = self.add_place(root, path, Some(whole), kinds);
        if let Node::Read(index) = *self.node(whole)
            && let Some(place) = self.places.get_mut(index)
        {
            place.children.insert(step.clone(), child);
        }
        child
    }

    fn add_place(&mut self, root: Root, path: Vec<PathStep>, parent: Option<Id>, kinds: Kinds) -> Id {
        let read = self.add(Node::Read(self.places.len()), kinds.within(self.universe.kinds));
        self.places.push(Place { root, path, read, parent, children: BTreeMap::new(), declared: Type::ANY });
        read
    }
}
