//! The node that every dialect's tree is made of, and its stored form.

use std::{cell::Cell, fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, DeserializeSeed, IntoDeserializer, MapAccess},
};

use crate::{Span, Spanned, stack::with_stack};

/// A node of a parse tree. It serializes as `{"span": [start, end], KIND: …}`.
#[derive(PartialEq)]
pub struct Node<K> {
    /// The text that the node covers.
    pub span: Span,
    /// What kind of node it is, with its children.
    pub kind: K,
}

/// The kinds of node in one language's trees.
pub trait Kind: Sized {
    /// The nodes directly below, in source order.
    fn children(&self) -> Vec<&Node<Self>>;

    /// The same, to change them.
    fn children_mut(&mut self) -> Vec<&mut Node<Self>>;
}

impl<K: Kind> Node<K> {
    /// A node that stands nowhere yet, for building a tree.
    pub fn new(kind: K) -> Self {
        Self { span: Span::EMPTY, kind }
    }

    /// The nodes directly below this one, in source order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> + ExactSizeIterator {
        self.kind.children().into_iter()
    }

    /// This node and all below it, each before its children.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().rev())))
    }

    /// Lets `change` alter or replace every node, each after its children.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Self)) {
        fn visit<K: Kind>(node: &mut Node<K>, change: &mut impl FnMut(&mut Node<K>)) {
            for child in node.kind.children_mut() {
                with_stack(|| visit(child, change));
            }
            change(node);
        }
        visit(self, &mut change);
    }
}

impl<K> From<Spanned<K>> for Node<K> {
    #[inline]
    fn from(leaf: Spanned<K>) -> Self {
        Self { span: leaf.span, kind: leaf.value }
    }
}

impl<K: Clone> Clone for Node<K> {
    fn clone(&self) -> Self {
        Self { span: self.span, kind: with_stack(|| self.kind.clone()) }
    }
}

impl<K: Serialize> Serialize for Node<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Stored<'n, K> {
            span: Span,
            #[serde(flatten)]
            kind: &'n K,
        }
        with_stack(|| Stored { span: self.span, kind: &self.kind }.serialize(serializer))
    }
}

impl<K: fmt::Display> fmt::Display for Node<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| self.kind.fmt(f))
    }
}

impl<K: fmt::Debug> fmt::Debug for Node<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ", self.span)?;
        with_stack(|| self.kind.fmt(f))
    }
}

/// The deepest tree that a parser builds at the default limit: 129 levels of eight operators each.
const DEEPEST: usize = 129 * 8;

thread_local! {
    /// Serde hands no state down to children, so the depth of the tree being read lives here.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

struct Level;

impl Level {
    fn enter() -> Option<Self> {
        (DEPTH.get() < DEEPEST).then(|| {
            DEPTH.set(DEPTH.get() + 1);
            Self
        })
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get().saturating_sub(1));
    }
}

// Written out because `flatten` would buffer the whole subtree before the depth could be checked.
impl<'de, K: Deserialize<'de>> Deserialize<'de> for Node<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Some(_level) = Level::enter() else {
            return Err(de::Error::custom(format_args!(
                "the tree is past the limit of {DEEPEST} nested nodes"
            )));
        };
        with_stack(|| deserializer.deserialize_map(NodeVisitor(PhantomData)))
    }
}

struct NodeVisitor<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> de::Visitor<'de> for NodeVisitor<K> {
    type Value = Node<K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a node of a parse tree")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node<K>, A::Error> {
        let (mut span, mut kind) = (None, None);
        while let Some(key) = map.next_key::<String>()? {
            if key == "span" {
                span = Some(map.next_value()?);
            } else {
                let variant = Variant { name: Some(key), map: &mut map };
                kind = Some(K::deserialize(de::value::MapAccessDeserializer::new(variant))?);
            }
        }
        match (span, kind) {
            (Some(span), Some(kind)) => Ok(Node { span, kind }),
            _ => Err(de::Error::custom("a node needs a span and a kind")),
        }
    }
}

/// The map entry whose key has just been read, presented as a map of one.
struct Variant<'m, A> {
    name: Option<String>,
    map: &'m mut A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Variant<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.name.take().map(|name| seed.deserialize(name.into_deserializer())).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
