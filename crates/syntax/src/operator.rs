//! An operator, declared once: it is its own parser, and the printer and the formatter read its precedence.

use nom::{OutputMode, PResult, Parser};
use tercet_core::Spanned;

use crate::{
    Expected, Input, Stop, TokenKind,
    scan::{is_word_byte, starts_with},
    token,
};

/// The precedence of what no operator can take apart.
pub const ATOM: u8 = u8::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Operator<T = ()> {
    /// One or two, and the one that is printed first.
    spellings: &'static [&'static str],
    /// The first byte of the first and of the last spelling, at which most texts are turned away.
    initials: [u8; 2],
    pub meaning: T,
    /// A higher one binds more tightly.
    pub precedence: u8,
    kind: TokenKind,
    expected: Expected,
    not_before: &'static [u8],
}

impl<T: Copy> Operator<T> {
    /// An operator that chains, and before which a long line is broken.
    pub const fn infix(precedence: u8, spellings: &'static [&'static str], meaning: T) -> Self {
        let kind = TokenKind::Infix { precedence };
        let initials = [initial(spellings.first()), initial(spellings.last())];
        Self { spellings, initials, meaning, precedence, kind, expected: Expected::Operator, not_before: &[] }
    }

    /// An operator that tests its left side against its right, and does not chain.
    pub const fn test(precedence: u8, spellings: &'static [&'static str], meaning: T) -> Self {
        Self { kind: TokenKind::Test { precedence }, ..Self::infix(precedence, spellings, meaning) }
    }

    pub const fn prefix(precedence: u8, spellings: &'static [&'static str], meaning: T) -> Self {
        Self {
            kind: TokenKind::Prefix,
            expected: Expected::Value,
            ..Self::infix(precedence, spellings, meaning)
        }
    }

    /// Before one of these bytes, its spelling is the start of another token.
    pub const fn not_before(self, bytes: &'static [u8]) -> Self {
        Self { not_before: bytes, ..self }
    }

    pub const fn expected_as(&self, expected: Expected) -> Self {
        Self { expected, ..*self }
    }

    /// The operator less its meaning, for a list of all.
    pub const fn plain(&self) -> Operator {
        let Self { spellings, initials, precedence, kind, expected, not_before, .. } = *self;
        Operator { spellings, initials, meaning: (), precedence, kind, expected, not_before }
    }

    pub fn spelling(&self) -> &'static str {
        self.spellings.first().copied().unwrap_or("")
    }

    /// Its length, if the text starts with it. A word must end there.
    #[inline(always)]
    fn length_in(&self, text: &str) -> Option<usize> {
        let first = *text.as_bytes().first()?;
        if first != self.initials[0] && first != self.initials[1] {
            return None;
        }
        for spelling in self.spellings {
            if !starts_with(text, spelling) {
                continue;
            }
            let is_word = spelling.as_bytes().last().is_some_and(|&last| is_word_byte(last));
            if text
                .as_bytes()
                .get(spelling.len())
                .is_none_or(|&next| !(self.not_before.contains(&next) || is_word && is_word_byte(next)))
            {
                return Some(spelling.len());
            }
        }
        None
    }
}

const fn initial(spelling: Option<&&str>) -> u8 {
    match spelling {
        Some(spelling) if let [first, ..] = spelling.as_bytes() => *first,
        _ => 0,
    }
}

impl<'s, T: Copy> Parser<Input<'s>> for &Operator<T> {
    type Output = Spanned<T>;
    type Error = Stop;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Input<'s>) -> PResult<M, Input<'s>, Spanned<T>, Stop> {
        let operator = *self;
        token(
            operator.expected,
            #[inline(always)]
            move |rest| Some((operator.length_in(rest)?, operator.meaning)),
        )
        .process::<M>(input)
    }
}

/// The token at the start of the text, if it is one of the operators.
pub fn operator_token(operators: &[Operator], text: &str) -> Option<(usize, TokenKind)> {
    operators.iter().find_map(|operator| Some((operator.length_in(text)?, operator.kind)))
}
