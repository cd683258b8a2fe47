//! What the evaluator runs.

use std::sync::Arc;

use tercet_core::{Fields, Limits, Span, key::Key};
use tercet_rulefile::scalar::Scalar;
use tercet_syntax::Source;

use crate::{
    ast::{Comparison, Segment},
    functions::{Native, Temporal},
};

/// A compiled expression, to evaluate on any number of records and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) root: Arc<Op>,
    pub(crate) limits: Limits,
    pub(crate) source: Source,
    pub(crate) fields: Fields,
}

impl Program {
    /// The parts of a record that it can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}

#[derive(Debug)]
pub(crate) struct Op {
    pub(crate) span: Span,
    /// The steps that it takes for certain. Parts that may be skipped or repeated are paid for as they run.
    pub(crate) steps: usize,
    pub(crate) kind: OpKind,
}

// A plain tag is quicker to dispatch on than one packed into a field's spare values.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum OpKind {
    Constant(Scalar),
    Path(Path),
    Length(Path),
    Every(Box<Every>),
    Record,
    /// `||` stops at the first true operand, and `&&` at the first false one.
    Junction {
        stop_at: bool,
        operands: Vec<Op>,
    },
    Implies(Vec<Op>),
    Not(Box<Op>),
    Compare(Comparison, Box<[Op; 2]>),
    /// A comparison of paths and literals, which is most of them, and needs no `Value`.
    CompareData(Comparison, Box<[Op; 2]>),
    Array(Vec<Op>),
    Call(Box<Call>),
    Temporal(Temporal, Box<Op>),
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) head: Key,
    /// How many `every`s out its head is bound, from 0, if it is a variable.
    pub(crate) variable: Option<u32>,
    pub(crate) segments: Box<[Hop]>,
}

#[derive(Clone, Debug)]
pub(crate) enum Hop {
    Key(Key),
    Index(usize),
}

impl From<&Segment> for Hop {
    fn from(segment: &Segment) -> Self {
        match segment {
            Segment::Key(key) => Self::Key(Key::new(key)),
            Segment::Index(index) => Self::Index(usize::try_from(*index).unwrap_or(usize::MAX)),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Every {
    pub(crate) items: Path,
    pub(crate) items_span: Span,
    /// The path as it is written, for naming an item in a trace.
    pub(crate) name: String,
    pub(crate) body: Op,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) native: Native,
    pub(crate) arguments: Vec<Op>,
    /// Those of the arguments, for the function's errors.
    pub(crate) spans: Vec<Span>,
    /// The indexes of those that must be times.
    pub(crate) times: Vec<usize>,
}
