//! The lints that every dialect has. A dialect describes its tree, and the verdicts are here.

mod keys;
mod logic;
mod mixed;
mod numbers;
mod schema;
mod similar;
mod text;

use std::collections::{HashMap, hash_map::Entry};

use tercet_core::{Diagnostic, Namespace, Span, Spanned};
use tercet_syntax::text::quoted;

use crate::{codes::RuleCode, idiom::Idiom, schema::Schema, uses::FieldUse};

pub use keys::{duplicate_keys, is_remark, unknown_keys};
pub use logic::{FieldTest, Fixed, Test, contradiction, tautology, terms};
pub(crate) use numbers::thousands_separators;
pub use text::invisible_text;

/// Warns of each list item that an earlier one repeats. Items come in a spelling that is equal if they are.
pub fn repeated_items<K: Eq + std::hash::Hash>(
    namespace: Namespace,
    items: impl IntoIterator<Item = Spanned<K>>,
) -> impl Iterator<Item = Diagnostic> {
    let mut seen = HashMap::new();
    items.into_iter().filter_map(move |item| match seen.entry(item.value) {
        Entry::Vacant(place) => {
            place.insert(item.span);
            None
        }
        Entry::Occupied(first) => Some(
            namespace
                .warning(RuleCode::RepeatedItem, "this item is already in the list")
                .with_label(item.span, "repeated here")
                .with_label(*first.get(), "first listed here")
                .with_help("remove it, or write the item that was meant"),
        ),
    })
}

/// The warning for a comparison whose two sides are both `operand`.
pub fn self_comparison(namespace: Namespace, operand: &str, span: Span) -> Diagnostic {
    namespace
        .warning(RuleCode::SelfComparison, format!("{} is compared with itself", quoted(operand)))
        .with_label(span, "both sides are the same")
        .with_help("one side is probably meant to be something else")
}

/// The warnings that take all uses of fields together, each with the index of its rule.
pub(crate) fn fields(uses: &[(usize, FieldUse)], idiom: &Idiom) -> Vec<(usize, Diagnostic)> {
    [mixed::mixed_types(idiom.namespace, uses), similar::similar_names(idiom.namespace, uses)].concat()
}

/// The warnings for uses that the schema does not bear out.
pub(crate) fn against_schema(uses: &mut [FieldUse], schema: &Schema, idiom: &Idiom) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for field in uses {
        let own = schema::check(field, schema, idiom);
        field.is_covered = !own.is_empty() || schema.at(&field.steps(), idiom).is_some();
        warnings.extend(own);
    }
    warnings
}
