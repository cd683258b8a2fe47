//! What the evaluator runs.

use std::sync::Arc;

use tercet_core::{Fields, Limits, Span};
use tercet_syntax::Source;

use crate::{
    Value,
    ast::{Arithmetic, Comparison},
    functions::{Native, Pattern},
    resolve::Variable,
    semantics::Lookup,
};

/// A compiled expression, to evaluate on any number of listings and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) root: Arc<Op>,
    /// The number of nodes. There are no loops, so none is visited twice.
    pub(crate) size: usize,
    pub(crate) limits: Limits,
    pub(crate) source: Source,
    pub(crate) fields: Fields,
    pub(crate) reads_previous: bool,
    pub(crate) is_crmls: bool,
}

impl Program {
    /// The parts of a listing that it can read: all of it, if it reads `.ENTRY.` or `.OLDVALUE.`.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}

#[derive(Debug)]
pub(crate) struct Op {
    pub(crate) span: Span,
    /// Its number among the clauses that a rule set's rules share.
    pub(crate) clause: u32,
    pub(crate) kind: OpKind,
}

impl Op {
    pub(crate) const UNSHARED: u32 = u32::MAX;
}

// A plain tag is quicker to dispatch on than one packed into a constant's spare values.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum OpKind {
    Constant(Value<'static>),
    Field(Field),
    Last(Field),
    /// The custom field that a rule is about, now or before.
    OwnCustom {
        field: Box<Field>,
        is_previous: bool,
    },
    Variable(Variable),
    /// `.OR.` stops at the first true operand, and `.AND.` at the first false one.
    Junction {
        stop_at: bool,
        operands: Vec<Op>,
    },
    Not(Box<Op>),
    Compare(Comparison, Box<[Op; 2]>),
    Member(Lookup, Box<[Op; 2]>),
    Arithmetic(Box<Op>, Vec<(Arithmetic, Op)>),
    List(Vec<Op>),
    Call(Box<Call>),
    If(Box<[Op; 3]>),
    Match(Box<Op>, Pattern),
    Custom(Box<[Op; 2]>),
    Picklist {
        field: Box<Field>,
        related: Option<Box<Field>>,
        narrowed: bool,
    },
    Type(Box<Op>),
}

impl OpKind {
    /// Whether its value is a boolean by nature.
    #[inline]
    pub(crate) fn is_condition(&self) -> bool {
        matches!(self, Self::Junction { .. } | Self::Not(_) | Self::Compare(..) | Self::Member(..))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) group: Option<Box<str>>,
    pub(crate) name: Box<str>,
    /// Where a rule set keeps what it knows of the field.
    pub(crate) slot: usize,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) native: Native,
    pub(crate) arguments: Vec<Op>,
    /// Those of the arguments, for the function's errors.
    pub(crate) spans: Vec<Span>,
}
