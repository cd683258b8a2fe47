//! One field that rules take for two types.

use std::collections::{HashMap, HashSet};

use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::text::quoted;

use crate::{
    codes::RuleCode,
    types::Type,
    uses::{FieldUse, PathStep, Purpose},
};

/// A warning for the first use of each field that its earlier uses rule out, with the index of its rule.
pub(super) fn mixed_types(namespace: Namespace, uses: &[(usize, FieldUse)]) -> Vec<(usize, Diagnostic)> {
    let is_excused = |field: &FieldUse| field.is_declared || field.purpose == Purpose::Inspected;
    let mut passed: HashSet<Vec<PathStep>> =
        uses.iter().filter(|(_, field)| is_excused(field)).map(|(_, field)| field.steps()).collect();
    // What each field can still be, and the use that narrowed it last.
    let mut settled: HashMap<Vec<PathStep>, (Type, &FieldUse)> = HashMap::new();
    let mut warnings = Vec::new();
    for (rule, field) in uses.iter().filter(|(_, field)| field.taken_as != Type::ANY) {
        let (path, own) = (field.steps(), field.taken_as.present().families());
        let (types, earlier) = settled.entry(path.clone()).or_insert((own, field));
        if !types.meets(own) && passed.insert(path) {
            let message = format!(
                "{} is used as {} and as {}",
                quoted(&field.name()),
                earlier.taken_as,
                field.taken_as
            );
            let warning = namespace.warning(RuleCode::MixedTypes, message);
            let warning = warning.with_label(field.span(), format!("{} here", field.taken_as));
            warnings.push((*rule, warning.with_label(earlier.span(), format!("{} here", earlier.taken_as))));
        } else if !own.covers(*types) && types.meets(own) {
            (*types, *earlier) = (*types & own, field);
        }
    }
    for (rule, field) in uses {
        let pair = [Some(field.steps()), field.compared_with.clone()];
        let [Some((a, own)), Some((b, other))] = pair.clone().map(|path| settled.get(&path?)) else {
            continue;
        };
        if !a.meets(*b) && pair.into_iter().flatten().all(|path| passed.insert(path)) {
            let [first, second] =
                [own, other].map(|field| format!("{}, used as {}", quoted(&field.name()), field.taken_as));
            let warning =
                namespace.warning(RuleCode::MixedTypes, format!("{first}, is compared with {second}"));
            let warning = warning.with_label(field.span(), "compared here");
            let warning = warning.with_label(own.span(), format!("{} here", own.taken_as));
            warnings.push((*rule, warning.with_label(other.span(), format!("{} here", other.taken_as))));
        }
    }
    warnings
}
