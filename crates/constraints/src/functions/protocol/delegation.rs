//! Chains of delegation. Each check is true for what is no array, and otherwise looks at neighbouring links.

use std::collections::HashSet;

use crate::{
    Call, Function,
    functions::Part,
    semantics::{Fallible, Identity, utf16_order},
};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::check("all_links_subset_authority", &["links"], |call| every_pair(call, narrows))
            .taking(&[Type::LIST])
            .described(
                "Whether each link's `authority_scope` is a subset of the one before.",
                "all_links_subset_authority(links)",
            ),
        Function::fallible("delegation_budget_conserved", &["links"], budget_conserved)
            .taking(&[Type::LIST])
            .described(
                "Whether no link's `budget_allocated_micro` is larger than the one before.",
                "delegation_budget_conserved(links)",
            ),
        Function::check("links_temporally_ordered", &["links"], |call| {
            every_pair(call, |earlier, later| {
                Some(utf16_order(earlier.get("timestamp").text()?, later.get("timestamp").text()?).is_le())
            })
        })
        .taking(&[Type::LIST])
        .described(
            "Whether the links' `timestamp`s are strings that do not descend as text.",
            "links_temporally_ordered(links)",
        ),
        Function::check("links_form_chain", &["links"], |call| {
            every_pair(call, |earlier, later| {
                Some(earlier.get("delegatee").identity() == later.get("delegator").identity())
            })
        })
        .taking(&[Type::LIST])
        .described(
            "Whether each link's `delegator` is the `delegatee` before it.",
            "links_form_chain(links)",
        ),
    ]
}

fn pairs<'p>(links: Part<'p>) -> impl Iterator<Item = (Part<'p>, Part<'p>)> {
    links.items().into_iter().flat_map(|links| links.clone().zip(links.skip(1)))
}

fn every_pair(call: &Call<'_, '_>, holds: fn(Part<'_>, Part<'_>) -> Option<bool>) -> Option<bool> {
    Some(pairs(call.part(0)).all(|(earlier, later)| holds(earlier, later) == Some(true)))
}

fn narrows(earlier: Part<'_>, later: Part<'_>) -> Option<bool> {
    let granted: HashSet<Identity<'_>> =
        earlier.get("authority_scope").items()?.map(Part::identity).collect();
    Some(later.get("authority_scope").items()?.all(|scope| granted.contains(&scope.identity())))
}

fn budget_conserved(call: &Call<'_, '_>) -> Fallible<bool> {
    let convert = call.converter(0);
    for (earlier, later) in pairs(call.part(0)) {
        let [earlier, later] = [earlier, later].map(|link| link.get("budget_allocated_micro").value());
        if earlier.is_present()
            && later.is_present()
            && convert.big(&earlier)?.zip(convert.big(&later)?).is_none_or(|(earlier, later)| later > earlier)
        {
            return Ok(false);
        }
    }
    Ok(true)
}
