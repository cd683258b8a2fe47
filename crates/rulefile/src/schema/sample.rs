//! A schema that is learnt from records.

use std::sync::Arc;

use tercet_core::View;

use super::{Node, NodeId, Pattern, Schema};
use crate::{names::folded, types::Type};

/// A sample that has more fields than this is not learnt further, and what it lacks is then unknown.
const MOST_NODES: usize = 100_000;
const DEEPEST: usize = 32;

impl Schema {
    /// A schema for [`learn`](Self::learn) to fill in.
    pub fn sample() -> Self {
        Self { name: "the sample", ..Self::new(Node::default()) }
    }

    /// Adds the fields of a record, with their types.
    pub fn learn(&mut self, record: View<'_>) {
        self.learn_at(0, record, DEEPEST);
    }

    /// Adds the field that a table's column stands for, in any letter case and spacing. Its cells may be of any type.
    pub fn learn_column(&mut self, name: &str) {
        let mut parent = 0;
        for key in name.splitn(DEEPEST, '.').filter(|key| !key.is_empty()) {
            let (known, spelled) = (self.nodes.len(), folded(key));
            let child =
                if known < MOST_NODES { self.child(parent, Some(&key.replace(' ', ""))) } else { return };
            if let Some(node) = self.nodes.get_mut(parent).filter(|_| child == known) {
                node.patterns.push((Pattern(Arc::new(move |key| Some(folded(key) == spelled))), child));
            }
            parent = child;
        }
    }

    fn learn_at(&mut self, id: NodeId, value: View<'_>, depth: usize) {
        let is_full = self.nodes.len() >= MOST_NODES || depth == 0;
        let Some(node) = self.nodes.get_mut(id) else { return };
        let family = Type::family_of(value).families();
        // A field that has only been null can still be anything.
        if family != Type::NULL {
            node.types = family | if node.types == Type::ANY { Type::NULL } else { node.types };
        }
        if is_full {
            node.is_listed = false;
            return;
        }
        for item in value.items() {
            let items = self.child(id, None);
            self.learn_at(items, item, depth - 1);
        }
        for (key, member) in value.entries() {
            let property = self.child(id, Some(key));
            self.learn_at(property, member, depth - 1);
        }
    }

    /// The node for a key or for the items, which is made if need be.
    fn child(&mut self, parent: NodeId, key: Option<&str>) -> NodeId {
        let next = self.nodes.len();
        let Some(node) = self.nodes.get_mut(parent) else { return parent };
        node.is_listed |= key.is_some();
        let child = match key {
            Some(key) if let Some(&known) = node.properties.get(key) => known,
            Some(key) => *node.properties.entry(key.to_owned()).or_insert(next),
            None => *node.items.get_or_insert(next),
        };
        if child == next { self.add(Node::default()) } else { child }
    }
}
