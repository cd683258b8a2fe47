//! What the pricing rules say about one booking.

use serde::Serialize;
use serde_json::Number;
use tercet_core::{Finding, Trace};

use super::rule::{PriceEffect, Rule};

/// The rules that apply to one booking. It serializes as `tercet run --format json` prints it, less `record` and `ok`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The rules that went past the limit on steps, or that the booking is no object.
    pub findings: Vec<Finding>,
    /// The rules whose condition holds, in file order. The protocol does not say how they combine.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub matches: Vec<Match>,
}

impl Report {
    /// Whether no finding is an error.
    pub fn is_ok(&self) -> bool {
        Finding::none_is_error(&self.findings)
    }
}

/// A rule whose condition holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// The rule's id, or its position from 1 if it has none.
    pub rule: String,
    /// The rule's `display_name_en`, or else its `rule_name`. It is not serialized.
    #[serde(skip)]
    pub name: Option<String>,
    /// What the rule does to the price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price_effect: Option<PriceEffect>,
    /// The amount, in the smallest currency unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount: Option<Number>,
    /// The amount, as a percentage.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount_pct: Option<Number>,
    /// The indexes, from 0, of the participants who satisfy the condition.
    pub participants: Vec<usize>,
    /// How often the amount applies: their count for a `per_participant` rule, and otherwise 1.
    pub quantity: usize,
    /// The amount times the quantity, if the rule has an `amount`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subtotal: Option<Number>,
    /// Why the rule fired, if an explanation was asked for.
    #[serde(flatten)]
    pub trace: Option<Trace>,
}

impl Match {
    pub(super) fn new(rule: &Rule, participants: Vec<usize>, trace: Option<Trace>) -> Self {
        let quantity = if rule.per_participant { participants.len() } else { 1 };
        let exact =
            |amount: &Number| Number::from_i128(amount.as_i128()?.checked_mul(quantity.try_into().ok()?)?);
        let times =
            |amount: &Number| exact(amount).or_else(|| Number::from_f64(amount.as_f64()? * quantity as f64));
        Self {
            rule: rule.id.clone(),
            name: rule.name.clone(),
            price_effect: rule.price_effect,
            amount: rule.amount.clone(),
            amount_pct: rule.amount_pct.clone(),
            participants,
            quantity,
            subtotal: rule.amount.as_ref().and_then(times),
            trace,
        }
    }
}
