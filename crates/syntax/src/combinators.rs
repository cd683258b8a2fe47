//! What productions need besides nom's own combinators. Like those, each returns a parser.

use nom::{Emit, Err, Mode, OutputM, OutputMode, PResult, Parser, Streaming, combinator::cut};
use tercet_core::{Diagnostic, Span, Spanned, stack::with_stack};

use crate::{
    Expected, Input, Parse, Parsed, Stop,
    input::{Renamed, advance, mismatch, reject},
    scan::{identifier, starts_with, starts_with_word},
};

/// The mode in which `Parser::parse` runs a parser.
type Plain = OutputM<Emit, Emit, Streaming>;

/// A closure as a parser. nom's own adapter is not inlined, which would make a call of every mismatch.
struct Inlined<F>(F);

impl<'s, T, F: FnMut(Input<'s>) -> Parsed<'s, T>> Parser<Input<'s>> for Inlined<F> {
    type Output = T;
    type Error = Stop;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Input<'s>) -> PResult<M, Input<'s>, T, Stop> {
        match (self.0)(input) {
            Ok((rest, value)) => Ok((rest, M::Output::bind(|| value))),
            Err(Err::Error(stop)) => Err(Err::Error(M::Error::bind(|| stop))),
            Err(_) => Err(Err::Failure(Stop)),
        }
    }
}

/// One token, and the blanks after it. `scan` gives its length and value, and fails on its first byte if it can.
#[inline(always)]
pub fn token<'s, T>(
    expected: Expected,
    scan: impl Fn(&'s str) -> Option<(usize, T)>,
) -> impl Parse<'s, Spanned<T>> {
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| {
            let Some((length, value)) = scan(input.fragment()) else { return mismatch(expected, input) };
            let start = input.location_offset();
            Ok((advance(&input, length), Spanned { span: Span::new(start, start + length), value }))
        },
    )
}

/// Exactly this punctuation.
#[inline(always)]
pub fn symbol<'s>(text: &'static str) -> impl Parse<'s, Spanned<()>> {
    token(
        Expected::Token(text),
        #[inline(always)]
        move |rest: &str| starts_with(rest, text).then_some((text.len(), ())),
    )
}

/// Exactly this word, and not the start of a longer one.
#[inline(always)]
pub fn keyword<'s>(word: &'static str) -> impl Parse<'s, Spanned<&'s str>> {
    token(
        Expected::Token(word),
        #[inline(always)]
        move |rest| starts_with_word(rest, word).then_some((word.len(), word)),
    )
}

/// Any identifier but the `reserved` ones.
#[inline(always)]
pub fn name<'s>(expected: Expected, reserved: &'static [&'static str]) -> impl Parse<'s, Spanned<&'s str>> {
    token(expected, move |rest| {
        let name = identifier(rest)?;
        (!reserved.contains(&name)).then_some((name.len(), name))
    })
}

/// A `word` that names a function, because `(` follows it.
#[inline(always)]
pub fn called<'s, T>(word: impl Parse<'s, T>) -> impl Parse<'s, T> {
    only_if(word, Expected::Call, |rest| rest.starts_with('('))
}

/// A `word` that names no function, because no `(` follows it.
#[inline(always)]
pub fn uncalled<'s, T>(word: impl Parse<'s, T>) -> impl Parse<'s, T> {
    only_if(word, Expected::Field, |rest| !rest.starts_with('('))
}

#[inline(always)]
fn only_if<'s, T>(
    mut word: impl Parse<'s, T>,
    expected: Expected,
    may_follow: impl Fn(&str) -> bool,
) -> impl Parse<'s, T> {
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| match word.parse(input)? {
            (rest, value) if may_follow(rest.fragment()) => Ok((rest, value)),
            _ => mismatch(expected, input),
        },
    )
}

/// A token that has the right shape, and is an error of its own if `convert` finds no value in it.
#[inline(always)]
pub fn checked<'s, T>(
    mut token: impl Parse<'s, Spanned<&'s str>>,
    convert: impl Fn(Spanned<&'s str>) -> Result<T, Diagnostic>,
) -> impl Parse<'s, Spanned<T>> {
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| {
            let (rest, written) = token.parse(input)?;
            match convert(written) {
                Ok(value) => Ok((rest, Spanned { span: written.span, value })),
                Err(error) => reject(input, error),
            }
        },
    )
}

/// Gives one name to whatever `parser` could start with, as nom's `context` would.
#[inline(always)]
pub fn expecting<'s, T>(
    expected: Expected,
    mut parser: impl Parse<'s, T>,
) -> impl FnMut(Input<'s>) -> Parsed<'s, T> {
    #[inline(always)]
    move |input| {
        let _renamed = Renamed::new(expected, &input);
        parser.process::<Plain>(input)
    }
}

/// An alternative that the published grammar does not have.
#[inline(always)]
pub fn extended<'s, T>(alternative: impl Parse<'s, T>) -> impl Parse<'s, T> {
    Extended(alternative)
}

