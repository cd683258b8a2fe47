//! The warning that needs more than the expression: its rule's list of fields.

use std::collections::HashSet;

use tercet_core::Diagnostic;
use tercet_rulefile::uses::FieldUse;
use tercet_syntax::text::quoted;

use crate::{codes::Code, vocabulary::CONSTRAINTS};

/// Paths that the expression reads and a non-empty `fields` leaves out, each once.
///
/// Files list fields at any level of detail, so a path counts as listed if an entry leads to it or into it,
/// or is its end.
pub(crate) fn unlisted_fields(entries: &[&str], uses: &[FieldUse]) -> Vec<Diagnostic> {
    if entries.is_empty() || uses.is_empty() {
        return Vec::new();
    }
    let listed: Vec<Vec<&str>> = entries.iter().copied().map(keys_of).collect();
    let whole: HashSet<&[&str]> = listed.iter().map(Vec::as_slice).collect();
    let mut covered: HashSet<Vec<&str>> =
        listed.iter().flat_map(|keys| starts(keys)).map(<[_]>::to_vec).collect();

    let mut warnings = Vec::new();
    for field in uses.iter().filter(|field| field.inherited == 0) {
        let keys: Vec<&str> = field.path.iter().filter_map(|step| step.value.as_key()).collect();
        let ends = (1..keys.len()).filter_map(|from| keys.get(from..));
        let is_listed = starts(&keys).chain(ends).any(|part| whole.contains(part));
        let Some(span) = field.path.iter().map(|step| step.span).reduce(tercet_core::Span::to) else {
            continue;
        };
        if !is_listed && covered.insert(keys.clone()) {
            let warning = CONSTRAINTS.warning(
                Code::UnlistedField,
                format!("{} is read, but missing from the rule's `fields`", quoted(&keys.join("."))),
            );
            warnings.push(
                warning.with_label(span, "not listed").with_help("check its spelling, or add it to `fields`"),
            );
        }
    }
    warnings
}

/// The keys of an entry such as `steps[*].amount`.
fn keys_of(entry: &str) -> Vec<&str> {
    entry.split('.').filter_map(|key| key.split('[').next()).take(32).collect()
}

fn starts<'k>(keys: &'k [&'k str]) -> impl Iterator<Item = &'k [&'k str]> {
    (1..=keys.len()).filter_map(|end| keys.get(..end))
}
