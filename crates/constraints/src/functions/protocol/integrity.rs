//! Hash chains, canonical sizes and key derivation.

use std::borrow::Cow;

use sha2::{Digest, Sha256};
use tercet_rulefile::types::Type;
use unicode_normalization::UnicodeNormalization;

use crate::{Call, Function, functions::json_size::fits_in};

const LARGEST_CANONICAL: usize = 100_000;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::check("audit_trail_chain_valid", &["trail"], trail_valid)
            .taking(&[Type::OBJECT]).described("Whether each entry's `previous_hash` is the `entry_hash` before it, from the `genesis_hash` on.", "audit_trail_chain_valid(trail)"),
        Function::check("canonical_size_cap", &["value", "cap"], |call| {
            Some(fits_in(call.part(0), call.part(1).positive_integer()?.min(LARGEST_CANONICAL), nfc))
        })
        .taking(&[Type::ANY, Type::INT]).described("Whether the value, in NFC, is at most `cap` and at most 100,000 bytes of RFC 8785 JSON.", "canonical_size_cap(., 4096)"),
        Function::check("signer_key_id_matches_derivation", &["record", "cluster", "version", "id"], key_id_matches).taking(&[Type::OBJECT, Type::TEXT]).reading_paths(Type::TEXT).described(
            "Whether the id is the hex SHA-256 of the cluster, a colon and the version. The last three arguments name keys.",
            "signer_key_id_matches_derivation(signed, 'cluster', 'version', 'key_id')",
        ),
    ]
}

fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

fn trail_valid(call: &Call<'_, '_>) -> Option<bool> {
    let trail = call.part(0);
    let mut expected = Some(trail.get("genesis_hash").text()?);
    for entry in trail.get("entries").items()? {
        if entry.get("previous_hash").text()? != expected? {
            return None;
        }
        // Nothing follows the last entry, so it may lack a hash of its own.
        expected = entry.get("entry_hash").text();
    }
    Some(true)
}

fn key_id_matches(call: &Call<'_, '_>) -> Option<bool> {
    let [cluster, version, id] = call.named_strings()?;
    call.part(0).charge(32);
    let digest = Sha256::digest(format!("{}:{}", nfc(cluster), nfc(version)));
    Some(id.to_lowercase() == digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
}

impl Call<'_, '_> {
    /// The strings that the first argument holds under the keys which the next `N` name.
    pub(super) fn named_strings<const N: usize>(&self) -> Option<[&str; N]> {
        let strings = (1..=N).map(|index| self.part(0).get(self.part(index).text()?).text());
        strings.collect::<Option<Vec<&str>>>()?.try_into().ok()
    }
}
