//! The words of the language, and the token list that tools read.

use tercet_syntax::{self as syntax, Token, TokenKind};

use crate::ast::Comparison;

/// What a backslash escapes in a string, in the `extended` profile.
pub(crate) const ESCAPABLE: &[char] = &['\\', '\''];

/// The words that cannot start a path.
pub(super) const CONSTANTS: &[&str] = &["null", "true", "false"];

/// The words that end a path after a dot.
pub(super) const TAILS: &[&str] = &["length", "every"];

pub(crate) fn tokens(source: &str, escapes: bool) -> Vec<Token> {
    let mut tokens = syntax::tokenize(source, |rest, previous| {
        if let Some(word) = syntax::identifier(rest) {
            let after_dot = previous.is_some_and(|token| token.kind == TokenKind::Dot);
            let called = rest.get(word.len()..)?.trim_start().starts_with('(');
            let kind = match word {
                _ if called => TokenKind::Function,
                _ if CONSTANTS.contains(&word) && !after_dot => TokenKind::Constant,
                _ => TokenKind::Field,
            };
            return Some((word.len(), kind));
        }
        let infix = |precedence: u8| TokenKind::Infix { precedence, wraps: precedence < 4 };
        let logical = (1..).zip(["=>", "||", "&&"]).find(|(_, symbol)| rest.starts_with(symbol));
        logical
            .map(|(precedence, _)| (2, infix(precedence)))
            .or_else(|| Comparison::scan(rest).map(|(length, _)| (length, infix(4))))
            .or_else(|| syntax::decimal(rest, b"").map(|digits| (digits.len(), TokenKind::Number)))
            .or_else(|| syntax::string_token(rest, b"'", escapes))
            .or_else(|| rest.starts_with('!').then_some((1, TokenKind::Prefix)))
            .or_else(|| rest.starts_with('.').then_some((1, TokenKind::Dot)))
    });
    mark_variables(source, &mut tokens);
    tokens
}

/// Tells the variables of `every` from fields.
fn mark_variables(source: &str, tokens: &mut [Token]) {
    // Each variable in scope, with the depth of its bracket. No valid text has more than 32.
    let mut bound: Vec<(usize, &str)> = Vec::new();
    let mut depth: usize = 0;
    let mut before = ["", "", ""];
    for token in tokens {
        let text = token.span.text(source);
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => {
                bound.pop_if(|(at, _)| *at == depth);
                depth = depth.saturating_sub(1);
            }
            TokenKind::Field | TokenKind::Constant if before == [".", "every", "("] && bound.len() < 64 => {
                token.kind = TokenKind::Binder;
                bound.push((depth, text));
            }
            TokenKind::Field if before[2] != "." && bound.iter().any(|&(_, name)| name == text) => {
                token.kind = TokenKind::Variable
            }
            _ => {}
        }
        before = [before[1], before[2], text];
    }
}
