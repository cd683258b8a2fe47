//! Two names in one file that are a slip apart.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Namespace, Span};
use tercet_syntax::{scan::identifier, text::quoted};

use crate::{
    codes::RuleCode,
    names::{folded, is_plural_of, is_slip},
    types::Type,
    uses::{FieldUse, PathStep},
};

/// Longer names are not compared, and a name is compared with only so many that are one edit away.
const LONGEST: usize = 64;
const MOST_NEIGHBOURS: usize = 64;

/// A key, below one parent.
struct Name<'u> {
    key: &'u str,
    parent: usize,
    /// Each rule that writes it, and where.
    sites: Vec<(usize, Span)>,
    is_list: bool,
    is_covered: bool,
}

/// A warning for each use of the rarer name in a pair, or of the later one, with the index of its rule.
pub(super) fn similar_names(namespace: Namespace, uses: &[(usize, FieldUse)]) -> Vec<(usize, Diagnostic)> {
    let mut names = names(uses);
    names.sort_by_key(|name| std::cmp::Reverse(name.sites.len()));
    // Two names are within one edit if they are the same once each has lost at most one character.
    let mut shortened: HashMap<(usize, String), Vec<&Name<'_>>> = HashMap::new();
    let mut warnings = Vec::new();
    for name in names.iter().filter(|name| name.key.len() <= LONGEST) {
        let whole = folded(name.key);
        let without = |(at, c): (usize, char)| {
            [whole.get(..at), whole.get(at + c.len_utf8()..)].into_iter().flatten().collect()
        };
        let mut meant = None;
        for variant in whole.char_indices().map(without).chain([whole.clone()]) {
            let neighbours = shortened.entry((name.parent, variant)).or_default();
            meant = meant.or_else(|| neighbours.iter().copied().find(|other| name.is_slip_for(other)));
            if neighbours.len() < MOST_NEIGHBOURS {
                neighbours.push(name);
            }
        }
        if let Some(meant) = meant {
            warnings.extend(
                name.sites.iter().map(|&(rule, span)| (rule, warning(namespace, name.key, span, meant))),
            );
        }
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
                names.push(Name { key, parent, sites: Vec::new(), is_list: false, is_covered: false });
            }
            let Some(name) = names.get_mut(index) else { continue };
            name.sites.extend((at >= field.inherited).then_some((*rule, step.span)));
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
    /// Where a schema has its say, it knows better.
    fn is_slip_for(&self, other: &Self) -> bool {
        let lists = |one: &Self, many: &Self| many.is_list && !one.is_list && is_plural_of(one.key, many.key);
        !self.is_covered && is_slip(self.key, other.key) && !lists(self, other) && !lists(other, self)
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
