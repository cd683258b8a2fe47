//! The four checks against state in the context. Without its state, a check passes and its rule is deferred.

use crate::{
    Call, Function,
    context::state::{Counter, State},
};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::check("nonce_unique_per_signer_window", &["record", "signer", "nonce"], nonce_unique)
            .taking(&[Type::OBJECT, Type::TEXT])
            .reading_paths(Type::TEXT)
            .described(
                "Whether the context's `nonce_window` has not seen this nonce from this signer.",
                "nonce_unique_per_signer_window(signed, 'key_id', 'nonce')",
            ),
        Function::check(
            "sequence_monotonic_per_cluster",
            &["record", "cluster", "signer", "sequence", "version"],
            sequence_monotonic,
        )
        .taking(&[Type::OBJECT, Type::TEXT])
        .reading_paths(Type::TEXT)
        .described(
            "Whether the record follows on from the context's `sequence_state`.",
            "sequence_monotonic_per_cluster(signed, 'cluster', 'key_id', 'sequence', 'version')",
        ),
        Function::check("chain_validator_prev_hash", &["items", "entry", "previous"], chain_valid)
            .taking(&[Type::LIST, Type::TEXT])
            .reading_paths(Type::TEXT)
            .described(
                "Whether the items link up by their hashes, as the context's `chain_ledger` expects.",
                "chain_validator_prev_hash(trail.entries, 'entry_hash', 'previous_hash')",
            ),
        Function::check("plan_content_hash_unchanged_since_signoff", &["hash"], signed_off)
            .taking(&[Type::TEXT])
            .described(
                "Whether the context's `plan_signoff_ledger` has this hash, letter case aside.",
                "plan_content_hash_unchanged_since_signoff('sha256:AB')",
            ),
    ]
}

/// Checks against one part of the state, or defers the rule if that is absent.
fn against<S>(
    call: &Call<'_, '_>,
    part: fn(&State) -> &Option<S>,
    holds: impl FnOnce(&S) -> Option<bool>,
) -> Option<bool> {
    let Some(state) = part(&call.environment.context.state) else {
        call.environment.deferred.set(true);
        return Some(true);
    };
    holds(state)
}

fn nonce_unique(call: &Call<'_, '_>) -> Option<bool> {
    let [signer, nonce] = call.named_strings()?;
    against(
        call,
        |state| &state.nonces,
        |window| Some(window.per_signer.get(signer).is_none_or(|seen| !seen.contains(nonce))),
    )
}

fn sequence_monotonic(call: &Call<'_, '_>) -> Option<bool> {
    let [cluster, signer, sequence, version] = call.named_strings()?;
    let (sequence, version) = (Counter::parse(sequence)?, Counter::parse(version)?);
    against(
        call,
        |state| &state.sequences,
        |state| {
            let last = state.last_sequence.get(&serde_json::json!([signer, version.digits]).to_string());
            Some(
                state.cluster_id == cluster
                    && Some(&version) >= state.highest_key_version.as_ref()
                    && Some(&sequence) > last,
            )
        },
    )
}

fn chain_valid(call: &Call<'_, '_>) -> Option<bool> {
    let (items, entry_key, previous_key) =
        (call.part(0).items()?, call.part(1).text()?, call.part(2).text()?);
    against(
        call,
        |state| &state.ledger,
        |ledger| {
            let mut expected = ledger.genesis_hash.as_deref().unwrap_or("genesis:cluster-ledger");
            for (index, item) in items.enumerate() {
                let previous = item.get(previous_key).text()?;
                if previous != expected
                    || ledger.expected_prior_hash.get(&index).is_some_and(|listed| listed != previous)
                {
                    return None;
                }
                expected = item.get(entry_key).text()?;
            }
            Some(true)
        },
    )
}

fn signed_off(call: &Call<'_, '_>) -> Option<bool> {
    let hash = call.part(0).text()?;
    against(call, |state| &state.signed_plans, |signed| Some(signed.contains(&hash.to_lowercase())))
}
