//! Keys whose value is lost.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::text::{nearest, one_of, quoted};

use crate::{codes::RuleCode, document::Data};

/// A warning for each key that a later one in its object replaces, at any depth.
pub fn duplicate_keys(namespace: Namespace, root: &Data<'_>) -> Vec<Diagnostic> {
    let (mut pending, mut warnings) = (vec![root], Vec::new());
    while let Some(data) = pending.pop() {
        let mut seen = HashMap::new();
        for key in data.members().iter().map(|member| &member.key).filter(|key| !is_remark(key.text())) {
            if let Some(lost) = seen.insert(key.text(), key.span()) {
                let message =
                    format!("the key {} stands twice, and only its last value counts", quoted(key.text()));
                let warning = namespace.warning(RuleCode::DuplicateKey, message);
                warnings.push(
                    warning.with_label(key.span(), "this one counts").with_label(lost, "this one is lost"),
                );
            }
        }
        pending.extend(
            data.members().iter().map(|member| &member.value).chain(data.items().into_iter().flatten()),
        );
    }
    warnings
}

/// A warning for each key of an object that is neither `known` nor a remark. `what` says what the object is.
pub fn unknown_keys(namespace: Namespace, object: &Data<'_>, known: &[&str], what: &str) -> Vec<Diagnostic> {
    let is_note = |key: &str| is_remark(key) || ["description", "note", "notes"].contains(&key);
    let keys = object.members().iter().map(|member| &member.key);
    let unknown = keys.filter(|key| !known.contains(&key.text()) && !is_note(key.text()));
    let warnings = unknown.map(|key| {
        let message = format!("{what} has no key {}, so it is ignored", quoted(key.text()));
        let warning = namespace.warning(RuleCode::UnknownKey, message).with_label(key.span(), "unknown key");
        match nearest(key.text(), known.iter().copied()) {
            Some(meant) => warning.with_replacement(key.span(), meant, false),
            None if known.is_empty() => warning,
            None => warning.with_help(format!("a key can be {}", one_of(known.iter().copied().map(quoted)))),
        }
    });
    warnings.collect()
}

/// JSON has no comments, so people write keys such as these.
pub fn is_remark(key: &str) -> bool {
    key.starts_with(['/', '#', '$']) || key.trim_start_matches('_').eq_ignore_ascii_case("comment")
}
