//! The token list that tools read.

use tercet_syntax::{Token, TokenKind, operator_token, scan as shared, string_token, text::Slice, tokenize};

use super::scan;
use crate::{
    Profile,
    time::spelling,
    vocabulary::{OPERATORS, RESERVED},
};

pub(crate) fn tokens(source: &str, profile: Profile) -> Vec<Token> {
    let comment = if profile == Profile::Crmls { scan::comment::<true> } else { scan::comment::<false> };
    tokenize(source, |rest, previous| {
        if let Some(length) = comment(rest) {
            return Some((length, TokenKind::Comment));
        }
        if rest.starts_with("/*") {
            return Some((rest.len(), TokenKind::Unknown));
        }
        let after_last =
            previous.is_some_and(|token| token.kind == TokenKind::Prefix && token.text(source) == "LAST");
        // A sign belongs to a number only where an operand is due.
        if previous.is_some_and(|token| token.kind.ends_operand()) {
            operator_token(OPERATORS, rest).or_else(|| operand(rest, after_last, comment))
        } else {
            operand(rest, after_last, comment).or_else(|| operator_token(OPERATORS, rest))
        }
    })
}

fn operand(text: &str, after_last: bool, comment: fn(&str) -> Option<usize>) -> Option<(usize, TokenKind)> {
    let times = [spelling::iso_length, spelling::rfc_1123_length, spelling::clock_length];
    if let Some((length, _)) =
        scan::number(text).or_else(|| times.iter().find_map(|shape| scan::time(text, shape)))
    {
        return Some((length, TokenKind::Number));
    }
    if let Some((length, name)) = scan::dotted(text) {
        return Some(match name {
            "TRUE" | "FALSE" | "EMPTY" | "NULL" => (length, TokenKind::Constant),
            _ if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name)) => {
                operator_token(OPERATORS, text).unwrap_or((length, TokenKind::Unknown))
            }
            _ => (length, TokenKind::Variable),
        });
    }
    let Some(name) = shared::identifier(text) else { return string_token(text, b"'\"", true) };
    let after = text.slice(name.len()..);
    let next = after.slice(shared::trivia(after, comment)..);
    let kind = match name {
        _ if next.starts_with('(') => TokenKind::Function,
        _ if after_last => TokenKind::Field,
        "LAST" if shared::identifier(next).is_some() => TokenKind::Prefix,
        "NULL" => TokenKind::Constant,
        _ => TokenKind::Field,
    };
    Some((name.len(), kind))
}
