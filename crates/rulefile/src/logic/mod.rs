//! Rules as a graph over the parts of a record, which is what a dialect gives the prover.
//!
//! Equal nodes are one, also across rule sets, and each comes after those that it is made of.

mod every;
mod kind;
mod model;
mod neutral;
mod operation;
mod place;
mod universe;
mod value;

use std::collections::{BTreeSet, HashMap};

pub use every::Demands;
pub use kind::{Kind, Kinds};
pub use model::{Effects, Message, Model, Role, RuleModel, Term};
pub use operation::{Depends, Operation, Wish};
pub use place::{Place, Root};
pub use universe::Universe;
pub use value::Value;

use crate::schema::Schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Value),
    /// The value at a place, by its index.
    Read(usize),
    /// An operation, by its index. It fails if an argument does.
    Apply(usize, Vec<Id>),
    /// The second if the first is true, and the third if it is false. Otherwise the first has failed, and so does this.
    If([Id; 3]),
    /// Whether a value, or its failure, is of one of these kinds.
    Is(Id, Kinds),
    /// Any value of the node's kinds, of which nothing is known but that this name and these nodes decide it.
    Unknown(String, Vec<Id>),
}

/// Larger constants are not computed with, since a chain of joins would keep every partial result.
const HEAVIEST_FOLDED: usize = 1 << 16;

pub struct Logic<'a> {
    pub universe: &'a Universe<'a>,
    pub schema: Option<&'a Schema>,
    /// Each with the kinds that it can be of.
    nodes: Vec<(Node, Kinds)>,
    ids: HashMap<Node, Id>,
    pub operations: Vec<Operation<'a>>,
    operation_indexes: HashMap<String, usize>,
    pub places: Vec<Place>,
    /// What holds for every record, by the node that it is about.
    pub facts: HashMap<Id, BTreeSet<Id>>,
    /// The conditions that a value is withheld, which makes any rule fail.
    pub withheld: Vec<Id>,
    /// The conditions that the context lacks what a rule needs.
    pub lacking: Vec<Id>,
    /// The place of the record as it was before, which has the record's own shape.
    pub previous: Option<Id>,
    /// The places that stand for several shapes, so that a schema says nothing of them.
    pub undescribed: Vec<Id>,
    /// If a proof is being explained: the terms so far, each with the condition that it is in force.
    pub terms: Option<Vec<(Term, Id)>>,
    quantifiers: every::Quantifiers,
}

impl<'a> Logic<'a> {
    pub const FAILURE: Id = Id(0);
    pub const ABSENT: Id = Id(1);
    pub const FALSE: Id = Id(2);
    pub const TRUE: Id = Id(3);

    /// Rules are lowered twice: first with no `demands`, and then with those that the first time has shown.
    pub fn new(universe: &'a Universe<'a>, schema: Option<&'a Schema>, demands: Demands) -> Self {
        let mut logic = Self {
            universe,
            schema,
            nodes: Vec::new(),
            ids: HashMap::new(),
            operations: Vec::new(),
            operation_indexes: HashMap::new(),
            places: Vec::new(),
            facts: HashMap::new(),
            withheld: Vec::new(),
            lacking: Vec::new(),
            previous: None,
            undescribed: Vec::new(),
            terms: None,
            quantifiers: every::Quantifiers::new(demands),
        };
        for value in [Value::Failure, Value::Absent, Value::Bool(false), Value::Bool(true)] {
            logic.constant(value);
        }
        logic
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: Id) -> &Node {
        self.nodes.get(id.0).map_or(&Node::Constant(Value::Failure), |(node, _)| node)
    }

    pub fn kinds(&self, id: Id) -> Kinds {
        self.nodes.get(id.0).map_or(Kinds::FAILURE, |(_, kinds)| *kinds)
    }

    pub fn value(&self, id: Id) -> Option<&Value> {
        if let Node::Constant(value) = self.node(id) { Some(value) } else { None }
    }

    /// The nodes whose values a node is computed from.
    pub fn inputs(&self, id: Id) -> &[Id] {
        match self.node(id) {
            Node::Constant(_) | Node::Read(_) | Node::Unknown(..) => &[],
            Node::Apply(_, arguments) => arguments,
            Node::If(parts) => parts,
            Node::Is(subject, _) => std::slice::from_ref(subject),
        }
    }

