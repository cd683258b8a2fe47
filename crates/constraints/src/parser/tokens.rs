//! The token list that tools read.

use tercet_syntax::{Token, TokenKind, operator_token, scan, string_token, text::Slice, tokenize};

use crate::vocabulary::{CONSTANTS, OPERATORS};

pub(crate) fn tokens(source: &str, escapes: bool) -> Vec<Token> {
    let mut tokens = tokenize(source, |rest, previous| {
        if let Some(word) = scan::identifier(rest) {
            let after_dot = previous.is_some_and(|token| token.kind == TokenKind::Dot);
            let kind = match word {
                _ if rest.slice(word.len()..).trim_start().starts_with('(') => TokenKind::Function,
                _ if CONSTANTS.contains(&word) && !after_dot => TokenKind::Constant,
                _ => TokenKind::Field,
            };
            return Some((word.len(), kind));
        }
        if let Some((length, _)) = scan::decimal(rest, b"") {
            return Some((length, TokenKind::Number));
        }
        if rest.starts_with('.') {
            return Some((1, TokenKind::Dot));
        }
        operator_token(OPERATORS, rest).or_else(|| string_token(rest, b"'", escapes))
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
        let text = token.text(source);
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => {
                bound.pop_if(|(at, _)| *at == depth);
                depth = depth.saturating_sub(1);
            }
            TokenKind::Field | TokenKind::Constant if before == [".", "every", "("] && bound.len() < 64 => {
                token.kind = TokenKind::Variable;
                bound.push((depth, text));
            }
            TokenKind::Field if before[2] != "." && bound.iter().any(|&(_, name)| name == text) => {
                token.kind = TokenKind::Variable
            }
            TokenKind::Infix { .. } if text == "=>" && matches!(before, ["every", "(", _]) => {
                token.kind = TokenKind::HeadingEnd
            }
            _ => {}
        }
        before = [before[1], before[2], text];
    }
}
