//! What four of the protocol's functions check against.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use tercet_core::Diagnostic;
use tercet_rulefile::context::Keys;

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub(crate) nonces: Option<NonceWindow>,
    pub(crate) sequences: Option<SequenceState>,
    pub(crate) ledger: Option<ChainLedger>,
    /// In lower case.
    pub(crate) signed_plans: Option<HashSet<String>>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct NonceWindow {
    pub(crate) per_signer: HashMap<String, HashSet<String>>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SequenceState {
    pub(crate) cluster_id: String,
    pub(crate) highest_key_version: Option<Counter>,
    /// By `["signer","version"]`.
    #[serde(default)]
    pub(crate) last_sequence: HashMap<String, Counter>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct ChainLedger {
    pub(crate) genesis_hash: Option<String>,
    #[serde(default)]
    pub(crate) expected_prior_hash: HashMap<usize, String>,
}

#[derive(Deserialize)]
struct SignoffLedger {
    signoffs: Vec<Signoff>,
}

#[derive(Deserialize)]
struct Signoff {
    plan_content_hash: String,
}

/// A decimal number of any size with no sign or leading zero. Its fields are in the order that sorts it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub(crate) struct Counter {
    length: usize,
    pub(crate) digits: String,
}

impl Counter {
    pub(crate) fn parse(digits: &str) -> Option<Self> {
        let is_plain = !digits.is_empty()
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && (digits == "0" || !digits.starts_with('0'));
        is_plain.then(|| Self { length: digits.len(), digits: digits.to_owned() })
    }
}

impl TryFrom<serde_json::Value> for Counter {
    type Error = &'static str;

    fn try_from(json: serde_json::Value) -> Result<Self, Self::Error> {
        json.as_str()
            .map_or_else(|| Self::parse(&json.to_string()), Self::parse)
            .ok_or("not a decimal counter")
    }
}

impl State {
    pub(crate) fn read(keys: &Keys<'_>) -> Result<Self, Diagnostic> {
        let signoffs: Option<SignoffLedger> =
            keys.get("plan_signoff_ledger", r#"like {"signoffs": [{"plan_content_hash": "…"}]}"#)?;
        Ok(Self {
            nonces: keys.get("nonce_window", r#"like {"per_signer": {"signer": ["nonce"]}}"#)?,
            sequences: keys.get(
                "sequence_state",
                r#"like {"cluster_id": "…", "highest_key_version": "0", "last_sequence": {}}"#,
            )?,
            ledger: keys
                .get("chain_ledger", r#"like {"genesis_hash": "…", "expected_prior_hash": {"1": "…"}}"#)?,
            signed_plans: signoffs.map(|ledger| {
                ledger.signoffs.iter().map(|signoff| signoff.plan_content_hash.to_lowercase()).collect()
            }),
        })
    }
}