    fn add(&mut self, node: Node, kinds: Kinds) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push((node.clone(), kinds));
            Id(self.nodes.len() - 1)
        })
    }

    pub fn constant(&mut self, value: Value) -> Id {
        let kind = self.universe.kind(&value);
        self.add(Node::Constant(value), kind.into())
    }

    pub fn assume(&mut self, about: Id, fact: Id) {
        self.facts.entry(about).or_default().insert(fact);
    }

    /// One name must always come with the same kinds.
    pub fn unknown(&mut self, name: impl Into<String>, decided_by: &[Id], kinds: Kinds) -> Id {
        self.add(
            Node::Unknown(name.into(), decided_by.to_vec()),
            kinds.within(self.universe.kinds | Kind::Failure),
        )
    }

    pub fn apply(&mut self, operation: Operation<'a>, arguments: &[Id]) -> Id {
        if arguments.contains(&Self::FAILURE) {
            return Self::FAILURE;
        }
        let constants: Option<Vec<Value>> = arguments.iter().map(|&id| self.value(id).cloned()).collect();
        if let Some(constants) = constants.filter(|_| operation.depends != Depends::OnOutside)
            && constants.iter().map(Value::weight).sum::<usize>() <= HEAVIEST_FOLDED
        {
            return self.constant((operation.code)(&constants.iter().collect::<Vec<_>>()));
        }
        let mut arguments = arguments.to_vec();
        if operation.is_symmetric {
            arguments.sort_unstable();
        }
        let can_fail =
            arguments.is_empty() || arguments.iter().any(|&id| !operation.accepts.covers(self.kinds(id)));
        let kinds =
            operation.gives.within(self.universe.kinds) | if can_fail { Kinds::FAILURE } else { Kinds::NONE };
        let index = *self.operation_indexes.entry(operation.name.clone()).or_insert(self.operations.len());
        if index == self.operations.len() {
            self.operations.push(operation);
        }
        self.add(Node::Apply(index, arguments), kinds)
    }

    /// The `test` must be a boolean, or fail.
    pub fn choose(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        let failure = self.kinds(test).within(Kinds::FAILURE);
        match test {
            Self::FAILURE => test,
            Self::TRUE => then,
            Self::FALSE => otherwise,
            _ if (then, otherwise) == (Self::TRUE, Self::FALSE) => test,
            _ if then == otherwise && failure == Kinds::NONE => then,
            _ => self
                .add(Node::If([test, then, otherwise]), self.kinds(then) | self.kinds(otherwise) | failure),
        }
    }

    pub fn is(&mut self, subject: Id, kinds: impl Into<Kinds>) -> Id {
        let possible = self.kinds(subject);
        match kinds.into().within(possible) {
            Kinds::NONE => Self::FALSE,
            kinds if kinds == possible => Self::TRUE,
            kinds if kinds == Kind::True.into() && possible == Kinds::BOOLEAN => subject,
            kinds => self.add(Node::Is(subject, kinds), Kinds::BOOLEAN),
        }
    }

    pub fn not(&mut self, test: Id) -> Id {
        match *self.node(test) {
            Node::If([inner, Self::FALSE, Self::TRUE]) => inner,
            _ => self.choose(test, Self::FALSE, Self::TRUE),
        }
    }

    pub fn and(&mut self, a: Id, b: Id) -> Id {
        self.choose(a, b, Self::FALSE)
    }

    pub fn or(&mut self, a: Id, b: Id) -> Id {
        self.choose(a, Self::TRUE, b)
    }

    pub fn implies(&mut self, a: Id, b: Id) -> Id {
        self.choose(a, b, Self::TRUE)
    }

    /// It stops at the first that is false or fails.
    pub fn all(&mut self, tests: &[Id]) -> Id {
        tests.iter().rev().fold(Self::TRUE, |rest, &test| self.and(test, rest))
    }

    /// It stops at the first that is true or fails.
    pub fn any(&mut self, tests: &[Id]) -> Id {
        tests.iter().rev().fold(Self::FALSE, |rest, &test| self.or(test, rest))
    }

    /// The `value`, unless one of the `earlier` ones fails.
    pub fn after(&mut self, earlier: &[Id], value: Id) -> Id {
        earlier.iter().fold(value, |value, &earlier| {
            let fails = self.is(earlier, Kind::Failure);
            self.choose(fails, Self::FAILURE, value)
        })
    }

    /// For each count from 1, whether at least so many of the tests are true. None of them may fail.
    pub fn at_least(&mut self, tests: &[Id]) -> Vec<Id> {
        let mut counts: Vec<Id> = Vec::new();
        for &test in tests {
            counts.push(Self::FALSE);
            let mut fewer = Self::TRUE;
            for count in &mut counts {
                (fewer, *count) = (*count, self.choose(test, fewer, *count));
            }
        }
        counts
    }

    /// Marks a value as that of something which a rule's author has written, for an explanation to point at.
    pub fn term(&mut self, term: Term, value: Id) -> Id {
        if self.terms.is_none() {
            return value;
        }
        let name = format!("{term:?}");
        let in_force = self.unknown(format!("in force: {name}"), &[], Kinds::BOOLEAN);
        let is_test = (Kinds::BOOLEAN | Kind::Failure).covers(self.kinds(value));
        let kinds = if is_test { Kinds::BOOLEAN } else { Kinds::VALUES };
        let other = self.unknown(name, &[value], kinds | self.kinds(value));
        self.terms.get_or_insert_default().push((term, in_force));
        self.choose(in_force, value, other)
    }
}
