//! Lists and sets. Items are the same if `=` says so.

use tercet_rulefile::types::Type;

use super::{Call, Function, LIST, LISTS};
use crate::{
    Value,
    semantics::{Distinct, Fallible},
};

pub(super) fn table() -> Vec<Function> {
    const SEVERAL: &[&str] = &["list", "list", "lists..."];
    [
        Function::new("LIST", &["items..."], |call| call.list(call.arguments.to_vec()))
            .with_types(&[], LIST)
            .described("Its arguments as a list.", "LIST('Deck') != 'Deck'")
            .listing_its_arguments(),
        Function::new("SET", &["items..."], |call| {
            let list =
                if let [only] = call.arguments { call.semantics.list_of(only, call.span)? } else { None };
            let items = list.map_or_else(|| call.arguments.to_vec(), |list| list.iter().collect());
            call.list(distinct(call, items)?.into_items())
        })
        .with_types(&[], LIST)
        .described(
            "Its arguments as a list, without repeats; or the items of its only one, if that is a list.",
            "SET(1, 2, 1) = (1, 2)",
        )
        .listing_its_arguments(),
        Function::new("UNION", SEVERAL, |call| {
            call.list(distinct(call, lists(call)?.concat())?.into_items())
        })
        .with_types(&[LISTS], LIST)
        .described(
            "The items that are in any of the lists. EMPTY reads as `()`.",
            "UNION(Features, ('Deck', 'Dock')) = ('Deck', 'Sauna', 'Dock')",
        ),
        Function::new("INTERSECTION", SEVERAL, intersection).with_types(&[LISTS], LIST).described(
            "The items that are in all of the lists.",
            "INTERSECTION(Features, ('Dock', 'Sauna')) = LIST('Sauna')",
        ),
        Function::new("DIFFERENCE", SEVERAL, difference).with_types(&[LISTS], LIST).described(
            "The items that are in exactly one of the lists.",
            "DIFFERENCE((1, 2, 3), (2, 3, 4)) = (1, 4)",
        ),
        Function::new("LENGTH", &["list"], |call| match call.argument(0) {
            value if let Some(list) = call.semantics.list_of(value, call.span)? => {
                Ok(Value::Int(list.len() as i64))
            }
            Value::Empty => Ok(Value::Int(0)),
            Value::Char(_) => Err(call.wrong_type(0, "a list").with_help("the length of a text is `STRLEN`")),
            _ => Err(call.wrong_type(0, "a list")),
        })
        .with_types(&[LISTS], Type::INT)
        .described("The number of items; 0 for EMPTY.", "LENGTH(Features) = 2"),
    ]
    .map(Function::of_rcp19)
    .into()
}

fn distinct<'a>(call: &Call<'_, 'a>, values: Vec<Value<'a>>) -> Fallible<Distinct<'a>> {
    Distinct::of(values, call.semantics, call.span)
}

/// The items of each argument.
fn lists<'a>(call: &Call<'_, 'a>) -> Fallible<Vec<Vec<Value<'a>>>> {
    let mut bytes = 0;
    let items = |(index, argument): (usize, &Value<'a>)| match argument {
        _ if let Some(list) = argument.as_list() => {
            bytes += argument.weigh(&call.semantics.budget, call.span)?;
            // They are all held at once, though repeats may drop out of the result.
            call.semantics.budget.hold(bytes / 4, call.span)?;
            call.semantics.budget.spend(list.len(), call.span).map(|()| list.iter().collect())
        }
        Value::Empty => Ok(Vec::new()),
        _ => Err(call.wrong_type(index, "a list")),
    };
    call.arguments.iter().enumerate().map(items).collect()
}

fn intersection<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let mut lists = lists(call)?.into_iter();
    let mut common = distinct(call, lists.next().unwrap_or_default())?.into_items();
    for list in lists {
        common = distinct(call, list)?.sift(common, true, call.semantics, call.span)?;
    }
    call.list(common)
}

fn difference<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let mut all = Vec::new();
    for list in lists(call)? {
        all.extend(distinct(call, list)?.into_items());
    }
    let (seen, repeats) = Distinct::with_repeats(all, call.semantics, call.span)?;
    call.list(distinct(call, repeats)?.sift(seen.into_items(), false, call.semantics, call.span)?)
}
