//! How rules come out.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a rule's expression gave for a record, in the rule's place among the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    /// It held, or gave a value to store.
    True,
    /// It did not hold.
    False,
    /// It failed.
    Unevaluated,
    /// It did not run: it holds prose, is for other records, or an earlier rule had decided.
    #[default]
    Skipped,
}

impl From<bool> for Outcome {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::True => "true",
            Self::False => "false",
            Self::Unevaluated => "unevaluated",
            Self::Skipped => "skipped",
        })
    }
}

/// The number of records with each [`Outcome`] of one rule. It serializes as `tercet run --stats` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The rule's id.
    pub rule: String,
    /// It was true.
    #[serde(rename = "true")]
    pub held: usize,
    /// It was false.
    #[serde(rename = "false")]
    pub not_held: usize,
    /// It failed.
    pub unevaluated: usize,
    /// It did not run.
    pub skipped: usize,
    /// The violations that cite it.
    pub violations: usize,
}

impl Stats {
    pub(super) fn new(
        rule: &str,
        [held, not_held, unevaluated, skipped]: [usize; 4],
        violations: usize,
    ) -> Self {
        Self { rule: rule.to_owned(), held, not_held, unevaluated, skipped, violations }
    }
}
