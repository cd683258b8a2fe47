#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod circuit;
mod conflict;
mod encode;
mod graph;
mod problem;
mod proof;
mod schema;
mod search;
mod sets;

use tercet_core::Fields;
use tercet_rulefile::{
    logic::{Id, Logic, Term, Universe},
    schema::Schema,
    watch::Watch,
};

use graph::Graph;

pub use problem::{Answer, Found, Problem, Records};

/// What stays the same for all questions about some rules.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub universe: &'a Universe<'a>,
    pub schema: Option<&'a Schema>,
    /// What the rules read, with those that no question is about.
    pub fields: &'a Fields,
    /// What they take each field for.
    pub watches: &'a [Watch],
    /// The most work for an encoding, and for each answer from it.
    pub steps: usize,
}

/// Why no record makes a condition true.
pub struct Conflict {
    /// These cannot all be as the condition needs them. None of them can be left out.
    pub terms: Vec<Term>,
    /// Whether that is so only for records that fit the schema.
    pub needs_schema: bool,
}

impl<'a> Prover<'a> {
    /// Gives `ask` the problem of the conditions that `lower` makes, with whatever else that gives. It may lower twice.
    pub fn pose<T, R>(
        &self,
        lower: impl Fn(&mut Logic<'a>) -> (Vec<Id>, T),
        ask: impl FnOnce(&mut Problem<'_, 'a>, T) -> R,
    ) -> R {
        let (graph, rest) = Graph::new(*self, false, lower);
        ask(&mut Problem::new(&graph, &search::Groups::new(&graph)), rest)
    }

    /// Explains why a condition has been proved false.
    pub fn conflict(&self, lower: impl Fn(&mut Logic<'a>) -> Id) -> Conflict {
        conflict::find(*self, lower)
    }
}
