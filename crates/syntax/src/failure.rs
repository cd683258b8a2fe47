//! The point at which a parser failed, as advice sees it.

use tercet_core::{Diagnostic, Namespace, Span};

use crate::{
    Expected, SyntaxCode, Token, TokenKind, scan,
    text::{Slice, quoted},
};

/// The point at which a text stopped making sense.
pub struct Failure<'f> {
    pub namespace: Namespace,
    pub source: &'f str,
    pub offset: usize,
    pub(crate) expected: &'f [Expected],
    pub tokens: &'f [Token],
    /// Where another text would fail, if it would.
    pub(crate) reach: &'f dyn Fn(&str) -> Option<usize>,
}

impl<'f> Failure<'f> {
    /// The text from the failure on.
    pub fn rest(&self) -> &'f str {
        self.source.slice(self.offset..)
    }

    /// The token that could not be accepted; none at the end of the text.
    pub fn token(&self) -> Option<Token> {
        self.tokens.iter().copied().find(|token| token.span.end() > self.offset)
    }

    pub fn span(&self) -> Span {
        Span::new(self.offset, self.token().map_or(self.offset, |token| token.span.end()))
    }

    pub fn found(&self) -> &'f str {
        self.span().text(self.source)
    }

    /// The tokens that were accepted, the last one first.
    pub fn accepted(&self) -> impl Iterator<Item = Token> {
        let before = |token: &Token| token.span.end() <= self.offset && token.kind != TokenKind::Comment;
        self.tokens.iter().copied().rev().filter(before)
    }

    /// The text of the last token that was accepted.
    pub fn previous(&self) -> &'f str {
        self.accepted().next().map_or("", |token| token.text(self.source))
    }

    pub fn expects(&self, expected: Expected) -> bool {
        self.expected.contains(&expected)
    }

    /// The error for a token that does not belong here, with a more telling message.
    pub fn unexpected(&self, message: impl AsRef<str>) -> Diagnostic {
        self.namespace
            .error(SyntaxCode::UnexpectedToken, message)
            .with_label(self.span(), format!("expected {}", Expected::list(self.expected)))
    }

    /// The error for the second operator of `1 < x < 3`.
    pub fn chained_comparison(&self, and: &str) -> Diagnostic {
        self.namespace
            .error(SyntaxCode::ChainedComparison, "comparisons do not chain")
            .with_label(self.span(), "a second comparison")
            .with_help(format!("join two comparisons with `{and}`, or put the first in parentheses"))
    }

    /// The error for a number such as `1e3`, which no dialect has.
    pub fn exponent(&self) -> Option<Diagnostic> {
        self.accepted()
            .next()
            .filter(|token| token.kind == TokenKind::Number && token.span.end() == self.offset)?;
        let power = scan::decimal(self.rest().strip_prefix(['e', 'E'])?, b"+-");
        power.map(|_| self.unexpected("a number cannot have an exponent").with_help("write out its digits"))
    }

    /// The error that says what was expected, and no more.
    pub fn plain(&self) -> Diagnostic {
        let expected = format!("expected {}", Expected::list(self.expected));
        let unclosed = self.unclosed_bracket();
        let error = match (self.token(), unclosed) {
            (Some(_), _) => self.unexpected(format!("{expected}, found {}", quoted(self.found()))),
            (None, Some(open)) => {
                let message = format!("{} is never closed", quoted(open.text(self.source)));
                self.namespace.error(SyntaxCode::UnclosedBracket, message).with_label(self.span(), expected)
            }
            (None, None) => self
                .namespace
                .error(SyntaxCode::UnexpectedEnd, format!("{expected}, found the end of the expression"))
                .with_label(self.span(), expected),
        };
        match unclosed {
            Some(open) => error.with_label(open, "opened here"),
            None => error,
        }
    }

    /// The innermost bracket that is open at the failure, unless its partner follows.
    fn unclosed_bracket(&self) -> Option<Span> {
        let mut open = Vec::new();
        for token in self.tokens {
            match token.kind {
                TokenKind::Open => open.push(token.span),
                TokenKind::Close => {
                    let partner = if token.text(self.source) == ")" { "(" } else { "[" };
                    open.pop_if(|last| last.text(self.source) == partner);
                }
                _ => {}
            }
        }
        open.into_iter().rfind(|span| span.start() < self.offset)
    }
}
