//! The token list that tools read.

use tercet_syntax::{Token, TokenKind, operator_token, scan, string_token, text::Slice, tokenize};

use crate::vocabulary::{KEYWORDS, OPERATORS};

/// Whether the text can stand as an enum literal.
pub(crate) fn is_name(text: &str) -> bool {
    scan::identifier(text) == Some(text) && !KEYWORDS.contains(&text)
}

pub(crate) fn tokens(source: &str) -> Vec<Token> {
    tokenize(source, |rest, previous| {
        if let Some(operator) = operator_token(OPERATORS, rest) {
            return Some(operator);
        }
        if let Some(word) = scan::identifier(rest) {
            let is_dotted = rest.slice(word.len()..).trim_start().starts_with('.');
            let is_value = previous.is_some_and(|token| match token.kind {
                TokenKind::Test { .. } => !is_dotted,
                _ => matches!(token.text(source), "[" | ","),
            });
            let kind =
                if is_value || KEYWORDS.contains(&word) { TokenKind::Constant } else { TokenKind::Field };
            return Some((word.len(), kind));
        }
        if let Some((length, _)) = scan::decimal(rest, b"-") {
            return Some((length, TokenKind::Number));
        }
        if rest.starts_with('.') { Some((1, TokenKind::Dot)) } else { string_token(rest, b"\"", false) }
    })
}
