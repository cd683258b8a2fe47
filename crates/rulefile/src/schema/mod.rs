//! What records look like, whichever format described them.

mod sample;
mod shape;

use std::{collections::BTreeMap, fmt, sync::Arc};

use serde_json::Value;

use crate::{idiom::Idiom, types::Type, uses::PathStep};

pub use shape::{Lookup, Shape};

/// An index into a schema's nodes. The record's own is 0.
pub type NodeId = usize;

/// A graph of nodes, each of which says something of a value.
#[derive(Clone, Debug)]
pub struct Schema {
    pub nodes: Vec<Node>,
    /// What messages call it.
    pub name: &'static str,
    /// Whether the values that it lists are the picklists of their fields.
    pub has_picklists: bool,
    /// Whether it has `ComingSoon` for a value that may be written `Coming Soon`.
    pub joins_words: bool,
    /// Whether it binds records as JSON Schema does. Other descriptions leave out nulls and blanks.
    pub is_exact: bool,
}

/// The default allows anything.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub types: Type,
    /// The only values that it may have.
    pub values: Option<Vec<Value>>,
    /// Other names of those.
    pub aliases: Vec<Value>,
    pub description: Option<String>,
    pub bounds: Bounds,
    pub properties: BTreeMap<String, NodeId>,
    pub patterns: Vec<(Pattern, NodeId)>,
    /// For the keys that neither of those has.
    pub others: Option<NodeId>,
    /// Whether a key that it does not declare counts as a mistake.
    pub is_listed: bool,
    pub required: Vec<String>,
    /// For the first items of an array, and for the rest.
    pub first_items: Vec<NodeId>,
    pub items: Option<NodeId>,
    /// The value matches all of these too.
    pub all: Vec<NodeId>,
    /// It matches one in each of these.
    pub choices: Vec<Vec<NodeId>>,
    /// It matches these on some condition, so they declare fields and bind nothing.
    pub conditional: Vec<NodeId>,
}

/// Limits on a number, on the characters of a text and on the items of an array, as `[least, most]`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub inclusive: [Option<f64>; 2],
    pub exclusive: [Option<f64>; 2],
    pub characters: [Option<f64>; 2],
    pub items: [Option<f64>; 2],
}

/// A test of a key, which gives nothing if it cannot tell.
#[derive(Clone)]
pub struct Pattern(pub Arc<KeyTest>);

type KeyTest = dyn Fn(&str) -> Option<bool> + Send + Sync;

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Pattern")
    }
}

impl Node {
    pub fn of(types: Type) -> Self {
        Self { types, ..Self::default() }
    }
}

impl Schema {
    /// A schema that has only this node for the record so far.
    pub fn new(root: Node) -> Self {
        Self {
            nodes: vec![root],
            name: "the schema",
            has_picklists: false,
            joins_words: false,
            is_exact: false,
        }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds a field of the record.
    pub fn add_field(&mut self, name: &str, node: Node) {
        let id = self.add(node);
        if let Some(root) = self.nodes.first_mut() {
            root.is_listed = true;
            root.properties.insert(name.to_owned(), id);
        }
    }

    /// What it says of the value at a path, in the first of the dialect's places that it has.
    pub fn at(&self, path: &[PathStep], idiom: &Idiom) -> Option<Shape<'_>> {
        (idiom.places)(path).iter().find_map(|place| self.at_place(place))
    }

    /// The same for each of those places where it has an object.
    pub fn all_at(&self, path: &[PathStep], idiom: &Idiom) -> Vec<Shape<'_>> {
        let shapes = (idiom.places)(path).into_iter().filter_map(|place| self.at_place(&place));
        let (objects, others): (Vec<_>, Vec<_>) = shapes.partition(|shape| shape.types().meets(Type::OBJECT));
        if objects.is_empty() { others } else { objects }
    }

    /// The fields of the record, with what it says of each.
    pub fn fields(&self) -> impl Iterator<Item = (&str, Shape<'_>)> {
        Shape::root(self)
            .names()
            .into_iter()
            .filter_map(|name| Some((name, self.at_place(&[PathStep::key(name)])?)))
    }

    pub fn at_place(&self, place: &[PathStep]) -> Option<Shape<'_>> {
        place.iter().try_fold(Shape::root(self), |shape, step| match shape.step(step) {
            Lookup::Found(inner) => Some(inner),
            _ => None,
        })
    }
}
