//! A record that holds only the fields that were asked for.

use std::borrow::Cow;

use tercet_core::{Record, View};

use super::selection::Selection;

/// The wanted fields of one record, borrowed from its JSON text.
#[derive(Debug)]
pub struct Sparse<'a>(pub(super) Node<'a>);

#[derive(Debug)]
pub(super) enum Node<'a> {
    /// A wanted key that the object does not have.
    Missing,
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(&'a str),
    Unescaped(String),
    Array(Vec<Self>),
    /// A whole object, sorted by key.
    Object(Vec<(Cow<'a, str>, Self)>),
    /// The wanted keys of an object, by slot.
    Picked(&'a Selection, Box<[Self]>),
}

impl Record for Node<'_> {
    #[inline]
    fn view(&self) -> View<'_> {
        match self {
            Self::Missing | Self::Null => View::Null,
            Self::Bool(value) => View::Bool(*value),
            Self::Int(value) => View::Int(*value),
            Self::Float(value) => View::Float(*value),
            Self::Text(text) => View::Text(text),
            Self::Unescaped(text) => View::Text(text),
            Self::Array(_) => View::Array(self),
            Self::Object(_) | Self::Picked(..) => View::Object(self),
        }
    }

    #[inline]
    fn field(&self, key: &str) -> Option<View<'_>> {
        let node = match self {
            Self::Picked(selection, slots) => slots.get(selection.slot(key.as_bytes())?)?,
            Self::Object(members) => {
                &members.get(members.binary_search_by(|(name, _)| name.as_ref().cmp(key)).ok()?)?.1
            }
            _ => return None,
        };
        (!matches!(node, Self::Missing)).then(|| node.view())
    }

    fn keys(&self) -> Vec<&str> {
        match self {
            Self::Object(members) => members.iter().map(|(key, _)| key.as_ref()).collect(),
            Self::Picked(selection, slots) => {
                let present =
                    selection.wanted.iter().zip(slots).filter(|(_, node)| !matches!(node, Self::Missing));
                present.map(|((key, _), _)| key.as_str()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn item(&self, index: usize) -> Option<View<'_>> {
        if let Self::Array(items) = self { items.get(index).map(Self::view) } else { None }
    }

    fn count(&self) -> usize {
        match self {
            Self::Array(items) => items.len(),
            Self::Object(members) => members.len(),
            _ => self.keys().len(),
        }
    }
}

impl Record for Sparse<'_> {
    fn view(&self) -> View<'_> {
        self.0.view()
    }

    fn field(&self, key: &str) -> Option<View<'_>> {
        self.0.field(key)
    }

    fn keys(&self) -> Vec<&str> {
        self.0.keys()
    }
}
