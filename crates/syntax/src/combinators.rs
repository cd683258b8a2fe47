//! The nom combinators that productions are written in.
//!
//! A parser fails with a zero-sized error. What was expected, and where, goes to a state that all
//! inputs share, so that an expectation survives the loop or the `opt` that swallows its error.

use std::cell::{Cell, RefCell};

use nom::{Err, Finish, IResult, Input as _, Parser, error::ParseError};
use nom_locate::LocatedSpan;

use crate::{Settings, identifier, starts_with_word, trivia, whitespace};
use tercet_core::{Diagnostic, Namespace, Node, Span, Spanned, stack::with_stack};

/// Text that remains to be parsed. It always starts at a token.
pub type Input<'s> = LocatedSpan<&'s str, &'s State>;

/// The result of a production.
pub type Parsed<'s, T> = IResult<Input<'s>, T, Stop>;

/// A production, as a combinator takes it.
type Production<'s, T> = fn(Input<'s>) -> Parsed<'s, T>;

/// The error of a production. The details are in the state.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

impl<I> ParseError<I> for Stop {
    fn from_error_kind(_: I, _: nom::error::ErrorKind) -> Self {
        Self
    }

    fn append(_: I, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}

/// What one run of a parser shares.
pub struct State {
    namespace: Namespace,
    settings: Settings,
    nesting: Cell<usize>,
    expressions: Cell<usize>,
    /// Only the second run over text that failed to parse keeps a record, so valid text pays nothing.
    record: Option<RefCell<Furthest>>,
}

/// The furthest point that a parser reached.
#[derive(Default)]
pub(crate) struct Furthest {
    pub(crate) offset: usize,
    pub(crate) expected: Vec<&'static str>,
    /// An error that a production found by itself.
    pub(crate) rejection: Option<Diagnostic>,
}

impl State {
    #[inline]
    pub(crate) fn new(namespace: Namespace, settings: Settings, recording: bool) -> Self {
        let record = recording.then(RefCell::default);
        Self { namespace, settings, nesting: Cell::new(0), expressions: Cell::new(0), record }
    }

    /// Runs a production over the whole of `source`.
    #[inline]
    pub(crate) fn run<'s, T>(&'s self, source: &'s str, start: fn(Input<'s>) -> Parsed<'s, T>) -> Option<T> {
        let input = LocatedSpan::new_extra(source, self).take_from(self.blanks(source));
        let (rest, tree) = start(input).finish().ok()?;
        rest.fragment().is_empty().then_some(tree)
    }

    /// The length of the blanks at the start of the text. Only an extended profile has comments.
    #[inline]
    fn blanks(&self, text: &str) -> usize {
        if self.settings.extended { trivia(text, self.settings.comment) } else { whitespace(text) }
    }

    pub(crate) fn into_furthest(self) -> Furthest {
        self.record.unwrap_or_default().into_inner()
    }
}

#[cold]
fn expect(record: &RefCell<Furthest>, offset: usize, label: &'static str) {
    let mut furthest = record.borrow_mut();
    if offset > furthest.offset {
        furthest.offset = offset;
        furthest.expected.clear();
    }
    if offset == furthest.offset && !furthest.expected.contains(&label) {
        furthest.expected.push(label);
    }
}

/// One token, and the blanks after it. `scan` gives its length and value.
///
/// `label` says what was expected: a description such as `a field`, or the token's own text.
#[inline]
pub fn token<'s, T>(
    label: &'static str,
    scan: impl Fn(&'s str) -> Option<(usize, T)>,
) -> impl Fn(Input<'s>) -> Parsed<'s, Spanned<T>> {
    move |input| {
        let start = input.location_offset();
        let Some((length, value)) = scan(input.fragment()) else { return mismatch(label, input) };
        Ok((advance(input, length), Spanned { span: Span::new(start, start + length), value }))
    }
}

/// Fails, having expected `label` here.
#[inline]
pub fn mismatch<'s, T>(label: &'static str, input: Input<'s>) -> Parsed<'s, T> {
    if let Some(record) = &input.extra.record {
        expect(record, input.location_offset(), label);
    }
    Err(Err::Error(Stop))
}

#[inline]
fn advance(input: Input<'_>, length: usize) -> Input<'_> {
    let blanks = input.extra.blanks(input.fragment().get(length..).unwrap_or_default());
    input.take_from(length + blanks)
}

/// Exactly this text.
#[inline]
pub fn symbol<'s>(text: &'static str) -> impl Fn(Input<'s>) -> Parsed<'s, Spanned<()>> {
    spelled(text, text)
}

/// Exactly this text, as one of the things that `label` describes.
#[inline]
pub fn spelled<'s>(label: &'static str, text: &'static str) -> impl Fn(Input<'s>) -> Parsed<'s, Spanned<()>> {
    token(label, move |rest: &str| rest.starts_with(text).then_some((text.len(), ())))
}