struct Extended<P>(P);

impl<'s, P: Parser<Input<'s>, Error = Stop>> Parser<Input<'s>> for Extended<P> {
    type Output = P::Output;
    type Error = Stop;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Input<'s>) -> PResult<M, Input<'s>, P::Output, Stop> {
        if input.extra.settings.extended {
            self.0.process::<M>(input)
        } else {
            Err(Err::Error(M::Error::bind(|| Stop)))
        }
    }
}

/// `first | first more`. It is nom's `(first, opt(more))`, with `join` for the two, but does not move a lone `first`.
///
/// An operand passes through every level of precedence, and mostly meets no operator. Taking it
/// apart and putting it together at each is a large share of the time of parsing.
#[inline(always)]
pub fn alone_or<'s, T, M>(
    first: fn(Input<'s>) -> Parsed<'s, T>,
    mut more: impl Parse<'s, M>,
    join: impl Fn((T, M)) -> T,
) -> impl FnMut(Input<'s>) -> Parsed<'s, T> {
    #[inline(never)]
    fn joined<'s, T, M>(
        first: Parsed<'s, T>,
        more: Parsed<'s, M>,
        join: impl Fn((T, M)) -> T,
    ) -> Parsed<'s, T> {
        let ((_, first), (rest, more)) = (first?, more?);
        Ok((rest, join((first, more))))
    }
    #[inline(always)]
    move |input| {
        let parsed = first(input);
        let Ok((rest, _)) = &parsed else { return parsed };
        // No operator starts so, and only a record would need to hear of each.
        if matches!(rest.fragment().as_bytes(), [] | [b')' | b',', ..]) && rest.extra.record.is_none() {
            return parsed;
        }
        match more.process::<Plain>(*rest) {
            Err(Err::Error(_)) => parsed,
            more => joined(parsed, more, &join),
        }
    }
}

/// `open inner close`, one level deeper, with the span of all three. The opening bracket commits.
#[inline(always)]
pub fn bracketed<'s, T>(
    mut open: impl Parse<'s, Spanned<()>>,
    inner: impl Parse<'s, T>,
    close: impl Parse<'s, Spanned<()>>,
) -> impl Parse<'s, Spanned<T>> {
    let mut rest = (inner, close);
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| {
            let (input, opening) = open.parse(input)?;
            let (input, (value, closing)) = deeper(opening.span, &mut rest, input)?;
            Ok((input, Spanned { span: opening.span.to(closing.span), value }))
        },
    )
}

/// `operator operand`, one level deeper. The operator commits.
#[inline(always)]
pub fn prefixed<'s, T>(
    mut operator: impl Parse<'s, Spanned<()>>,
    mut operand: impl Parse<'s, T>,
) -> impl Parse<'s, (Span, T)> {
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| {
            let (input, prefix) = operator.parse(input)?;
            let (input, value) = deeper(prefix.span, &mut operand, input)?;
            Ok((input, (prefix.span, value)))
        },
    )
}

/// Parses what follows the bracket or the prefix operator at `opener`, under the limit on nesting.
fn deeper<'s, T>(opener: Span, inner: &mut impl Parse<'s, T>, input: Input<'s>) -> Parsed<'s, T> {
    let (settings, depth) = (input.extra.settings, input.extra.nesting.get());
    if depth >= settings.nesting {
        return reject(
            input,
            settings.namespace.past_limit("the nesting", settings.nesting, "levels", opener),
        );
    }
    input.extra.nesting.set(depth + 1);
    let parsed = with_stack(|| cut(|input| inner.parse(input)).parse(input));
    input.extra.nesting.set(depth);
    parsed
}

/// A production that its grammar lets stand inside itself only so many times. `plural` names it in the error.
#[inline(always)]
pub fn at_most_nested<'s, T>(
    limit: usize,
    plural: &'static str,
    mut production: impl Parse<'s, T>,
) -> impl Parse<'s, T> {
    Inlined(
        #[inline(always)]
        move |input: Input<'s>| {
            let depth = input.extra.recursion.get();
            if depth >= limit {
                let here = Span::at(input.location_offset());
                return reject(
                    input,
                    input.extra.settings.namespace.past_limit("the depth", limit, plural, here),
                );
            }
            input.extra.recursion.set(depth + 1);
            let parsed = production.parse(input);
            input.extra.recursion.set(depth);
            parsed
        },
    )
}
