//! The tokens of any text, valid or not, which layout, colouring and advice read.

use crate::{
    scan::{string, whitespace},
    text::Slice,
};
use tercet_core::Span;

/// What a token is, as far as layout, colouring and advice need to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Field,
    Function,
    Variable,
    /// A word that is a value, such as `true`.
    Constant,
    Number,
    String,
    /// A quote that nothing closes, up to the end of the text.
    UnclosedString,
    Comment,
    /// An operator that chains. A higher `precedence` binds more tightly.
    Infix {
        precedence: u8,
    },
    /// An operator that tests its left side against its right.
    Test {
        precedence: u8,
    },
    /// What ends a heading, which stays on the line of its opening bracket.
    HeadingEnd,
    Prefix,
    Open,
    Close,
    Comma,
    Dot,
    Unknown,
}

impl TokenKind {
    /// Whether it stands between two operands.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Infix { .. } | Self::Test { .. })
    }

    /// Whether an operator, rather than an operand, comes next.
    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Field | Self::Variable | Self::Constant | Self::Number | Self::String | Self::Close
        )
    }
}

/// A token of an expression, which need not be valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

impl Token {
    /// The token's own part of the text that it was found in.
    pub fn text(self, source: &str) -> &str {
        source.slice(self.span.range())
    }
}

/// Splits any text into tokens. `scan` sees the text at a token and the last token that is no comment.
pub fn tokenize(
    source: &str,
    scan: impl Fn(&str, Option<Token>) -> Option<(usize, TokenKind)>,
) -> Vec<Token> {
    let (mut tokens, mut previous) = (Vec::new(), None);
    let mut offset = whitespace(source);
    while let Some(rest) = source.get(offset..)
        && let Some(first) = rest.chars().next()
    {
        let (length, kind) =
            scan(rest, previous).or_else(|| foreign_string(source, offset)).unwrap_or(match first {
                '(' | '[' => (1, TokenKind::Open),
                ')' | ']' => (1, TokenKind::Close),
                ',' => (1, TokenKind::Comma),
                _ => (first.len_utf8(), TokenKind::Unknown),
            });
        let token = Token { span: Span::new(offset, offset + length), kind };
        tokens.push(token);
        if kind != TokenKind::Comment {
            previous = Some(token);
        }
        offset += length + whitespace(rest.slice(length..));
    }
    tokens
}

pub(crate) const SINGLE_QUOTES: &[char] = &['\'', '‘', '’', '‚'];
pub(crate) const DOUBLE_QUOTES: &[char] = &['"', '“', '”', '„'];

/// Text between quotes that the dialect does not take, so that its words are not taken for code.
fn foreign_string(source: &str, offset: usize) -> Option<(usize, TokenKind)> {
    const LONGEST: usize = 1024;
    let mut chars = source.slice(offset..).char_indices();
    let (_, open) = chars.next()?;
    let family = [SINGLE_QUOTES, DOUBLE_QUOTES].into_iter().find(|family| family.contains(&open))?;
    if source.slice(..offset).ends_with(char::is_alphanumeric) {
        return None;
    }
    let (index, close) = chars.take(LONGEST).find(|(_, c)| family.contains(c))?;
    Some((index + close.len_utf8(), TokenKind::Unknown))
}

/// A string as a token of any text: one that is not closed takes the rest.
pub fn string_token(text: &str, quotes: &[u8], escapes: bool) -> Option<(usize, TokenKind)> {
    text.bytes().next().filter(|first| quotes.contains(first))?;
    Some(
        string(text, quotes, escapes)
            .map_or((text.len(), TokenKind::UnclosedString), |(length, _)| (length, TokenKind::String)),
    )
}
