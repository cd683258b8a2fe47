//! The words of the language, and the token list that tools read.

use tercet_syntax::{self as syntax, Token, TokenKind};

use crate::ast::Comparison;

pub(super) const KEYWORDS: [&str; 6] = ["AND", "OR", "NOT", "IN", "true", "false"];

/// The identifier at the start of the text, unless it is a keyword.
pub(super) fn name(text: &str) -> Option<&str> {
    syntax::identifier(text).filter(|word| !KEYWORDS.contains(word))
}

/// Whether the text can stand as an enum literal.
pub(crate) fn is_name(text: &str) -> bool {
    name(text) == Some(text)
}

pub(crate) fn tokens(source: &str) -> Vec<Token> {
    const COMPARISON: TokenKind = TokenKind::Infix { precedence: 3, wraps: false };
    syntax::tokenize(source, |rest, previous| {
        if let Some(word) = syntax::identifier(rest) {
            let dotted = rest.get(word.len()..)?.trim_start().starts_with('.');
            let in_list = previous.is_some_and(|token| matches!(token.span.text(source), "[" | ","));
            let is_value = in_list || previous.is_some_and(|token| token.kind == COMPARISON) && !dotted;
            let kind = match word {
                "OR" => TokenKind::Infix { precedence: 1, wraps: true },
                "AND" => TokenKind::Infix { precedence: 2, wraps: true },
                "IN" => COMPARISON,
                "NOT" => TokenKind::Prefix,
                "true" | "false" => TokenKind::Constant,
                _ if is_value => TokenKind::Constant,
                _ => TokenKind::Field,
            };
            return Some((word.len(), kind));
        }
        let number = || syntax::decimal(rest, b"-").map(|digits| (digits.len(), TokenKind::Number));
        let operator = || Comparison::scan(rest).map(|(length, _)| (length, COMPARISON));
        let dot = || rest.starts_with('.').then_some((1, TokenKind::Dot));
        syntax::string_token(rest, b"\"", false).or_else(number).or_else(operator).or_else(dot)
    })
}
