//! Warnings that need more than one expression: its action, or the rules around it.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Span};
use tercet_syntax::text::quoted;

use super::{Action, Target, load::Draft};
use crate::{Context, Program, Value, codes::Code, vocabulary::RETS};

/// An expression whose value never changes, and is one that the action cannot use.
pub(super) fn constant_of_wrong_type(action: Action, program: &Program, span: Span) -> Option<Diagnostic> {
    let value =
        program.is_constant.then(|| program.evaluate(&serde_json::Value::Null, &Context::new()))?.ok()?;
    let needed = match (action, &value) {
        (Action::Set | Action::SetDefault, _) => return None,
        (Action::SetPicklist | Action::RestrictPicklist, Value::Boolean(_)) => "a list",
        (Action::SetPicklist | Action::RestrictPicklist, _) | (_, Value::Boolean(_)) => return None,
        _ => "a BOOLEAN",
    };
    let warning = RETS.warning(
        Code::WrongActionType,
        format!("`{}` needs {needed}, and this is always {}", action.name(), value.described()),
    );
    let warning = warning.with_label(span, format!("gives {}", value.type_name()));
    Some(match value {
        Value::Empty => warning.with_help(
            "a missing or empty expression gives EMPTY: write `.TRUE.` for a rule that always applies",
        ),
        _ => warning,
    })
}

/// Rules that read a field before another rule sets it. The drafts are in the order in which they run.
pub(super) fn reads_before_sets(drafts: &[Draft], targets: &[Target]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut next_set: HashMap<&str, &Draft> = HashMap::new();
    for draft in drafts.iter().rev() {
        let rule = &draft.rule;
        let sets =
            targets.get(rule.target).filter(|_| rule.action == Action::Set).map(|target| target.key.as_str());
        let mut warned = std::collections::HashSet::new();
        // One step in a series of `SET`s of the same field is meant to see the value so far.
        for read in draft.reads.iter().filter(|read| sets != Some(read.value.as_str())) {
            let Some(setter) = next_set.get(read.value.as_str()) else { continue };
            let never_both = rule
                .property_type
                .as_ref()
                .zip(setter.rule.property_type.as_ref())
                .is_some_and(|(a, b)| a != b);
            if !never_both && warned.insert(&read.value) {
                let message = format!(
                    "{} is read before rule {} sets it",
                    quoted(&read.value),
                    quoted(&setter.rule.id)
                );
                warnings.push(
                    RETS.warning(Code::ReadBeforeSet, message)
                        .with_label(read.span, "read here")
                        .with_label(setter.field_span, "set later")
                        .with_help("rules run by ascending order: give the `SET` a lower one if this rule should see its value")
                        .with_rule(&rule.id),
                );
            }
        }
        next_set.extend(sets.map(|field| (field, draft)));
    }
    warnings
}
