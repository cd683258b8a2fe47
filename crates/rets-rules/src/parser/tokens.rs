//! The terminals of the grammar, other than its operators. Each fails on its first byte if it can.

use nom::{Parser, branch::alt};
use tercet_core::{Diagnostic, Spanned};
use tercet_syntax::{
    Expected, Input, Parsed, called, checked, expecting, keyword, name, scan as shared, symbol, text::quoted,
    token, uncalled,
};

use super::scan;
use crate::{
    ast::{ExprKind, Literal},
    codes::Code,
    time::{Time, spelling},
    vocabulary::{ESCAPABLE, RESERVED, RETS},
};

type Token<'s, T> = Parsed<'s, Spanned<T>>;

#[inline]
pub(super) fn lpar(input: Input<'_>) -> Token<'_, ()> {
    symbol("(").parse(input)
}

#[inline]
pub(super) fn rpar(input: Input<'_>) -> Token<'_, ()> {
    symbol(")").parse(input)
}

#[inline]
pub(super) fn lbracket(input: Input<'_>) -> Token<'_, ()> {
    symbol("[").parse(input)
}

#[inline]
pub(super) fn rbracket(input: Input<'_>) -> Token<'_, ()> {
    symbol("]").parse(input)
}

#[inline]
pub(super) fn comma(input: Input<'_>) -> Token<'_, ()> {
    symbol(",").parse(input)
}

#[inline]
pub(super) fn true_(input: Input<'_>) -> Token<'_, ExprKind> {
    symbol(".TRUE.").map(constant(Literal::Boolean(true))).parse(input)
}

#[inline]
pub(super) fn false_(input: Input<'_>) -> Token<'_, ExprKind> {
    symbol(".FALSE.").map(constant(Literal::Boolean(false))).parse(input)
}

#[inline]
pub(super) fn null(input: Input<'_>) -> Token<'_, ExprKind> {
    let bare = uncalled(keyword("NULL")).map(|word| word.map(drop));
    alt((symbol(".EMPTY."), symbol(".NULL."), bare)).map(constant(Literal::Empty)).parse(input)
}

#[inline(always)]
fn constant(literal: Literal) -> impl Fn(Spanned<()>) -> Spanned<ExprKind> {
    move |word| word.map(|()| ExprKind::Literal(literal.clone()))
}

#[inline]
pub(super) fn variable(input: Input<'_>) -> Token<'_, ExprKind> {
    token(Expected::Value, |rest| {
        let (length, name) = scan::dotted(rest)?;
        let is_reserved = RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name));
        (!is_reserved).then(|| (length, ExprKind::Variable(name.to_owned())))
    })
    .parse(input)
}

#[inline]
pub(super) fn character(input: Input<'_>) -> Token<'_, Literal> {
    token(Expected::Value, |rest| {
        let (length, content) = shared::string(rest, b"'\"", true)?;
        Some((length, Literal::Char(shared::unescape(content, ESCAPABLE))))
    })
    .parse(input)
}

#[inline]
pub(super) fn integer(input: Input<'_>) -> Token<'_, Literal> {
    let digits =
        token(Expected::Value, |rest| scan::number(rest).filter(|(_, digits)| !has_fraction(digits)));
    checked(digits, |digits| digits.value.parse().map(Literal::Int).map_err(|_| out_of_range(digits)))
        .parse(input)
}

#[inline]
pub(super) fn decimal(input: Input<'_>) -> Token<'_, Literal> {
    let digits = token(Expected::Value, |rest| scan::number(rest).filter(|(_, digits)| has_fraction(digits)));
    checked(digits, |digits| {
        let is_finite = digits.value.parse().is_ok_and(f64::is_finite);
        if is_finite { Ok(Literal::Float(digits.value.to_owned())) } else { Err(out_of_range(digits)) }
    })
    .parse(input)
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

pub(super) fn rets_date_time(input: Input<'_>) -> Token<'_, Literal> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::iso_length)), real_time).parse(input)
}

pub(super) fn date(input: Input<'_>) -> Token<'_, Literal> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::rfc_1123_length)), real_time)
        .parse(input)
}

pub(super) fn rets_time(input: Input<'_>) -> Token<'_, Literal> {
    checked(token(Expected::Value, |rest| scan::time(rest, spelling::clock_length)), real_time).parse(input)
}

fn real_time(written: Spanned<&str>) -> Result<Literal, Diagnostic> {
    if Time::from_literal(written.value).is_some() {
        return Ok(Literal::Time(written.value.to_owned()));
    }
    let message = format!("there is no such date or time as {}", quoted(written.value));
    Err(RETS.error(Code::InvalidTime, message).with_label(written.span, "not on the calendar or the clock"))
}

/// A name that is no function's, and not the weekday of a date.
#[inline]
pub(super) fn field(input: Input<'_>) -> Token<'_, &str> {
    uncalled(token(Expected::Field, |rest| {
        let name = shared::identifier(rest)?;
        spelling::rfc_1123_length(rest).is_none().then_some((name.len(), name))
    }))
    .parse(input)
}

#[inline]
pub(super) fn function(input: Input<'_>) -> Token<'_, &str> {
    called(name(Expected::Call, &[])).parse(input)
}

/// A name where nothing but a field can stand.
pub(super) fn any_name(input: Input<'_>) -> Token<'_, &str> {
    name(Expected::Field, &[]).parse(input)
}

#[inline]
pub(super) fn last(input: Input<'_>) -> Token<'_, &str> {
    expecting(Expected::Field, uncalled(keyword("LAST"))).parse(input)
}
