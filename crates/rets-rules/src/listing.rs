//! Where a listing keeps its fields, in the shapes that Spark and RESO send.

use std::borrow::Cow;
use tercet_core::{Budget, Fields, Span, View};

use crate::{Context, List, Type, Value, semantics::Fallible};

pub(crate) const CUSTOM_FIELDS: &str = "CustomFields";
pub(crate) const PROPERTY_TYPE: &str = "PropertyType";
/// What Spark sends for a value that the user may not see.
pub(crate) const MASK: &str = "********";
/// The resource that listings belong to.
pub(crate) const RESOURCE: &str = "Property";
pub(crate) const PREVIOUS: &str = "_previous";
pub(crate) const STANDARD_FIELDS: &str = "StandardFields";

/// A field that stands flat in the listing, or under `StandardFields`.
#[inline(always)]
pub(crate) fn field<'a>(listing: View<'a>, name: &str) -> Option<View<'a>> {
    listing.get(name).or_else(|| listing.get(STANDARD_FIELDS)?.get(name))
}

/// Adds both places of a field to what is read.
pub(crate) fn select(fields: &mut Fields, name: &str) {
    fields.read([name]);
    fields.read([STANDARD_FIELDS, name]);
}

/// Adds the same fields of the previous listing, which a listing can carry in either place.
pub(crate) fn select_previous(fields: &mut Fields) {
    let own = fields.clone();
    fields.visit([PREVIOUS]).merge(&own);
    fields.visit([STANDARD_FIELDS, PREVIOUS]).merge(&own);
}

/// A custom field, in either shape of `CustomFields`. A repeated name gives a list.
pub(crate) fn custom<'a>(
    listing: View<'a>,
    group: &str,
    name: &str,
    budget: &Budget<'_>,
    span: Span,
) -> Fallible<Value<'a>> {
    let custom = field(listing, CUSTOM_FIELDS).unwrap_or(View::Null);
    let sections = one_or_many(custom)
        .flat_map(|holder| ["Main", "Details"].map(|section| holder.get(section)))
        .flatten();
    let mut found = Vec::new();
    for groups in one_or_many(custom).chain(sections.flat_map(View::items)) {
        budget.spend(1, span)?;
        for fields in groups.get(group).into_iter().flat_map(one_or_many) {
            budget.spend(1, span)?;
            found.extend(fields.get(name).map(Value::from));
        }
    }
    if found.len() > 1 {
        List::build(found, budget, span).map(Value::List)
    } else {
        Ok(found.pop().unwrap_or_default())
    }
}

impl Context {
    /// The declared type of the field that these keys of a listing lead to.
    #[doc(hidden)]
    pub fn declared_at(&self, keys: &[String]) -> Option<Type> {
        match keys {
            [.., holder, group, name] if holder == CUSTOM_FIELDS => {
                self.declared_type(&format!("{group}.{name}"))
            }
            _ => self.declared_type(keys.last()?),
        }
    }
}

fn one_or_many(view: View<'_>) -> impl Iterator<Item = View<'_>> {
    view.items().chain(matches!(view, View::Object(_)).then_some(view))
}

/// Whether an update action makes a new listing.
pub(crate) fn adds(action: &str) -> bool {
    ["Add", "Clone"].iter().any(|new| new.eq_ignore_ascii_case(action))
}

/// The property type that a value names. A blank one is none.
#[inline]
pub(crate) fn type_name(value: Value<'_>) -> Option<Cow<'_, str>> {
    match value {
        own if own.is_blank() => None,
        Value::Char(own) => Some(own),
        own => Some(own.abridged().to_string().into()),
    }
}
