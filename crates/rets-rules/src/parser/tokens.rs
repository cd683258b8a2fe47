//! The tokens, which Spark's page leaves out, and the token list that tools read.

use tercet_syntax::{self as syntax, Token, TokenKind};

use crate::{
    ast::{Arithmetic, Comparison, Literal, Membership},
    value::spelling,
};

/// What a backslash escapes in a string.
pub(crate) const ESCAPABLE: &[char] = &['\\', '\'', '"'];

const RESERVED: [&str; 10] = ["AND", "OR", "NOT", "IN", "CONTAINS", "MOD", "TRUE", "FALSE", "EMPTY", "NULL"];

/// What a `.NAME.` is.
pub(super) enum Dotted<'s> {
    Literal(Literal),
    Variable(&'s str),
    /// An operator, or a reserved word in the wrong letter case.
    Reserved,
}

#[inline]
pub(super) fn dotted(text: &str) -> Option<(usize, Dotted<'_>)> {
    let after_dot = text.strip_prefix('.')?;
    let name =
        syntax::identifier(after_dot).filter(|name| after_dot.as_bytes().get(name.len()) == Some(&b'.'))?;
    let meaning = match name {
        "TRUE" => Dotted::Literal(Literal::Boolean(true)),
        "FALSE" => Dotted::Literal(Literal::Boolean(false)),
        "EMPTY" | "NULL" => Dotted::Literal(Literal::Empty),
        _ if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name)) => Dotted::Reserved,
        _ => Dotted::Variable(name),
    };
    Some((name.len() + 2, meaning))
}

#[inline]
pub(super) fn equality(text: &str) -> Option<(usize, Comparison)> {
    match text.as_bytes() {
        [b'=', ..] => Some((1, Comparison::Eq)),
        [b'!', b'=', ..] => Some((2, Comparison::Ne)),
        _ => None,
    }
}

#[inline]
pub(super) fn ordering(text: &str) -> Option<(usize, Comparison)> {
    Comparison::scan(text).filter(|(_, operator)| operator.is_ordering())
}

#[inline]
pub(super) fn membership(text: &str) -> Option<(usize, Membership)> {
    if text.starts_with(".IN.") {
        Some((4, Membership::In))
    } else {
        text.starts_with(".CONTAINS.").then_some((10, Membership::Contains))
    }
}

#[inline]
pub(super) fn additive(text: &str) -> Option<(usize, Arithmetic)> {
    match text.as_bytes() {
        [b'+', ..] => Some((1, Arithmetic::Add)),
        [b'-', ..] => Some((1, Arithmetic::Subtract)),
        [b'|', b'|', ..] => Some((2, Arithmetic::Concat)),
        [b'|', ..] => Some((1, Arithmetic::Concat)),
        _ => None,
    }
}

#[inline]
pub(super) fn multiplicative(text: &str) -> Option<(usize, Arithmetic)> {
    match text.as_bytes() {
        [b'*', ..] => Some((1, Arithmetic::Multiply)),
        [b'/', b'/' | b'*', ..] => None,
        [b'/', ..] => Some((1, Arithmetic::Divide)),
        [b'%', ..] => Some((1, Arithmetic::Modulus)),
        [b'.', b'M', b'O', b'D', b'.', ..] => Some((5, Arithmetic::Modulus)),
        _ => None,
    }
}

#[inline]
pub(super) fn number(text: &str) -> Option<(usize, &str)> {
    syntax::decimal(text, b"+-").map(|digits| (digits.len(), digits))
}

/// A date or a timestamp, and its text without any `#`.
#[inline]
pub(super) fn calendar_time(text: &str) -> Option<(usize, &str)> {
    bare_or_hashed(text, spelling::calendar_length)
}

/// A time of day, and its text without any `#`.
#[inline]
pub(super) fn clock_time(text: &str) -> Option<(usize, &str)> {
    bare_or_hashed(text, spelling::clock_length)
}

#[inline]
fn bare_or_hashed(text: &str, length_of: impl Fn(&str) -> Option<usize>) -> Option<(usize, &str)> {
    let Some(inside) = text.strip_prefix('#') else {
        return length_of(text).and_then(|length| Some((length, text.get(..length)?)));
    };
    let (time, after) = inside.split_at_checked(length_of(inside)?)?;
    after.starts_with('#').then_some((time.len() + 2, time))
}

/// The length of the comment at the start of the text. A line comment ends before its line does.
pub(super) fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return text.split(['\n', '\r']).next().map(str::len);
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

pub(crate) fn tokens(source: &str) -> Vec<Token> {
    syntax::tokenize(source, |rest, previous| {
        let after_operand = previous.is_some_and(|token| token.kind.ends_operand());
        let remark = || rest.starts_with("/*").then_some((rest.len(), TokenKind::Unknown));
        let remark = comment(rest).map(|length| (length, TokenKind::Comment)).or_else(remark);
        match after_operand {
            true => remark.or_else(|| operator(rest)).or_else(|| operand(rest, previous)),
            false => remark.or_else(|| operand(rest, previous)).or_else(|| operator(rest)),
        }
    })
}

fn operator(text: &str) -> Option<(usize, TokenKind)> {
    let word = |word: &str| text.starts_with(word).then_some(word.len());
    let levels = [
        (word(".OR."), true),
        (word(".AND."), true),
        (equality(text).map(|(length, _)| length), false),
        (ordering(text).map(|(length, _)| length), false),
        (membership(text).map(|(length, _)| length), false),
        (additive(text).map(|(length, _)| length), true),
        (multiplicative(text).map(|(length, _)| length), true),
    ];
    (1..)
        .zip(levels)
        .find_map(|(precedence, (length, wraps))| Some((length?, TokenKind::Infix { precedence, wraps })))
}

fn operand(text: &str, previous: Option<Token>) -> Option<(usize, TokenKind)> {
    if let Some((length, _)) = calendar_time(text).or_else(|| clock_time(text)).or_else(|| number(text)) {
        return Some((length, TokenKind::Number));
    }
    if let Some((length, meaning)) = dotted(text) {
        return match meaning {
            Dotted::Literal(_) => Some((length, TokenKind::Constant)),
            Dotted::Variable(_) => Some((length, TokenKind::Variable)),
            Dotted::Reserved if text.starts_with(".NOT.") => Some((length, TokenKind::Prefix)),
            Dotted::Reserved => operator(text).or(Some((length, TokenKind::Unknown))),
        };
    }
    let Some(name) = syntax::identifier(text) else { return syntax::string_token(text, b"'\"", true) };
    let after = text.get(name.len()..)?;
    let next = after.get(syntax::trivia(after, comment)..)?;
    let is_named_by_last =
        previous.is_some_and(|token| token.kind == TokenKind::Prefix && token.span.range().len() == 4);
    let kind = match name {
        _ if next.starts_with('(') => TokenKind::Function,
        _ if is_named_by_last => TokenKind::Field,
        "LAST" if syntax::identifier(next).is_some() => TokenKind::Prefix,
        "NULL" => TokenKind::Constant,
        _ => TokenKind::Field,
    };
    Some((name.len(), kind))
}
