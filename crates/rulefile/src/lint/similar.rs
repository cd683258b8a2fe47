//! Two names in one file that are a slip apart.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Namespace, Span};
use tercet_syntax::{scan::identifier, text::quoted};

use crate::{
    codes::RuleCode,
    names::{Slips, is_plural_of},
    types::Type,
    uses::{FieldUse, PathStep},
};

/// A key, below one parent.
struct Name<'u> {
    key: &'u str,
    parent: usize,
    /// Each rule that writes it, and where.
    sites: Vec<(usize, Span)>,
    /// The keys of the fields that it is compared with.
    partners: Vec<&'u str>,
    is_list: bool,
    is_covered: bool,
}

/// A warning for each use of the rarer name in a pair, or of the later one, with the index of its rule.
pub(super) fn similar_names(namespace: Namespace, uses: &[(usize, FieldUse)]) -> Vec<(usize, Diagnostic)> {
    let mut names = names(uses);
    names.sort_by_key(|name| std::cmp::Reverse(name.sites.len()));
    let (mut commoner, mut warnings) = (Slips::default(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let mut alike = commoner.of(name.parent, name.key).into_iter().filter_map(|other| names.get(other));
        if let Some(meant) = alike.find(|other| name.may_stand_for(other)) {
            warnings.extend(
                name.sites.iter().map(|&(rule, span)| (rule, warning(namespace, name.key, span, meant))),
            );
        }
        commoner.insert(name.parent, name.key, index);
    }
    warnings
}

fn names(uses: &[(usize, FieldUse)]) -> Vec<Name<'_>> {
    let mut indexes: HashMap<(usize, &str), usize> = HashMap::new();
    let mut names: Vec<Name<'_>> = Vec::new();
    for (rule, field) in uses {
        let mut parent = usize::MAX;
        for (at, step) in field.path.iter().enumerate() {
            let PathStep::Key(key) = &step.value else { continue };
            let index = *indexes.entry((parent, key)).or_insert(names.len());
            if index == names.len() {
                names.push(Name {
                    key,
                    parent,
                    sites: Vec::new(),
                    partners: Vec::new(),
                    is_list: false,
                    is_covered: false,
                });
            }
            let Some(name) = names.get_mut(index) else { continue };
            name.sites.extend((at >= field.inherited).then_some((*rule, step.span)));
            name.partners.extend(field.compared_with.iter().filter_map(|path| path.last()?.as_key()));
            name.is_covered |= field.is_covered;
            name.is_list |= match field.path.get(at + 1) {
                Some(next) => next.value.as_key().is_none(),
                None => field.taken_as != Type::ANY && field.taken_as.meets(Type::LIST),
            };
            parent = index;
        }
    }
    names
}

impl Name<'_> {
    /// Where a schema has its say, it knows better. And no field is meant to be compared with itself.
    fn may_stand_for(&self, other: &Self) -> bool {
        let lists = |one: &Self, many: &Self| many.is_list && !one.is_list && is_plural_of(one.key, many.key);
        !self.is_covered && !self.partners.contains(&other.key) && !lists(self, other) && !lists(other, self)
    }
}

fn warning(namespace: Namespace, key: &str, span: Span, meant: &Name<'_>) -> Diagnostic {
    let message = format!("{} and {} are two fields, but look like one", quoted(key), quoted(meant.key));
    let mut warning = namespace.warning(RuleCode::SimilarNames, message).with_label(span, "this spelling");
    if let Some(&(_, other)) = meant.sites.first() {
        warning = warning.with_label(other, "and this one");
    }
    if identifier(meant.key) == Some(meant.key) {
        warning.with_replacement(span, meant.key, false)
    } else {
        warning
    }
}
