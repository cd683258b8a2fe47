//! Conversions between types, and their names.

use tercet_rulefile::{signature::Texts, types::Type};

use super::{Call, DATED, Function, TEXT};
use crate::{Value, semantics::Fallible, value::truncated};

const NUMERIC: Type = Type::NUMBER.or(Type::BOOLEAN).or(Type::DIGITS).or(Type::WORDS);
const TYPE_NAMES: &[&str] = &["BOOLEAN", "CHAR", "INT", "FLOAT", "TIME", "LIST", "OBJECT", "EMPTY"];

pub(super) fn table() -> Vec<Function> {
    [
        Function::new("BOOL", &["value"], to_bool).with_types(&[Type::BOOLEAN | Type::TEXT], Type::BOOLEAN).described(
            "A boolean, from itself or from `1`, `0`, `yes`, `no`, `true` or `false` as text in any case.",
            "BOOL('Yes')",
        ),
        Function::new("CHAR", &["value"], to_char).with_types(&[TEXT | Type::BOOLEAN | Type::INT | Type::MOMENT], TEXT).described(
            "Text, from an INT, a boolean (`1` or `0`), a time or EMPTY (`''`). A FLOAT needs `CHARF`.",
            "CHAR(Beds) = '3'",
        ),
        Function::new("CHARF", &["number", "digits"], to_fixed).with_types(&[Type::NUMBER, Type::INT], Type::TEXT).described(
            "A number as text, rounded to so many digits after the point.",
            "CHARF(2.456, 2) = '2.46'",
        ),
        Function::new("INT", &["value"], to_int)
            .with_types(&[NUMERIC], Type::INT).described("The whole part of a number, of numeric text, or of a boolean.", "INT('-7.9') = -7"),
        Function::new("FLOAT", &["value"], |call| {
            Ok(match number(call)? {
                Value::Int(int) => Value::Float(int as f64),
                float => float,
            })
        })
        .with_types(&[NUMERIC], Type::FRACTION).described("A FLOAT, from a number, numeric text or a boolean.", "FLOAT(Beds) / 2 = 1.5"),
        Function::new("DATE", &["value"], |call| {
            let dated = call.argument(0).as_time().filter(|time| time.date().is_some());
            dated.map(Value::Time).ok_or_else(|| call.wrong_type(0, "an ISO date or timestamp"))
        })
        .with_types(&[DATED], Type::MOMENT).described(
            "The date or timestamp that ISO text spells. A timestamp keeps its time.",
            "DATE('2024-03-05') = ListDate",
        ),
        Function::new("TIME", &["value"], |call| {
            call.argument(0)
                .as_time()
                .map(Value::Time)
                .ok_or_else(|| call.wrong_type(0, "an ISO date or time"))
        })
        .with_types(&[DATED], Type::MOMENT).described("The date, time of day or timestamp that ISO text spells.", "TIME('09:30:00') < 10:00:00"),
        Function::new("TYPEOF", &["value"], |call| {
            let value = call.argument(0);
            Ok(Value::Char(if value.as_time().is_some() { "TIME" } else { value.type_name() }.into()))
        })
        .with_types(&[], Type::WORDS).giving(Texts::OneOf(TYPE_NAMES)).described(
            "The value's type: BOOLEAN, CHAR, INT, FLOAT, LIST, EMPTY, or TIME for any time.",
            "TYPEOF(ListDate) = 'TIME'",
        ),
    ]
    .map(Function::of_rcp19)
    .into()
}

/// What Spark's `TYPE` gives for a value that has no declared type.
pub(crate) fn type_by_value(value: &Value<'_>) -> Value<'static> {
    match value {
        Value::Empty => Value::Empty,
        Value::List(_) => Value::Char("PICKLIST".into()),
        _ => Value::Char(value.as_time().map_or(value.type_name(), |time| time.type_name()).into()),
    }
}

fn to_bool<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let is_any = |text: &str, words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    match call.argument(0) {
        Value::Boolean(value) => Ok(Value::Boolean(*value)),
        Value::Char(text) if is_any(text, ["1", "yes", "true"]) => Ok(Value::Boolean(true)),
        Value::Char(text) if is_any(text, ["0", "no", "false"]) => Ok(Value::Boolean(false)),
        _ => Err(call.wrong_type(0, "a boolean, or text that spells one")),
    }
}

fn to_char<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    Ok(Value::Char(match call.argument(0) {
        Value::Char(text) => text.clone(),
        Value::Empty => "".into(),
        Value::Boolean(value) => if *value { "1" } else { "0" }.into(),
        Value::Int(value) => value.to_string().into(),
        Value::Time(time) => time.in_iso().to_string().into(),
        Value::Float(_) => {
            return Err(call
                .wrong_type(0, "anything but a FLOAT")
                .with_help("write `CHARF(number, digits)`"));
        }
        _ => return Err(call.wrong_type(0, "a single value")),
    }))
}

fn to_fixed<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    let digits = usize::try_from(call.int(1)?).ok().filter(|&digits| digits <= 1000);
    let digits = digits.ok_or_else(|| call.error(1, "the number of digits must be from 0 to 1000"))?;
    Ok(Value::Char(match call.argument(0) {
        Value::Int(value) if digits == 0 => value.to_string().into(),
        Value::Int(value) => format!("{value}.{:0<digits$}", "").into(),
        Value::Float(value) => format!("{value:.digits$}").into(),
        _ => return Err(call.wrong_type(0, "a number")),
    }))
}

fn to_int<'a>(call: &Call<'_, 'a>) -> Fallible<Value<'a>> {
    match number(call)? {
        Value::Float(float) => truncated(float)
            .map(Value::Int)
            .ok_or_else(|| call.error(0, "the number does not fit in 64 bits")),
        int => Ok(int),
    }
}

fn number(call: &Call<'_, '_>) -> Fallible<Value<'static>> {
    let number = match call.argument(0) {
        Value::Int(value) => Some(Value::Int(*value)),
        Value::Float(value) => Some(Value::Float(*value)),
        Value::Boolean(value) => Some(Value::Int((*value).into())),
        Value::Char(text) => Value::from_numeric_text(text),
        _ => None,
    };
    number.ok_or_else(|| call.wrong_type(0, "a number, a boolean or numeric text"))
}
