//! Votes, proposals, and the states that they pass through.

use super::is_about_one;
use crate::{Call, Function};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::check("outcome_consensus_valid", &["outcome"], consensus_valid)
            .taking(&[Type::OBJECT])
            .described(
                "Whether the `votes` bear out the `outcome_type`, given the `consensus_threshold`.",
                "outcome_consensus_valid(outcome)",
            ),
        Function::check("permission_boundary_active", &["boundary"], boundary_active)
            .taking(&[Type::OBJECT])
            .described(
                "Whether it has a `scope`, a `permitted_if`, `reporting` and `revocation`.",
                "permission_boundary_active(boundary)",
            ),
        Function::check("proposal_quorum_met", &["proposal"], |call| {
            let voting = call.part(0).get("voting");
            Some(voting.get("votes_cast").weights()?.0 >= voting.get("quorum_required").number()?)
        })
        .taking(&[Type::OBJECT])
        .described(
            "Whether the weights of `voting.votes_cast` reach `voting.quorum_required`.",
            "proposal_quorum_met(proposal)",
        ),
        Function::check("proposal_weights_normalized", &["proposal"], |call| {
            call.part(0).at("voting.votes_cast").weights().map(|(sum, count)| count == 0 || is_about_one(sum))
        })
        .taking(&[Type::OBJECT])
        .described(
            "Whether the weights of `voting.votes_cast` sum to within 0.001 of 1, or there are none.",
            "proposal_weights_normalized(proposal)",
        ),
        Function::check("constraint_lifecycle_valid", &["event"], lifecycle_valid)
            .taking(&[Type::OBJECT])
            .described(
                "Whether a constraint may go from `from_status` to `to_status`.",
                "constraint_lifecycle_valid(event)",
            ),
        Function::check("proposal_execution_valid", &["execution"], execution_valid)
            .taking(&[Type::OBJECT])
            .described(
                "Whether it is `completed`, with `changes_applied` that are each a `success`.",
                "proposal_execution_valid(execution)",
            ),
        Function::check("execution_checkpoint_valid", &["checkpoint"], checkpoint_valid)
            .taking(&[Type::OBJECT])
            .described(
                "Whether the `proceed_decision` suits the `health_status`.",
                "execution_checkpoint_valid(checkpoint)",
            ),
    ]
}

fn consensus_valid(call: &Call<'_, '_>) -> Option<bool> {
    let outcome = call.part(0);
    let votes = outcome.get("votes").few_items().filter(|votes| votes.len() > 0)?;
    let cast = votes.len() as f64;
    let agree = votes.filter(|vote| vote.get("vote").is("agree")).count() as f64;
    let needed = (cast * outcome.get("consensus_threshold").number().unwrap_or(0.0)).ceil();
    match outcome.get("outcome_type").text()? {
        "unanimous" => Some(agree == cast),
        "majority" => Some(needed <= agree && agree < cast),
        "deadlock" => Some(agree < needed),
        "escalation" => Some(outcome.get("escalated_to").filled_text().is_some()),
        _ => None,
    }
}

fn boundary_active(call: &Call<'_, '_>) -> Option<bool> {
    let boundary = call.part(0);
    boundary.get("scope").filled_text().and(boundary.get("permitted_if").filled_text())?;
    Some(boundary.get("reporting").is_container() && boundary.get("revocation").is_container())
}

fn lifecycle_valid(call: &Call<'_, '_>) -> Option<bool> {
    let event = call.part(0);
    Some(matches!(
        (event.get("from_status").text()?, event.get("to_status").text()?),
        ("proposed", "under_review" | "rejected")
            | ("under_review", "enacted" | "rejected")
            | ("enacted", "deprecated")
    ))
}

fn execution_valid(call: &Call<'_, '_>) -> Option<bool> {
    let execution = call.part(0);
    let mut changes = execution.get("changes_applied").items()?;
    Some(
        execution.get("status").is("completed")
            && changes.len() > 0
            && changes.all(|change| change.get("result").is("success")),
    )
}

fn checkpoint_valid(call: &Call<'_, '_>) -> Option<bool> {
    let checkpoint = call.part(0);
    Some(matches!(
        (checkpoint.get("health_status").text()?, checkpoint.get("proceed_decision").text()?),
        ("healthy", "continue") | ("degraded", "continue" | "pause") | ("failing", "rollback")
    ))
}
