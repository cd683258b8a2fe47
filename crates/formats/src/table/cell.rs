//! The value that a cell spells, as JSON.

use std::borrow::Cow;

use serde::de::IgnoredAny;
use tercet_rulefile::{
    spelling::{self, DateOrder},
    types::Type,
};

use tercet_syntax::scan::decimal;

use super::Expected;
use crate::reader::plain_run;

const ERRORS: [&str; 7] = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// How a table spells its values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spelling {
    /// Whether it has semicolons between its cells, and so may have commas for points.
    pub(super) has_semicolons: bool,
    pub(super) date_order: Option<DateOrder>,
}

impl Spelling {
    /// Appends the value of a cell that is not empty. It fails with what is wrong, and the cure.
    pub(super) fn push(self, out: &mut String, cell: &str, expected: Expected) -> Result<(), String> {
        let types = expected.types.present();
        if cell.starts_with('#') && ERRORS.contains(&cell) {
            return Err("that is a spreadsheet's error: mend the formula, or leave the cell empty".to_owned());
        }
        // Exports write `="02134"` so that a spreadsheet keeps the zero.
        let cell = cell
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|text| !text.contains('"'))
            .unwrap_or(cell);
        if types.meets(Type::LIST | Type::OBJECT)
            && cell.starts_with(['[', '{'])
            && serde_json::from_str::<IgnoredAny>(cell).is_ok()
        {
            out.push_str(cell);
            return Ok(());
        }
        if types.is_only(Type::LIST | Type::OBJECT) && types.meets(Type::LIST) {
            out.push('[');
            for (index, item) in cell.split(',').map(str::trim).filter(|item| !item.is_empty()).enumerate() {
                out.extend((index > 0).then_some(','));
                self.push(out, item, Expected { types: expected.items.without(Type::LIST), ..expected })?;
            }
            out.push(']');
            return Ok(());
        }
        if !self.push_typed(out, cell, types, expected.is_declared)? {
            if expected.is_declared && !types.meets(Type::WORDS) {
                return Err(format!("it is declared to be {types}: mend the cell, or leave it empty"));
            }
            push_text(out, cell);
        }
        Ok(())
    }

    /// Appends the boolean, the number or the date that a cell spells, if that is among the `types`.
    fn push_typed(
        self,
        out: &mut String,
        cell: &str,
        types: Type,
        is_declared: bool,
    ) -> Result<bool, &'static str> {
        if types.is_only(Type::TEXT) && types.meets(Type::WORDS) {
            return Ok(false);
        }
        if types.meets(Type::NUMBER) && !is_declared && !self.has_semicolons && is_plain_number(cell) {
            out.push_str(cell);
            return Ok(true);
        }
        let is_word = cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false");
        if types.meets(Type::BOOLEAN)
            && (is_word || types == Type::BOOLEAN)
            && let Some(value) = spelling::boolean(cell)
        {
            out.push_str(if value { "true" } else { "false" });
            return Ok(true);
        }
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return Ok(false);
        }
        if types.meets(Type::NUMBER)
            && !(cell.len() == 10 && spelling::iso(cell).is_some())
            && let Some(number) = self.number(cell, types)?
        {
            let number = if is_declared { as_declared(number, types)? } else { number };
            // Amounts and long ids keep all their digits as text.
            let is_long =
                !types.is_only(Type::NUMBER | Type::BIGINT) && number.len() > 15 && !number.contains('.');
            if is_long && types.meets(Type::DIGITS) {
                push_text(out, &number)
            } else {
                out.push_str(&number)
            }
            return Ok(true);
        }
        let iso = match spelling::iso(cell) {
            _ if !types.meets(Type::DATED) => None,
            Some(_) => Some(Cow::Borrowed(cell)),
            None => {
                spelling::date(cell).map_or(Ok(None), |date| date.resolved(self.date_order))?.map(Cow::Owned)
            }
        };
        if let Some(iso) = &iso {
            let lacks_time = iso.len() == 10 && !types.meets(Type::DATE);
            push_text(
                out,
                &if lacks_time { format!("{iso}T00:00:00").into() } else { Cow::Borrowed(&**iso) },
            );
        }
        Ok(iso.is_some())
    }

    fn number(self, cell: &str, types: Type) -> Result<Option<String>, &'static str> {
        let plain = number(cell, self.has_semicolons)?;
        if plain.is_some() || types.meets(Type::WORDS) {
            return Ok(plain);
        }
        // Where it cannot be text, it may also be spelt as accounts and calculators do.
        let negative =
            cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or_else(|| cell.strip_prefix('−'));
        let bare =
            negative.unwrap_or(cell).trim_start_matches('+').replace([' ', '\u{a0}', '\u{202f}', '\''], "");
        let float =
            || bare.parse::<f64>().ok().filter(|float| float.is_finite()).map(|float| float.to_string());
        let unsigned =
            number(&bare, self.has_semicolons)?.or_else(float).filter(|_| spelling::date(cell).is_none());
        Ok(unsigned
            .map(|number| if negative.is_some() { format!("-{number}") } else { number })
            .filter(|number| !number.starts_with("--")))
    }
}

/// Whether it is short, and JSON as it stands.
fn is_plain_number(cell: &str) -> bool {
    cell.len() <= 15
        && decimal(cell, &[]).is_some_and(|(length, _)| length == cell.len())
        && !matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// A whole number and a fraction divide differently, so a declared one is written as such.
fn as_declared(number: String, types: Type) -> Result<String, &'static str> {
    match number.split_once('.') {
        None if types == Type::FRACTION => Ok(number + ".0"),
        Some((whole, fraction)) if types == Type::INT => match fraction.trim_matches('0') {
            "" => Ok(whole.to_owned()),
            _ => Err("it is declared to be a whole number: mend the cell, or leave it empty"),
        },
        _ => Ok(number),
    }
}

/// The number that a cell spells. It fails with the cure if a mark in it may be a point or a separator of thousands.
pub(super) fn number(cell: &str, has_semicolons: bool) -> Result<Option<String>, &'static str> {
    match (spelling::number(cell), has_semicolons.then(|| spelling::number_with(cell, ',', '.')).flatten()) {
        (Some(a), Some(b)) if a != b && !(cell.contains('$') && cell.contains(',')) => Err(
            "its mark may be a decimal point or may part thousands: write the number without separators of thousands, or with two decimals",
        ),
        (a, b) => Ok(a.or(b)),
    }
}

pub(super) fn push_text(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    while let Some((plain, odd)) = rest.split_at_checked(plain_run(rest.as_bytes(), 0)) {
        out.push_str(plain);
        let mut chars = odd.chars();
        match chars.next() {
            Some(c @ ('"' | '\\')) => out.extend(['\\', c]),
            Some('\n') => out.push_str("\\n"),
            Some(control) => out.push_str(&format!("\\u{:04x}", u32::from(control))),
            None => break,
        }
        rest = chars.as_str();
    }
    out.push('"');
}
