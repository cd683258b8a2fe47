//! Text functions. They count characters, not bytes.

use std::borrow::Cow;

use tercet_rulefile::{signature::Texts, types::Type};
use tercet_syntax::text::Slice;

use super::{Call, Form, Function, TEXT};
use crate::{Profile, Value, semantics::Fallible};

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::new("LOWER", &["text"], |call| Ok(Value::Char(call.text(0)?.to_lowercase().into())))
            .with_types(&[TEXT], TEXT)
            .giving(Texts::Lower)
            .described("The text in lower case.", "LOWER(City) = 'duluth'"),
        Function::new("UPPER", &["text"], |call| Ok(Value::Char(call.text(0)?.to_uppercase().into())))
            .with_types(&[TEXT], TEXT)
            .giving(Texts::Upper)
            .described("The text in upper case.", "UPPER(City) = 'DULUTH'"),
        Function::new("STRLEN", &["text"], |call| Ok(Value::Int(characters(call.text(0)?) as i64)))
            .with_types(&[TEXT], Type::INT)
            .described("The number of characters.", "STRLEN('Café') = 4"),
        Function::new("SUBSTR", &["text", "start", "length?"], |call| substring(call, |_, length| length))
            .with_types(&[TEXT, Type::INT], TEXT)
            .described(
                "A part of the text, counting from 1. In `rcp19` the third argument is an end instead.",
                "SUBSTR(City, 2, 3) = 'ulu'",
            )
            .only_in(&[Profile::Strict, Profile::Extended]),
        Function::new("SUBSTR", &["text", "start", "end?"], |call| {
            substring(call, |start, end| end.saturating_sub(start))
        })
        .with_types(&[TEXT, Type::INT], TEXT)
        .described(
            "A part of the text, counting from 1, up to and not including `end`. Only in `rcp19` and `crmls`.",
            "SUBSTR(City, 2, 5) = 'ulu'",
        )
        .only_in(&[Profile::Rcp19, Profile::Crmls]),
        Function::form("MATCH", &["text", "pattern"], Form::Match)
            .described(
                "Whether a regular expression matches anywhere in the text. False for EMPTY.",
                r"MATCH(PostalCode, '^\d{5}$')",
            )
            .only_in(&[Profile::Extended, Profile::Rcp19]),
    ]
}

fn characters(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// `length_of` turns the start and the third argument into a length.
fn substring<'a>(call: &Call<'_, 'a>, length_of: fn(i64, i64) -> i64) -> Fallible<Value<'a>> {
    let (text, start) = (call.text(0)?, call.int(1)?.max(1));
    let length = if call.arguments.len() > 2 { length_of(start, call.int(2)?).max(0) } else { i64::MAX };
    let offset = |text: &str, characters: i64| {
        let mut offsets = text.char_indices().map(|(offset, _)| offset);
        offsets.nth(usize::try_from(characters).unwrap_or(usize::MAX)).unwrap_or(text.len())
    };
    let from = offset(text, start - 1);
    let range = from..from + offset(text.slice(from..), length);
    Ok(Value::Char(match call.argument(0) {
        Value::Char(Cow::Borrowed(text)) => Cow::Borrowed(text.slice(range)),
        _ => text.slice(range).to_owned().into(),
    }))
}
