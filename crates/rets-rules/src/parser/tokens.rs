//! The terminals of the grammar, other than its operators. Each fails on its first byte if it can.

use nom::{Parser, branch::alt};
use tercet_core::{Diagnostic, Spanned};
use tercet_syntax::{
    Expected, Parse, called, checked, expecting, keyword, name, scan as shared, symbol, text::quoted, token,
    uncalled,
};

use super::scan;
use crate::{
    codes::Code,
    time::{Time, spelling},
    vocabulary::{RESERVED, RETS},
};

#[inline(always)]
pub(super) fn lpar<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol("(")
}

#[inline(always)]
pub(super) fn rpar<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol(")")
}

#[inline(always)]
pub(super) fn lbracket<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol("[")
}

#[inline(always)]
pub(super) fn rbracket<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol("]")
}

#[inline(always)]
pub(super) fn comma<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol(",")
}

#[inline(always)]
pub(super) fn true_<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol(".TRUE.")
}

#[inline(always)]
pub(super) fn false_<'s>() -> impl Parse<'s, Spanned<()>> {
    symbol(".FALSE.")
}

#[inline(always)]
pub(super) fn null<'s>() -> impl Parse<'s, Spanned<()>> {
    let bare = uncalled(keyword("NULL")).map(|word| word.map(drop));
    alt((symbol(".EMPTY."), symbol(".NULL."), bare))
}

#[inline(always)]
pub(super) fn variable<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    token(Expected::Value, |rest| {
        let (length, name) = scan::dotted(rest)?;
        let is_reserved = RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name));
        (!is_reserved).then_some((length, name))
    })
}

#[inline(always)]
pub(super) fn character<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    token(Expected::Value, |rest| shared::string(rest, b"'\"", true))
}

#[inline(always)]
pub(super) fn integer<'s>() -> impl Parse<'s, Spanned<i64>> {
    let digits =
        token(Expected::Value, |rest| scan::number(rest).filter(|(_, digits)| !has_fraction(digits)));
    checked(digits, |digits| digits.value.parse().map_err(|_| out_of_range(digits)))
}

#[inline(always)]
pub(super) fn decimal<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    let digits = token(Expected::Value, |rest| scan::number(rest).filter(|(_, digits)| has_fraction(digits)));
    checked(digits, |digits| {
        let is_finite = digits.value.parse().is_ok_and(f64::is_finite);
        if is_finite { Ok(digits.value) } else { Err(out_of_range(digits)) }
    })
}

#[inline(always)]
fn has_fraction(digits: &str) -> bool {
    digits.bytes().any(|byte| byte == b'.')
}

#[cold]
fn out_of_range(written: Spanned<&str>) -> Diagnostic {
    RETS.error(Code::NumberTooLarge, format!("{} does not fit in 64 bits", quoted(written.value)))
        .with_label(written.span, "too large")
}

#[inline(always)]
pub(super) fn rets_date_time<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::iso_length)), real_time)
}

#[inline(always)]
pub(super) fn date<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::rfc_1123_length)), real_time)
}

#[inline(always)]
pub(super) fn rets_time<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::clock_length)), real_time)
}

fn real_time(written: Spanned<&str>) -> Result<&str, Diagnostic> {
    if Time::from_literal(written.value).is_some() {
        return Ok(written.value);
    }
    let message = format!("there is no such date or time as {}", quoted(written.value));
    Err(RETS.error(Code::InvalidTime, message).with_label(written.span, "not on the calendar or the clock"))
}

/// A name that is no function's, and not the weekday of a date.
#[inline(always)]
pub(super) fn field<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    uncalled(token(Expected::Field, |rest| {
        let name = shared::identifier(rest)?;
        spelling::rfc_1123_length(rest).is_none().then_some((name.len(), name))
    }))
}

#[inline(always)]
pub(super) fn function<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    called(name(Expected::Call, &[]))
}

/// A name where nothing but a field can stand.
#[inline(always)]
pub(super) fn any_name<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    name(Expected::Field, &[])
}

#[inline(always)]
pub(super) fn last<'s>() -> impl Parse<'s, Spanned<&'s str>> {
    expecting(Expected::Field, uncalled(keyword("LAST")))
}