/// Exactly this word, and not the start of a longer one.
#[inline]
pub fn keyword<'s>(word: &'static str) -> impl Fn(Input<'s>) -> Parsed<'s, Spanned<()>> {
    token(word, move |rest| starts_with_word(rest, word).then_some((word.len(), ())))
}

/// Any identifier.
#[inline]
pub fn name<'s>(label: &'static str) -> impl Fn(Input<'s>) -> Parsed<'s, Spanned<&'s str>> {
    token(label, |rest| identifier(rest).map(|name| (name.len(), name)))
}

/// The identifier that comes next, if `(` follows it.
#[inline]
pub fn called_name(input: Input<'_>) -> Option<&str> {
    identifier(input.fragment()).filter(|name| {
        let after = input.fragment().get(name.len()..).unwrap_or_default();
        after.as_bytes().get(input.extra.blanks(after)) == Some(&b'(')
    })
}

/// An identifier that `(` follows.
#[inline]
pub fn function_name(input: Input<'_>) -> Parsed<'_, Spanned<&str>> {
    let Some(name) = called_name(input) else { return mismatch("a call", input) };
    let start = input.location_offset();
    Ok((advance(input, name.len()), Spanned { span: Span::new(start, start + name.len()), value: name }))
}

/// Whether the profile takes more than the published grammar.
#[inline]
pub fn is_extended(input: Input<'_>) -> bool {
    input.extra.settings.extended
}

/// A branch that the published grammar does not have.
#[inline]
pub fn extended<'s, T>(
    mut branch: impl Parser<Input<'s>, Output = T, Error = Stop>,
) -> impl FnMut(Input<'s>) -> Parsed<'s, T> {
    move |input| if is_extended(input) { branch.parse(input) } else { Err(Err::Error(Stop)) }
}

/// Ends the parse with an error that needs no list of expectations.
#[cold]
pub fn reject<T>(input: Input<'_>, error: Diagnostic) -> Parsed<'_, T> {
    if let Some(record) = &input.extra.record {
        record.borrow_mut().rejection = Some(error);
    }
    Err(Err::Failure(Stop))
}

/// Turns "this is something else" into "this is wrong", as `cut` does.
#[inline]
pub fn commit(_: Err<Stop>) -> Err<Stop> {
    Err::Failure(Stop)
}

/// `operand`, and whatever `continued` makes of it if `operator` follows.
///
/// An operand passes through every level of precedence, and mostly meets no operator. That way is
/// kept free of moves, and the other out of line, which also keeps the stack frames small.
#[inline(always)]
fn then_if<'s, O, T>(
    operand: Production<'s, T>,
    operator: &impl Fn(Input<'s>) -> Parsed<'s, O>,
    continued: impl FnOnce(T, O, Input<'s>) -> Parsed<'s, T>,
    input: Input<'s>,
) -> Parsed<'s, T> {
    #[inline(never)]
    fn go_on<'s, O, T>(
        first: Parsed<'s, T>,
        found: O,
        rest: Input<'s>,
        continued: impl FnOnce(T, O, Input<'s>) -> Parsed<'s, T>,
    ) -> Parsed<'s, T> {
        continued(first?.1, found, rest).map_err(commit)
    }
    let first = operand(input);
    match &first {
        Ok((rest, _)) if let Ok((rest, found)) = operator(*rest) => go_on(first, found, rest, continued),
        _ => first,
    }
}

/// `left ( operator right )?`, for an operator that does not chain. `right` depends on the operator.
#[inline(always)]
pub fn infix<'s, O, T>(
    left: Production<'s, T>,
    operator: impl Fn(Input<'s>) -> Parsed<'s, O>,
    right: impl FnOnce(&O, Input<'s>) -> Parsed<'s, T>,
    build: impl FnOnce(T, O, T) -> T,
    input: Input<'s>,
) -> Parsed<'s, T> {
    let continued = |first, found, input| {
        right(&found, input).map(|(input, second)| (input, build(first, found, second)))
    };
    then_if(left, &operator, continued, input)
}

/// `operand ( operator operand )*`, the fold that stands for a left-recursive rule.
#[inline(always)]
pub fn chain<'s, O, T>(
    operand: Production<'s, T>,
    operator: impl Fn(Input<'s>) -> Parsed<'s, O>,
    build: impl FnOnce(T, Vec<(O, T)>) -> T,
    input: Input<'s>,
) -> Parsed<'s, T> {
    let continued = |first, mut found, mut input| {
        let mut links = Vec::new();
        loop {
            let (rest, next) = operand(input)?;
            links.push((found, next));
            let Ok(more) = operator(rest) else { return Ok((rest, build(first, links))) };
            (input, found) = more;
        }
    };
    then_if(operand, &operator, continued, input)
}

