//! Fields and literals that a schema does not have.

use serde_json::Value;
use tercet_core::{Diagnostic, Spanned};
use tercet_syntax::{
    scan::identifier,
    text::{clipped, nearest, one_of, quoted},
};

use crate::{
    codes::RuleCode,
    equality::same_json,
    idiom::Idiom,
    schema::{Lookup, Schema, Shape},
    types::Type,
    uses::{FieldUse, PathStep},
};

pub(super) fn check(field: &FieldUse, schema: &Schema, idiom: &Idiom) -> Vec<Diagnostic> {
    let path = field.steps();
    let Some(shape) = schema.at(&path, idiom) else {
        return unknown_field(field, &path, schema, idiom).into_iter().collect();
    };
    let Some(allowed) = (!field.literals.is_empty()).then(|| shape.values()).flatten() else {
        return Vec::new();
    };
    let is_allowed = |literal: &Value| {
        let joined = literal.as_str().filter(|_| schema.joins_words).map(joined_words);
        allowed
            .iter()
            .any(|value| same_json(value, literal) || joined.is_some() && value.as_str() == joined.as_deref())
    };
    let outside = field.literals.iter().filter(|literal| !is_allowed(&literal.value));
    outside.map(|literal| unknown_value(literal, &allowed, schema, idiom)).collect()
}

/// `WalkOutAccess` for `Walk-out Access`.
fn joined_words(text: &str) -> String {
    let mut words = text.split(|c: char| !c.is_alphanumeric());
    let first = words.next().unwrap_or_default().to_owned();
    let capitalised =
        words.flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)));
    first + &capitalised.collect::<String>()
}

/// The warning for the first step of a path that leads nowhere, unless the schema leaves that open.
fn unknown_field(field: &FieldUse, path: &[PathStep], schema: &Schema, idiom: &Idiom) -> Option<Diagnostic> {
    let (end, known) = (0..path.len()).rev().find_map(|end| {
        let known = schema.all_at(path.get(..end)?, idiom);
        (!known.is_empty()).then_some((end, known))
    })?;
    let step = field.path.get(end).filter(|_| end >= field.inherited)?;
    let key = step.value.as_key()?;
    let (listing, open): (Vec<_>, Vec<_>) =
        known.iter().partition(|parent| matches!(parent.step(&step.value), Lookup::Missing));
    if listing.is_empty() || open.iter().any(|parent| parent.types().is_only(Type::OBJECT)) {
        return None;
    }
    let message = format!("{} has no field {} here", schema.name, quoted(key));
    let warning =
        idiom.namespace.warning(RuleCode::UnknownField, message).with_label(step.span, "unknown field");
    let names = known.iter().flat_map(Shape::names).filter(|name| identifier(name) == Some(name));
    Some(match nearest(key, names) {
        Some(meant) => warning
            .with_help(format!("did you mean {}?", quoted(meant)))
            .with_replacement(step.span, meant, false),
        None => warning,
    })
}

fn unknown_value(literal: &Spanned<Value>, allowed: &[&Value], schema: &Schema, idiom: &Idiom) -> Diagnostic {
    const LISTED: usize = 8;
    let shown = |value: &Value| {
        quoted(&value.as_str().map_or_else(|| value.to_string(), |text| clipped(text, 40).into_owned()))
    };
    let message =
        format!("{} is not among the values that {} allows here", shown(&literal.value), schema.name);
    let warning = idiom.namespace.warning(RuleCode::UnknownValue, message);
    let warning = warning.with_label(literal.span, "never this field's value");
    let meant = literal
        .value
        .as_str()
        .and_then(|text| nearest(text, allowed.iter().filter_map(|value| value.as_str())));
    match meant.and_then(|meant| Some((meant, (idiom.literal)(meant)?))) {
        Some((meant, spelled)) => warning
            .with_help(format!("did you mean {}?", quoted(meant)))
            .with_replacement(literal.span, &spelled, false),
        None => {
            let more = (allowed.len() > LISTED).then(|| format!("{} more", allowed.len() - LISTED));
            warning.with_help(format!(
                "it can be {}",
                one_of(allowed.iter().take(LISTED).map(|value| shown(value)).chain(more))
            ))
        }
    }
}
