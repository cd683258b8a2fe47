//! Finding the way through a schema, across its alternatives and intersections.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{Node, NodeId, Schema};
use crate::{equality::same_json, types::Type, uses::PathStep};

/// A chain of references may be as long as the file. Beyond this depth a schema is taken to say nothing.
const DEEPEST: usize = 64;

/// What a schema says of one value.
#[derive(Clone, Debug)]
pub struct Shape<'s> {
    schema: &'s Schema,
    formula: Formula,
}

#[derive(Clone, Debug, PartialEq)]
enum Formula {
    Anything,
    Node(NodeId),
    All(Vec<Formula>),
    One(Vec<Formula>),
    Conditional(Box<Formula>),
}

/// Where a step leads.
#[derive(Debug)]
pub enum Lookup<'s> {
    Found(Shape<'s>),
    /// The schema describes this place, and has no such step there.
    Missing,
    /// The schema does not say.
    Open,
}

/// An answer that can be put together from those of nodes.
trait Answer: Sized {
    /// What a schema says that constrains nothing.
    fn anything() -> Self;
    /// For a value that must match both.
    fn and(self, other: Self) -> Self;
    /// For a value that must match one.
    fn or(self, other: Self) -> Self;
    /// For a value that need not match.
    fn conditional(self) -> Self {
        Self::anything()
    }
}

/// What is known of a key or of an item.
struct Child {
    /// None where nothing declares it.
    declared: Option<Formula>,
    /// Whether it would have to be declared.
    is_listed: bool,
}

impl Answer for Child {
    fn anything() -> Self {
        Self { declared: None, is_listed: false }
    }

    fn and(self, other: Self) -> Self {
        let declared = match (self.declared, other.declared) {
            (Some(a), Some(b)) if a == b => Some(a),
            (Some(Formula::All(mut all)), Some(b)) => {
                all.push(b);
                Some(Formula::All(all))
            }
            (Some(a), Some(b)) => Some(Formula::All(vec![a, b])),
            (a, b) => Option::or(a, b),
        };
        Self { declared, is_listed: self.is_listed || other.is_listed }
    }

    fn or(self, other: Self) -> Self {
        let is_listed = self.is_listed && other.is_listed;
        if self.declared.is_none() && other.declared.is_none() {
            return Self { declared: None, is_listed };
        }
        // A branch that lists its keys and lacks this one has no value for it. An open one may have any.
        let branch = |child: Self| child.declared.or((!child.is_listed).then_some(Formula::Anything));
        let declared = match (branch(self), branch(other)) {
            (Some(a), Some(b)) if a == b => Some(a),
            (Some(Formula::One(mut one)), Some(b)) => {
                one.push(b);
                Some(Formula::One(one))
            }
            (Some(a), Some(b)) => Some(Formula::One(vec![a, b])),
            (a, b) => Option::or(a, b),
        };
        Self { declared, is_listed }
    }

    fn conditional(self) -> Self {
        Self {
            declared: self.declared.map(|formula| Formula::Conditional(Box::new(formula))),
            is_listed: false,
        }
    }
}

impl Answer for Type {
    fn anything() -> Self {
        Self::ANY
    }

    fn and(self, other: Self) -> Self {
        self & other
    }

    fn or(self, other: Self) -> Self {
        self | other
    }
}

/// The only values allowed, if there is such a list.
impl Answer for Option<Vec<&Value>> {
    fn anything() -> Self {
        None
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Some(a), Some(b)) => {
                Some(a.into_iter().filter(|own| b.iter().any(|other| same_json(own, other))).collect())
            }
            (a, b) => Option::or(a, b),
        }
    }

    fn or(self, other: Self) -> Self {
        Some([self?, other?].concat())
    }
}

/// The texts that stand anywhere, the nearest first.
impl Answer for Vec<&str> {
    fn anything() -> Self {
        Self::new()
    }

    fn and(mut self, other: Self) -> Self {
        self.extend(other);
        self
    }

    fn or(self, other: Self) -> Self {
        self.and(other)
    }

    fn conditional(self) -> Self {
        self
    }
}

/// One question to a schema.
struct Walk<'s, F> {
    nodes: &'s [Node],
    own: F,
    /// The nodes that are being looked at, so that a cycle ends.
    following: Vec<NodeId>,
    /// References that fan out again and again would take exponential time.
    visits_left: usize,
}

