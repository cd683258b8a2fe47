//! Warnings that need more than one expression: its action, or the rules around it.

use std::collections::{HashMap, HashSet};

use tercet_core::{Diagnostic, Edit, Span};
use tercet_rulefile::{
    analysis::FileAnalysis,
    checker::Typed,
    types::Type,
    uses::{Access, FieldUse},
};
use tercet_syntax::text::quoted;

use crate::{
    Action,
    ast::ExprKind,
    codes::Code,
    resolve::{Address, Term},
    rules::{by_order, read::Entry},
    types::Use,
    vocabulary::RETS,
};

/// An expression whose value its action cannot use. `whole` is all of its text.
pub(crate) fn wrong_action_type(action: Action, used: Use, typed: &Typed, whole: Span) -> Option<Diagnostic> {
    let (needed, fits) = match used {
        Use::Store => return None,
        Use::Picklist => ("a list", !typed.types.is_only(Type::BOOLEAN)),
        Use::Test | Use::Permit => ("a BOOLEAN", typed.types.meets(Type::BOOLEAN)),
    };
    let found = if typed.types == Type::NULL { "EMPTY".to_owned() } else { typed.types.to_string() };
    let message = format!("`{}` needs {needed}, and this is always {found}", action.name());
    let warning = (!fits)
        .then(|| RETS.warning(Code::WrongActionType, message).with_label(whole, format!("gives {found}")))?;
    Some(match typed.types {
        Type::NULL => warning.with_help(
            "a missing or empty expression gives EMPTY: write `.TRUE.` for a rule that always applies",
        ),
        _ => warning,
    })
}

/// Rules that read a field before another rule sets it. `storing` has the indexes of those that store a value.
pub(crate) fn reads_before_sets(
    entries: &[Entry<'_>],
    storing: &HashSet<usize>,
    analysis: &mut FileAnalysis<'_>,
) {
    let mut in_order: Vec<&Entry<'_>> =
        entries.iter().filter(|entry| entry.head.is_valid && !entry.is_unlinked).collect();
    in_order.sort_by(|a, b| by_order(a.order, b.order));
    let mut next_set: HashMap<String, &Entry<'_>> = HashMap::new();
    let mut warnings = Vec::new();
    for entry in in_order.into_iter().rev() {
        let sets = entry
            .address()
            .filter(|_| entry.action == Some(Action::Set) && storing.contains(&entry.head.index))
            .map(|address| address.key());
        let mut warned = HashSet::new();
        for (name, span) in analysis.uses_of(entry.head.index).filter_map(current_read) {
            let Some(setter) = next_set.get(name) else { continue };
            // One step in a series of `SET`s of the same field is meant to see the value so far.
            let is_series = sets.as_deref() == Some(name);
            let scopes = [
                entry.property_type.zip(setter.property_type),
                entry.resource.zip(setter.resource),
                entry.update.zip(setter.update),
            ];
            let never_both = scopes.into_iter().flatten().any(|(a, b)| a != b);
            if !is_series && !never_both && warned.insert(name) {
                warnings.push((entry.head.index, read_before_set(name, span, setter)));
            }
        }
        next_set.extend(sets.map(|field| (field, entry)));
    }
    for (index, warning) in warnings {
        analysis.report(index, warning);
    }
}

fn current_read(field: &FieldUse) -> Option<(&str, Span)> {
    let step = field.path.first().filter(|_| field.access == Access::Read && field.inherited == 0)?;
    Some((step.value.as_key()?, step.span))
}

fn read_before_set(name: &str, span: Span, setter: &Entry<'_>) -> Diagnostic {
    let message = format!("{} is read before rule {} sets it", quoted(name), quoted(&setter.head.id));
    RETS.warning(Code::ReadBeforeSet, message)
        .with_label(span, "read here")
        .with_label(setter.field.map_or(setter.start, |field| field.span()), "set later")
        .with_help(
            "rules run by ascending order: give the `SET` a lower one if this rule should see its value",
        )
}

/// An expression that is not blank and has nothing to evaluate.
pub(crate) fn only_comment(root: &Term<'_>, source: &str) -> Option<Diagnostic> {
    (root.expr.kind == ExprKind::Nothing && !source.trim().is_empty()).then(|| {
        RETS.warning(Code::OnlyComment, "this expression is all comment, so it gives EMPTY")
            .with_label(Span::new(0, source.len()), "a comment")
            .with_help("`//` runs to the end of its line: end the line there, or write `/* … */`")
    })
}

/// `Field = value`, in a rule that sets that field.
pub(crate) fn set_as_assignment(root: &Term<'_>, address: Address<'_>) -> Option<Diagnostic> {
    let assignment = Span::new(root.span().start(), root.assignment(address)?.1.outer.start());
    let warning = RETS.warning(Code::SetAsAssignment, "`=` compares, so this rule stores a boolean");
    Some(warning.with_label(assignment, "no assignment").with_fix(
        "write only the value",
        vec![Edit::new(assignment, "")],
        false,
    ))
}
