//! A record that holds only the fields that were asked for.

use std::borrow::Cow;

use tercet_core::{Record, View, key::Key};

use super::selection::Selection;

/// The wanted fields of one record, borrowed from its JSON text.
#[derive(Debug)]
pub struct Sparse<'a>(pub(super) Node<'a>);

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Node<'a> {
    /// A wanted key that the object does not have.
    Missing,
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(&'a str),
    Unescaped(String),
    Array(Vec<Sparse<'a>>),
    /// A whole object, sorted by key.
    Object(Vec<(Cow<'a, str>, Sparse<'a>)>),
    /// The values of an object's wanted keys, by slot; and after those, the keys that are near misses.
    Picked(&'a Selection, Slots<'a>),
}

#[derive(Debug)]
pub(super) struct Slots<'a>(pub(super) Vec<Sparse<'a>>);

impl<'a> Slots<'a> {
    /// The value in a slot, if the object has that key.
    #[inline(always)]
    fn filled(&self, slot: usize) -> Option<&Sparse<'a>> {
        self.0.get(slot).filter(|value| !matches!(value.0, Node::Missing))
    }
}

impl Drop for Slots<'_> {
    /// Most values own nothing, and the destructor of a recursive type is a call for each.
    fn drop(&mut self) {
        for value in self.0.drain(..) {
            if !matches!(value.0, Node::Unescaped(_) | Node::Array(_) | Node::Object(_) | Node::Picked(..)) {
                std::mem::forget(value);
            }
        }
    }
}

impl Record for Sparse<'_> {
    #[inline(always)]
    fn view(&self) -> View<'_> {
        match &self.0 {
            Node::Missing | Node::Null => View::Null,
            Node::Bool(value) => View::Bool(*value),
            Node::Int(value) => View::Int(*value),
            Node::Float(value) => View::Float(*value),
            Node::Text(text) => View::Text(text),
            Node::Unescaped(text) => View::Text(text),
            Node::Array(_) => View::Array(self),
            Node::Object(_) | Node::Picked(..) => View::Object(self),
        }
    }

    #[inline]
    fn member(&self, key: &str) -> Option<&Self> {
        match &self.0 {
            Node::Picked(selection, slots) => slots.filled(selection.slot(key.as_bytes())?),
            Node::Object(members) => search(members, key),
            _ => None,
        }
    }

    #[inline(always)]
    fn member_by(&self, key: &Key) -> Option<&Self> {
        match &self.0 {
            Node::Picked(selection, slots) => slots.filled(selection.slot_of(key)?),
            _ => self.member(key),
        }
    }

    fn member_keys(&self) -> Vec<&str> {
        match &self.0 {
            Node::Object(members) => members.iter().map(|(key, _)| key.as_ref()).collect(),
            Node::Picked(selection, slots) => {
                let present =
                    selection.wanted.iter().enumerate().filter(|&(slot, _)| slots.filled(slot).is_some());
                present.map(|(_, (key, _))| &**key).collect()
            }
            _ => Vec::new(),
        }
    }

    #[inline]
    fn other_keys(&self) -> Vec<&str> {
        let Node::Picked(selection, slots) = &self.0 else { return self.member_keys() };
        let alike = selection.alike.iter().filter(|&&slot| slots.filled(slot).is_some());
        let strays = slots.0.iter().skip(selection.wanted.len()).filter_map(|key| key.view().as_str());
        alike.filter_map(|&slot| Some(&*selection.wanted.get(slot)?.0)).chain(strays).collect()
    }

    fn member_count(&self) -> usize {
        if let Node::Object(members) = &self.0 { members.len() } else { self.member_keys().len() }
    }

    #[inline]
    fn elements(&self) -> &[Self] {
        if let Node::Array(items) = &self.0 { items } else { &[] }
    }
}

fn search<'m, 'a>(members: &'m [(Cow<'a, str>, Sparse<'a>)], key: &str) -> Option<&'m Sparse<'a>> {
    members.get(members.binary_search_by(|(name, _)| name.as_ref().cmp(key)).ok()?).map(|(_, value)| value)
}
