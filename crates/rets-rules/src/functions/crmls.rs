//! The functions that CRMLS adds.

use tercet_core::Record;
use tercet_rulefile::types::Type;

use super::{Call, DATED, Form, Function, LIST, LISTS, TEXT};
use crate::{
    Profile, Time, Value,
    ast::Arithmetic,
    semantics::{Distinct, Fallible},
    time::Moment,
};

pub(super) fn table() -> Vec<Function> {
    [
        Function::form("MATCH", &["pattern", "text"], Form::MatchPatternFirst)
            .described("The same, with the pattern first.", r"MATCH('^\d{5}$', PostalCode)"),
        Function::new("ARRAY", &["value"], |call| call.list(choices(call)?)).with_types(&[], LIST).described(
            "A multi-select value as a set, from a list or from text with commas; `()` for EMPTY.",
            "ARRAY('A, B,A') = ('A', 'B')",
        ),
        Function::new("COUNT", &["list"], |call| {
            let list = call.semantics.list_of(call.argument(0), call.span)?;
            Ok(Value::Int(
                list.map_or_else(|| choices(call).map(|items| items.len()), |list| Ok(list.len()))? as i64,
            ))
        })
        .with_types(&[LISTS | TEXT], Type::INT)
        .described("The number of items; 0 for EMPTY.", "COUNT(Features) = 2"),
        Function::new("DAYS", &["a", "b"], |call| {
            let [a, b] = [0, 1].map(|index| (call.argument(index), call.span_of(index)));
            call.semantics.apply(Arithmetic::Subtract, a, b)
        })
        .with_types(&[DATED | Type::NUMBER], Type::NUMBER | Type::MOMENT)
        .described("`a - b`.", "DAYS(.TODAY., ListDate) = 4"),
        Function::new("DATEONLY", &["time"], date_only)
            .with_types(&[DATED | Type::NULL], Type::MOMENT | Type::NULL)
            .described("The date of a time; EMPTY for EMPTY.", "DATEONLY(Modified) = ListDate"),
        Function::new("TRIM", &["text"], |call| Ok(call.text(0)?.trim().to_owned().into()))
            .with_types(&[TEXT], TEXT)
            .described("The text without blanks around it.", "TRIM(' a b ') = 'a b'"),
        Function::new("ALPHANUMERIC", &["text"], |call| {
            let text = call.text(0)?;
            Ok((!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric())).into())
        })
        .with_types(&[TEXT], Type::BOOLEAN)
        .described(
            "Whether it is all ASCII letters and digits; false for EMPTY.",
            "ALPHANUMERIC(PostalCode)",
        ),
        Function::new("ROSTER", &["who", "field"], roster).with_types(&[TEXT], Type::ANY).described(
            "A field of someone in the context's `roster`; EMPTY if either is not there.",
            "ROSTER('SA', 'MemberStatus') = 'A'",
        ),
        Function::new("DUPLICATE", &["resource", "field", "value"], duplicate)
            .with_types(&[TEXT, TEXT, Type::ANY], Type::BOOLEAN)
            .described(
                "Whether the context's `existing` lists the value.",
                "DUPLICATE('Office', 'OfficeMlsId', 'H100')",
            ),
    ]
    .map(|function| function.only_in(&[Profile::Crmls]))
    .into()
}

fn choices<'a>(call: &Call<'_, 'a>) -> Fallible<Vec<Value<'a>>> {
    let items = match call.argument(0) {
        value if let Some(list) = call.semantics.list_of(value, call.span)? => list.iter().collect(),
        Value::Empty => Vec::new(),
        Value::Char(text) => {
            call.semantics.budget.spend(text.len(), call.span)?;
            text.split(',')
                .map(str::trim)
                .filter(|item| !item.is_empty())
                .map(|item| item.to_owned().into())
                .collect()
        }
        Value::Object(_) => return Err(call.wrong_type(0, "a list or text")),
        single => vec![single.clone()],
    };
    Ok(Distinct::of(items, call.semantics, call.span)?.into_items())
}

fn date_only<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    match call.argument(0).as_time().and_then(|time| time.day(&call.context().zone)) {
        Some(date) => Ok(Value::Time(Time(Moment::Date(date)))),
        None if call.argument(0).is_blank() => Ok(Value::Empty),
        None => Err(call.wrong_type(0, "a date or a timestamp")),
    }
}

fn roster<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let roster = call
        .context()
        .roster
        .as_ref()
        .ok_or_else(|| call.error(usize::MAX, "the context has no `roster`"))?;
    let (who, field) = (call.text(0)?, call.text(1)?);
    Ok(roster.get(who).and_then(|fields| fields.get(field)).map(|value| Value::from(value.view())).into())
}

fn duplicate<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let existing = call
        .context()
        .existing
        .as_ref()
        .ok_or_else(|| call.error(usize::MAX, "the context has no `existing`"))?;
    let (resource, field) = (call.text(0)?, call.text(1)?);
    let values = existing.get(resource).and_then(|fields| fields.get(field)).into_iter().flatten();
    call.semantics
        .any_equal(values.map(|value| Value::from(value.view())), call.argument(2), call.span)
        .map(Value::Boolean)
}
