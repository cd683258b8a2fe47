//! What parsers read, and the state that they share.
//!
//! A parser fails with a zero-sized error. What was expected, and where, goes to the state, so that an
//! expectation survives the `many0` or the `opt` that swallows its error.

use std::cell::{Cell, RefCell};

use nom::{Err, Finish, IResult, Input as _, Parser, error::ParseError};
use nom_locate::LocatedSpan;
use tercet_core::{Diagnostic, Namespace};

use crate::{
    Expected,
    scan::{trivia, whitespace},
    text::Slice,
};

/// Text that remains to be parsed. It always starts at a token.
pub type Input<'s> = LocatedSpan<&'s str, &'s State>;

/// The result of a production.
pub type Parsed<'s, T> = IResult<Input<'s>, T, Stop>;

/// Any nom parser of this input that gives a `T`.
pub trait Parse<'s, T>: Parser<Input<'s>, Output = T, Error = Stop> {}

impl<'s, T, P: Parser<Input<'s>, Output = T, Error = Stop>> Parse<'s, T> for P {}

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

/// What a dialect, a profile and the limits change in a parser.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) namespace: Namespace,
    pub(crate) extended: bool,
    pub(crate) comment: fn(&str) -> Option<usize>,
    pub(crate) nesting: usize,
}

/// What one run of a parser shares.
pub struct State {
    pub(crate) settings: Settings,
    pub(crate) nesting: Cell<usize>,
    pub(crate) recursion: Cell<usize>,
    /// Only the second run over text that failed to parse keeps a record, so valid text pays nothing.
    pub(crate) record: Option<RefCell<Furthest>>,
}

/// The furthest point that a parser reached.
#[derive(Default)]
pub(crate) struct Furthest {
    pub(crate) offset: usize,
    pub(crate) expected: Vec<Expected>,
    /// An offset at which whatever is expected goes by one name.
    pub(crate) renamed: Option<(usize, Expected)>,
    /// An error that a production found by itself.
    pub(crate) rejection: Option<Diagnostic>,
}

impl State {
    #[inline]
    pub(crate) fn new(settings: Settings, recording: bool) -> Self {
        let record = recording.then(RefCell::default);
        Self { settings, nesting: Cell::new(0), recursion: Cell::new(0), record }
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
    pub(crate) fn blanks(&self, text: &str) -> usize {
        if self.settings.extended { trivia(text, self.settings.comment) } else { whitespace(text) }
    }
}

#[cold]
#[inline(never)]
fn expect(record: &RefCell<Furthest>, offset: usize, own: Expected) {
    let mut furthest = record.borrow_mut();
    let expected = furthest.renamed.filter(|&(at, _)| at == offset).map_or(own, |(_, name)| name);
    if offset > furthest.offset {
        furthest.offset = offset;
        furthest.expected.clear();
    }
    if offset == furthest.offset && !furthest.expected.contains(&expected) {
        furthest.expected.push(expected);
    }
}

/// While it lives, whatever is expected at one offset goes by one name. The outermost name wins.
pub(crate) struct Renamed<'s>(Option<&'s RefCell<Furthest>>, Option<(usize, Expected)>);

impl<'s> Renamed<'s> {
    #[inline(always)]
    pub(crate) fn new(name: Expected, input: &Input<'s>) -> Self {
        let Some(record) = &input.extra.record else { return Self(None, None) };
        let (offset, outer) = (input.location_offset(), record.borrow().renamed);
        if outer.is_none_or(|(at, _)| at != offset) {
            record.borrow_mut().renamed = Some((offset, name));
        }
        Self(Some(record), outer)
    }
}

impl Drop for Renamed<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(record) = self.0 {
            record.borrow_mut().renamed = self.1;
        }
    }
}

/// Moves past a token of this length, and the blanks after it.
#[inline(never)]
pub(crate) fn advance<'s>(input: &Input<'s>, length: usize) -> Input<'s> {
    input.take_from(length + input.extra.blanks(input.fragment().slice(length..)))
}

/// Fails, having expected something else here.
#[inline(always)]
pub(crate) fn mismatch<T>(expected: Expected, input: Input<'_>) -> Parsed<'_, T> {
    if let Some(record) = &input.extra.record {
        expect(record, input.location_offset(), expected);
    }
    Err(Err::Error(Stop))
}

/// Ends the parse with an error that needs no list of expectations.
#[cold]
pub(crate) fn reject<T>(input: Input<'_>, error: Diagnostic) -> Parsed<'_, T> {
    if let Some(record) = &input.extra.record {
        record.borrow_mut().rejection = Some(error);
    }
    Err(Err::Failure(Stop))
}
