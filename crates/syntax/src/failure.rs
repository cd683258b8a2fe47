//! Running a parser, and turning the furthest point it reached into a diagnostic.

use tercet_core::{Diagnostic, Limits, Namespace, Span};

use crate::{
    Input, Parsed, Slip, SyntaxCode, Token, TokenKind,
    combinators::{Furthest, State},
    slips,
    text::{one_of, quoted},
};

/// What a profile and the limits change in a parser.
#[derive(Clone, Copy)]
pub struct Settings {
    pub extended: bool,
    pub comment: fn(&str) -> Option<usize>,
    pub nesting: usize,
}

/// A dialect's syntax, as the shared code needs to know it.
pub trait Grammar {
    type Root;
    const NAMESPACE: Namespace;
    /// The quotes that a string may have, the usual one first.
    const QUOTES: &'static [char];
    /// What authors bring along from other languages.
    const SLIPS: &'static [Slip];

    /// The help for a text that is no expression at all.
    const PROSE_ADVICE: &'static str;

    /// The start production.
    fn root(input: Input<'_>) -> Parsed<'_, Self::Root>;

    fn tokens(source: &str, extended: bool) -> Vec<Token>;

    /// The length of the comment at the start of the text, in an extended profile.
    fn comment(_text: &str) -> Option<usize> {
        None
    }

    /// Advice for a mistake that only this dialect knows.
    fn advise(failure: &Failure<'_>) -> Option<Diagnostic>;

    /// What is wrong, for text that `strict` refuses here and `extended` accepts.
    fn extension(failure: &Failure<'_>) -> &'static str;
}

/// Parses the whole of `source`.
#[inline]
pub fn parse<G: Grammar>(source: &str, extended: bool, limits: &Limits) -> Result<G::Root, Diagnostic> {
    if source.len() > limits.expression_bytes {
        let reached = Span::at(source.floor_char_boundary(limits.expression_bytes));
        return Err(G::NAMESPACE.past_limit("the expression", limits.expression_bytes, "bytes", reached));
    }
    let settings = settings::<G>(extended, limits.nesting);
    State::new(G::NAMESPACE, settings, false)
        .run(source, G::root)
        .ok_or_else(|| diagnose::<G>(source, settings).with_source(source))
}

#[inline]
fn settings<G: Grammar>(extended: bool, nesting: usize) -> Settings {
    Settings { extended, comment: G::comment, nesting }
}

/// Where and why a text fails to parse, if it does.
fn furthest<G: Grammar>(source: &str, settings: Settings) -> Option<Furthest> {
    let state = State::new(G::NAMESPACE, settings, true);
    let failed = state.run(source, G::root).is_none();
    failed.then(|| state.into_furthest())
}

#[cold]
fn diagnose<G: Grammar>(source: &str, settings: Settings) -> Diagnostic {
    let Furthest { offset, expected, rejection } = furthest::<G>(source, settings).unwrap_or_default();
    if let Some(rejection) = rejection {
        return rejection;
    }
    let tokens = G::tokens(source, settings.extended);
    let reach = |text: &str| furthest::<G>(text, settings).map(|furthest| furthest.offset);
    let failure = Failure {
        namespace: G::NAMESPACE,
        source,
        offset,
        expected: &expected,
        tokens: &tokens,
        reach: &reach,
    };

    let error = if !settings.extended
        && furthest::<G>(source, self::settings::<G>(true, settings.nesting)).is_none()
    {
        G::NAMESPACE
            .error(SyntaxCode::NeedsProfile, format!("{}; the `extended` profile accepts this", G::extension(&failure)))
            .with_label(failure.span(), "not in the `strict` profile")
            .with_help("`strict` is the published grammar and nothing more: choose the profile `extended`, or rewrite the rule")
    } else {
        slips::advise::<G>(&failure).or_else(|| G::advise(&failure)).unwrap_or_else(|| failure.plain())
    };
    error.with_expected(failure.expectation())
}

/// The point at which a text stopped making sense.
pub struct Failure<'f> {
    pub namespace: Namespace,
    pub source: &'f str,
    pub offset: usize,
    expected: &'f [&'static str],
    pub tokens: &'f [Token],
    /// Where another text would fail, if it would.
    pub(crate) reach: &'f dyn Fn(&str) -> Option<usize>,
}

impl<'f> Failure<'f> {
    /// The text from the failure on.
    pub fn rest(&self) -> &'f str {
        self.source.get(self.offset..).unwrap_or_default()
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
        self.accepted().next().map_or("", |token| token.span.text(self.source))
    }

    pub fn expects(&self, label: &str) -> bool {
        self.expected.contains(&label)
    }

    fn expectation(&self) -> String {
        let shown = |label: &&str| if label.contains(' ') { (*label).to_owned() } else { quoted(label) };
        one_of(self.expected.iter().map(shown))
    }

    /// The error for a token that does not belong here, with a more telling message.
    pub fn unexpected(&self, message: impl AsRef<str>) -> Diagnostic {
        self.namespace
            .error(SyntaxCode::UnexpectedToken, message)
            .with_label(self.span(), format!("expected {}", self.expectation()))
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
        let power = crate::decimal(self.rest().strip_prefix(['e', 'E'])?, b"+-");
        power.map(|_| self.unexpected("a number cannot have an exponent").with_help("write out its digits"))
    }

    /// The error that says what was expected, and no more.
    pub fn plain(&self) -> Diagnostic {
        let expected = format!("expected {}", self.expectation());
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
        unclosed.into_iter().fold(error, |error, open| error.with_label(open, "opened here"))
    }

    /// The innermost bracket that is open at the failure, unless its partner follows.
    fn unclosed_bracket(&self) -> Option<Span> {
        let mut open = Vec::new();
        for token in self.tokens {
            match token.kind {
                TokenKind::Open => open.push(token.span),
                TokenKind::Close => {
                    let partner = if token.span.text(self.source) == ")" { "(" } else { "[" };
                    open.pop_if(|last| last.text(self.source) == partner);
                }
                _ => {}
            }
        }
        open.into_iter().rfind(|span| span.start() < self.offset)
    }
}
