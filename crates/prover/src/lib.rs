#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod circuit;
mod encode;
mod graph;
mod proof;
mod schema;
mod search;
mod sets;

use tercet_core::Fields;
use tercet_rulefile::{
    logic::Universe,
    schema::Schema,
    watch::Watch,
};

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
