//! Which outcomes of each rule the cases have shown.

use serde::Serialize;
use tercet_rulefile::logic::Role;

use super::Judgement;
use crate::{Outcome, RuleSet, proof::roles};

/// The outcomes that cases have given the rules of one set.
#[derive(Clone, Debug)]
pub struct Coverage(Vec<(Role, Gap)>);

/// A rule, and how many cases have made it true and false.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gap {
    /// Its id.
    pub rule: String,
    /// It was true.
    #[serde(rename = "true")]
    pub held: usize,
    /// It was false.
    #[serde(rename = "false")]
    pub not_held: usize,
}

impl Coverage {
    /// That of no cases yet.
    pub fn new(rules: &RuleSet) -> Self {
        let gaps = rules.ids().into_iter().map(|id| Gap { rule: id.to_owned(), held: 0, not_held: 0 });
        Self(roles(rules).into_iter().zip(gaps).collect())
    }

    /// Adds a case.
    pub fn note(&mut self, judgement: &Judgement) {
        for ((_, counts), (_, outcome)) in self.0.iter_mut().zip(&judgement.outcomes) {
            counts.held += usize::from(*outcome == Outcome::True);
            counts.not_held += usize::from(*outcome == Outcome::False);
        }
    }

    /// The rules that no case has made true, or false. A rule that stores a value or is a literal need only have run.
    pub fn gaps(&self) -> impl Iterator<Item = &Gap> {
        let lacks = |(role, Gap { held, not_held, .. }): &&(Role, Gap)| match role {
            Role::Deferred => false,
            Role::Value => held + not_held == 0,
            Role::Test | Role::Guard(_) => *held == 0 || *not_held == 0,
        };
        self.0.iter().filter(lacks).map(|(_, gap)| gap)
    }
}
