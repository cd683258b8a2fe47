//! Money supply, and the models that work is routed to.

use std::collections::HashSet;

use super::is_about_one;
use crate::{Call, Function, functions::Part, semantics::Fallible};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::fallible("monetary_policy_solvent", &["policy", "supply"], solvent)
            .taking(&[Type::OBJECT, Type::DIGITS]).described("Whether the supply, a string, is at most the policy's `conservation_ceiling`.", "monetary_policy_solvent(policy, total)"),
        Function::check("basket_weights_normalized", &["basket"], |call| call.part(0).get("entries").weights().map(|(sum, _)| is_about_one(sum)))
            .taking(&[Type::OBJECT]).described("Whether the weights of its `entries` sum to within 0.001 of 1.", "basket_weights_normalized(basket)"),
        Function::check("model_routing_eligible", &["needed_state", "needed_score", "state", "score"], eligible)
            .taking(&[Type::TEXT, Type::NUMBER, Type::TEXT, Type::NUMBER]).described("Whether both reach the need. States rise through `cold`, `warming`, `established` and `authoritative`.", "model_routing_eligible('warming', 0.5, 'established', 0.5)"),
        Function::check("no_emergent_in_individual", &["emergent", "by_model"], |call| Some(!any_individual(call).unwrap_or(false)))
            .taking(&[Type::LIST, Type::ANY]).described("Whether no string of the list is in an array among the object's values.", "no_emergent_in_individual(['plan'], skills)"),
        Function::check("all_emergent_have_evidence", &["emergent", "evidence"], all_have_evidence)
            .taking(&[Type::LIST, Type::ANY]).described("Whether each string of the list is the `capability` of some item of evidence.", "all_emergent_have_evidence(['plan'], evidence)"),
        Function::check("percentiles_monotonic_nondecreasing", &["measurements"], percentiles_ascend)
            .described("Whether `p50_ms`, `p95_ms`, `p99_ms` and `max_ms` are numbers that rise from 0.", "percentiles_monotonic_nondecreasing(latency)"),
    ]
}

fn solvent(call: &Call<'_, '_>) -> Fallible<bool> {
    let ceiling = call.part(0).get("conservation_ceiling");
    if ceiling.text().and(call.part(1).text()).is_none() {
        return Ok(false);
    }
    Ok(call
        .bigint(1)?
        .zip(call.converter(0).big(&ceiling.value())?)
        .is_some_and(|(supply, ceiling)| supply <= ceiling))
}

fn eligible(call: &Call<'_, '_>) -> Option<bool> {
    // An unknown state has no position, which sorts first.
    let rank = |index: usize| {
        let state = call.part(index).text()?;
        Some(["cold", "warming", "established", "authoritative"].iter().position(|known| *known == state))
    };
    Some(rank(2)? >= rank(0)? && call.part(3).number()? >= call.part(1).number()?)
}

fn any_individual(call: &Call<'_, '_>) -> Option<bool> {
    let emergent: HashSet<&str> = call.part(0).items()?.filter_map(Part::text).collect();
    let by_model = call.part(1);
    let mut individual =
        by_model.keys()?.into_iter().filter_map(|model| by_model.get(model).items()).flatten();
    Some(individual.any(|skill| skill.text().is_some_and(|skill| emergent.contains(skill))))
}

fn all_have_evidence(call: &Call<'_, '_>) -> Option<bool> {
    let Some(emergent) = call.part(0).items().filter(|items| items.len() > 0) else { return Some(true) };
    let shown: HashSet<&str> =
        call.part(1).items()?.filter_map(|item| item.get("capability").text()).collect();
    Some(emergent.filter_map(Part::text).all(|capability| shown.contains(capability)))
}

fn percentiles_ascend(call: &Call<'_, '_>) -> Option<bool> {
    let [p50, p95, p99, max] =
        ["p50_ms", "p95_ms", "p99_ms", "max_ms"].map(|key| call.part(0).get(key).number());
    Some([0.0, p50?, p95?, p99?, max?].is_sorted())
}