/// `operand ( operator operand )*` with at most `most` operands, as one flat node if there are several.
#[inline(always)]
pub fn junction<'s, K>(
    operand: Production<'s, Node<K>>,
    operator: impl Fn(Input<'s>) -> Parsed<'s, Spanned<()>>,
    most: usize,
    kind: fn(Vec<Node<K>>) -> K,
    input: Input<'s>,
) -> Parsed<'s, Node<K>> {
    let continued = |first: Node<K>, _, mut input| {
        let (start, mut operands) = (first.span, Vec::with_capacity(4));
        operands.push(first);
        loop {
            let (rest, next) = operand(input)?;
            let span = start.to(next.span);
            operands.push(next);
            match (operands.len() < most).then(|| operator(rest)) {
                Some(Ok((after, _))) => input = after,
                _ => return Ok((rest, Node { span, kind: kind(operands) })),
            }
        }
    };
    then_if(operand, &operator, continued, input)
}

/// No bound on the operands of a `junction`.
pub const ANY_NUMBER: usize = usize::MAX;

/// `item ( separator item )*`. Unlike in nom's own lists, a separator commits to another item.
#[inline]
pub fn separated<'s, T>(
    mut item: impl FnMut(Input<'s>) -> Parsed<'s, T>,
    separator: &'static str,
) -> impl FnMut(Input<'s>) -> Parsed<'s, Vec<T>> {
    move |input| {
        let (mut input, first) = item(input)?;
        let mut items = Vec::with_capacity(4);
        items.push(first);
        while let Ok((rest, _)) = symbol(separator)(input) {
            let (rest, next) = item(rest).map_err(commit)?;
            items.push(next);
            input = rest;
        }
        Ok((input, items))
    }
}

/// `open inner close`, one level deeper, with the span of all three. The opening bracket commits.
#[inline]
pub fn bracketed<'s, T>(
    open: impl Fn(Input<'s>) -> Parsed<'s, Spanned<()>>,
    mut inner: impl FnMut(Input<'s>) -> Parsed<'s, T>,
    close: &'static str,
) -> impl FnMut(Input<'s>) -> Parsed<'s, Spanned<T>> {
    move |input| {
        let (input, opening) = open(input)?;
        let (input, value) = nested(opening.span, &mut inner, input)?;
        let (input, closing) = symbol(close)(input).map_err(commit)?;
        Ok((input, Spanned { span: opening.span.to(closing.span), value }))
    }
}

/// What follows the bracket or prefix operator at `opener`, under the nesting limit.
#[inline]
pub fn nested<'s, T>(
    opener: Span,
    mut inner: impl FnMut(Input<'s>) -> Parsed<'s, T>,
    input: Input<'s>,
) -> Parsed<'s, T> {
    let State { namespace, settings, nesting, .. } = input.extra;
    let depth = nesting.get();
    if depth >= settings.nesting {
        return reject(input, namespace.past_limit("the nesting", settings.nesting, "levels", opener));
    }
    nesting.set(depth + 1);
    let parsed = with_stack(|| inner(input)).map_err(commit);
    nesting.set(depth);
    parsed
}

/// A whole expression, for a grammar that has a `limit` of its own on how many may nest.
#[inline]
pub fn nested_expression<'s, T>(
    limit: usize,
    mut inner: impl FnMut(Input<'s>) -> Parsed<'s, T>,
    input: Input<'s>,
) -> Parsed<'s, T> {
    let State { namespace, expressions, .. } = input.extra;
    let depth = expressions.get();
    if depth >= limit {
        let here = Span::at(input.location_offset());
        return reject(input, namespace.past_limit("the depth", limit, "nested expressions", here));
    }
    expressions.set(depth + 1);
    let parsed = inner(input);
    expressions.set(depth);
    parsed
}
