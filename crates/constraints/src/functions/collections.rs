//! Sizes, types, and the contents of arrays and objects.

use std::collections::HashSet;

use tercet_core::View;
use tercet_rulefile::{signature::Texts, types::Type};

use super::{Call, Function};
use crate::{
    Value,
    semantics::{Fallible, identical},
    value::utf16_length,
};

const TYPE_NAMES: &[&str] =
    &["null", "undefined", "boolean", "number", "bigint", "string", "array", "object"];

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::check("eq", &["a", "b"], |call| Some(identical(call.argument(0), call.argument(1))))
            .described("Whether the two are identical, with no conversion.", "!eq(missing, null)")
            .comparing(),
        Function::new("len", &["value"], |call| Ok(Value::Number(length(call.argument(0)) as f64)))
            .with_types(&[Type::LIST | Type::TEXT | Type::OBJECT], Type::INT)
            .described("The number of items, UTF-16 units or keys; 0 for anything else.", "len(splits) == 2"),
        Function::new("type_of", &["value"], |call| Ok(Value::String(call.argument(0).type_name().into())))
            .with_types(&[], Type::WORDS)
            .giving(Texts::OneOf(TYPE_NAMES))
            .described(
                "`null`, `undefined`, `boolean`, `number`, `bigint`, `string`, `array` or `object`.",
                "type_of(splits) == 'array'",
            ),
        Function::check("unique_values", &["items", "path"], |call| Some(!has_repeat(call).unwrap_or(false)))
            .taking(&[Type::LIST, Type::TEXT])
            .reading_paths(Type::ANY)
            .described(
                "Whether no two items have an identical value at a dotted path. Undefined ones are skipped.",
                "unique_values(splits, 'id')",
            ),
        Function::fallible("object_keys_subset", &["object", "allowed"], keys_subset)
            .taking(&[Type::OBJECT, Type::LIST])
            .described(
                "Whether every key is among the allowed ones. True for what is no object.",
                "object_keys_subset(_previous, ['state', 'total'])",
            ),
        Function::check("utf8_byte_length_max", &["text", "cap"], |call| {
            Some(call.part(0).text()?.len() <= call.part(1).positive_integer()?)
        })
        .taking(&[Type::TEXT, Type::INT])
        .described("Whether it is a string of at most `cap` bytes.", "!utf8_byte_length_max('é', 1)"),
    ]
}

fn length(value: &Value<'_>) -> usize {
    match value.view() {
        Some(View::Array(container) | View::Object(container)) => container.count(),
        Some(View::Text(text)) => utf16_length(text),
        _ => 0,
    }
}

fn has_repeat(call: &Call<'_, '_>) -> Option<bool> {
    let (items, path) = (call.part(0).items()?, call.part(1).text()?);
    let mut seen = HashSet::with_capacity(items.len());
    Some(items.map(|item| item.at(path)).any(|value| value.view.is_some() && !seen.insert(value.identity())))
}

fn keys_subset(call: &Call<'_, '_>) -> Fallible<bool> {
    let Some(keys) = call.part(0).keys() else { return Ok(true) };
    let Some(allowed) = call.part(1).items() else { return Ok(false) };
    let mut unmatched: HashSet<&str> = keys.into_iter().collect();
    for item in allowed {
        unmatched.remove(call.converter(1).text(&item.value())?.as_ref());
    }
    Ok(unmatched.is_empty())
}
