//! Warnings about what a rule does to the price.

use serde_json::Number;
use tercet_core::Diagnostic;
use tercet_rulefile::{document::Data, reader::misspelt_keys};

use crate::{PriceEffect, codes::Code, rules::read::Entry, vocabulary::ATP};

pub(crate) fn lint(entry: &Entry<'_>, reads_participants: bool) -> Vec<Diagnostic> {
    let rule = entry.object;
    // A key that is misspelt has its own warning.
    let lacks = |key: &'static str| rule.get(key).is_none() && misspelt_keys(rule, &[key]).next().is_none();
    let missing = |code: Code, message: &str, help: &str| {
        ATP.warning(code, message).with_label(rule.head(), "this rule").with_help(help)
    };
    let mut warnings = Vec::new();
    if lacks("price_effect") {
        let help = "add `price_effect`: `SURCHARGE`, `DISCOUNT`, `OVERRIDE` or `FEE_ADD`";
        warnings.push(missing(Code::MissingPrice, "the rule does not say what it does to the price", help));
    }
    if lacks("amount") && lacks("amount_pct") {
        warnings.push(missing(Code::MissingPrice, "the rule has no amount", "add `amount` or `amount_pct`"));
    }
    if reads_participants && lacks("per_participant") {
        let message =
            "the rule is about participants, but has no `per_participant`, so it applies once a booking";
        warnings.push(missing(
            Code::MissingPerParticipant,
            message,
            "add `per_participant`, as `true` or `false`",
        ));
    }
    warnings.extend(impossible(entry).map(|(key, message)| {
        ATP.warning(Code::ImpossiblePrice, message)
            .with_label(rule.get(key).map_or(rule.head(), Data::head), "here")
    }));
    warnings
}

/// The key at fault, and what is wrong with it.
fn impossible(entry: &Entry<'_>) -> Option<(&'static str, &'static str)> {
    let [amount, percent] =
        [&entry.amount, &entry.amount_pct].map(|number| number.as_ref().and_then(Number::as_f64));
    Some(match (amount, percent) {
        (Some(_), Some(_)) => {
            ("amount_pct", "the rule has both `amount` and `amount_pct`, and nothing says which counts")
        }
        (Some(..0.0), _) => ("amount", "an amount is never negative: `price_effect` gives its direction"),
        (_, Some(..0.0)) => {
            ("amount_pct", "a percentage is never negative: `price_effect` gives its direction")
        }
        (Some(amount), _) if amount.fract() != 0.0 => {
            ("amount", "an amount is in the smallest unit of its currency, so it has no fraction")
        }
        (_, Some(percent)) if percent > 100.0 && entry.price_effect == Some(PriceEffect::Discount) => {
            ("amount_pct", "a discount of more than 100% makes the price negative")
        }
        _ => return None,
    })
}
