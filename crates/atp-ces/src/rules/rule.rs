//! A pricing rule as data.

use std::fmt;

use serde::Serialize;
use serde_json::Number;

use crate::Tree;

/// One pricing rule, as [`RuleSet::rules`](crate::RuleSet::rules) lists it and `from_rules` takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// What reports call it.
    pub id: String,
    /// Its condition.
    pub tree: Tree,
    /// What the output for people calls it: its `display_name_en`, or else its `rule_name`.
    pub name: Option<String>,
    /// What it does to the price.
    pub price_effect: Option<PriceEffect>,
    /// The amount, in the smallest currency unit.
    pub amount: Option<Number>,
    /// The amount, as a percentage.
    pub amount_pct: Option<Number>,
    /// Whether the amount applies to each participant who satisfies the condition.
    pub per_participant: bool,
}

impl Rule {
    /// A rule with a condition and nothing else yet.
    pub fn new(id: &str, tree: Tree) -> Self {
        Self {
            id: id.to_owned(),
            tree,
            name: None,
            price_effect: None,
            amount: None,
            amount_pct: None,
            per_participant: false,
        }
    }

    /// The text of its condition. In a rule set, every rule has one.
    pub fn source(&self) -> &str {
        self.tree.source().unwrap_or("")
    }
}

/// What a rule does to the price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[non_exhaustive]
pub enum PriceEffect {
    /// Raises it.
    Surcharge,
    /// Lowers it.
    Discount,
    /// Replaces it.
    Override,
    /// Adds a separate fee.
    FeeAdd,
}

impl PriceEffect {
    pub(super) const NAMES: [(&str, Self); 4] = [
        ("SURCHARGE", Self::Surcharge),
        ("DISCOUNT", Self::Discount),
        ("OVERRIDE", Self::Override),
        ("FEE_ADD", Self::FeeAdd),
    ];
}

impl fmt::Display for PriceEffect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES.iter().find(|(_, effect)| effect == self).map_or("", |(name, _)| name))
    }
}