impl<'s, A: Answer, F: Fn(&'s Node) -> A> Walk<'s, F> {
    fn formula(&mut self, formula: &Formula) -> A {
        match formula {
            Formula::Anything => None,
            Formula::Node(id) => Some(self.node(*id)),
            Formula::All(parts) => parts.iter().map(|part| self.formula(part)).reduce(A::and),
            Formula::One(parts) => parts.iter().map(|part| self.formula(part)).reduce(A::or),
            Formula::Conditional(inner) => Some(self.formula(inner).conditional()),
        }
        .unwrap_or_else(A::anything)
    }

    fn node(&mut self, id: NodeId) -> A {
        let is_free = self.following.len() < DEEPEST && self.visits_left > 0 && !self.following.contains(&id);
        let Some(node) = self.nodes.get(id).filter(|_| is_free) else { return A::anything() };
        self.visits_left -= 1;
        self.following.push(id);
        let mut answer = (self.own)(node);
        for &part in &node.all {
            answer = answer.and(self.node(part));
        }
        for choice in &node.choices {
            let any = choice.iter().map(|&part| self.node(part)).reduce(A::or);
            answer = answer.and(any.unwrap_or_else(A::anything));
        }
        for &part in &node.conditional {
            answer = answer.and(self.node(part).conditional());
        }
        self.following.pop();
        answer
    }
}

impl<'s> Shape<'s> {
    pub(super) fn root(schema: &'s Schema) -> Self {
        Self { schema, formula: Formula::Node(0) }
    }

    /// The answer, unless the schema is too tangled to give it whole.
    fn ask<A: Answer>(&self, own: impl Fn(&'s Node) -> A) -> A {
        let nodes = self.schema.nodes.as_slice();
        let visits_left = (4 * nodes.len()).clamp(500, 20_000);
        let mut walk = Walk { nodes, own, following: Vec::new(), visits_left };
        let answer = walk.formula(&self.formula);
        if walk.visits_left == 0 { A::anything() } else { answer }
    }

    pub fn step(&self, step: &PathStep) -> Lookup<'s> {
        let nodes = self.schema.nodes.as_slice();
        let child = self.ask(|node| match step {
            PathStep::Key(key) => property(nodes, node, key),
            PathStep::Item => items(node, node.first_items.iter().copied().chain(node.items).collect()),
            PathStep::Index(index) => {
                items(node, node.first_items.get(*index).copied().or(node.items).into_iter().collect())
            }
        });
        match child {
            Child { declared: Some(formula), .. } => Lookup::Found(Self { schema: self.schema, formula }),
            Child { is_listed: true, .. } => Lookup::Missing,
            Child { .. } => Lookup::Open,
        }
    }

    /// The keys that an object here may have.
    pub fn names(&self) -> BTreeSet<&'s str> {
        let own = |node: &'s Node| node.properties.keys().chain(&node.required).map(String::as_str).collect();
        self.ask::<Vec<&str>>(own).into_iter().collect()
    }

    pub fn types(&self) -> Type {
        self.ask(|node| node.types)
    }

    /// The only values allowed here, if the schema lists them.
    pub fn values(&self) -> Option<Vec<&'s Value>> {
        self.listed(true)
    }

    /// The same without their other names.
    pub fn own_values(&self) -> Option<Vec<&'s Value>> {
        self.listed(false)
    }

    fn listed(&self, with_aliases: bool) -> Option<Vec<&'s Value>> {
        let values: Option<Vec<&Value>> = self.ask(|node| match &node.values {
            Some(values) => Some(values.iter().chain(node.aliases.iter().filter(|_| with_aliases)).collect()),
            None => (node.types.present() == Type::NOTHING).then(Vec::new),
        });
        values.filter(|values| values.iter().any(|value| !value.is_null()))
    }

    pub fn description(&self) -> Option<&'s str> {
        self.ask::<Vec<&str>>(|node| node.description.as_deref().into_iter().collect()).into_iter().next()
    }
}

/// An object that lists its properties is taken to list them all, unless it says what else it takes.
fn property(nodes: &[Node], node: &Node, key: &str) -> Child {
    let patterned = node.patterns.iter().filter_map(|(pattern, id)| match (pattern.0)(key) {
        Some(matches) => matches.then_some(Formula::Node(*id)),
        None => Some(Formula::Anything),
    });
    let mut own: Vec<Formula> = node.properties.get(key).map(|&id| Formula::Node(id)).into_iter().collect();
    own.extend(patterned);
    if own.is_empty() {
        let is_required = node.required.iter().any(|required| required == key);
        own.extend(node.others.map(Formula::Node).or(is_required.then_some(Formula::Anything)));
    }
    let is_forbidden = |formula: &Formula| matches!(formula, Formula::Node(id) if nodes.get(*id).is_some_and(|node| node.types == Type::NOTHING));
    if own.iter().any(is_forbidden) || !node.types.meets(Type::OBJECT) {
        return Child { declared: None, is_listed: true };
    }
    let declared = if own.len() > 1 { Some(Formula::All(own)) } else { own.pop() };
    Child { declared, is_listed: node.is_listed }
}

fn items(node: &Node, ids: Vec<NodeId>) -> Child {
    let declared = (!ids.is_empty()).then(|| Formula::One(ids.into_iter().map(Formula::Node).collect()));
    Child { declared, is_listed: !node.types.meets(Type::LIST) }
}
