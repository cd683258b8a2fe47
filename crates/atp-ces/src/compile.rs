//! From a tree to a program: prefixes are resolved and literals converted, once.

use std::slice;

use tercet_core::{Budget, Diagnostic, Fields, Limits, Span, Spanned, View, key::Key};
use tercet_syntax::{Source, SyntaxCode};

use crate::{
    Options, Tree,
    ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand},
    vocabulary::{ATP, PARTICIPANT_KEYS, PREFIXES},
};

/// A compiled condition, to evaluate on any number of bookings and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    /// The grammar has no parentheses, so every condition is an `OR` of `AND`s of checks.
    pub(crate) alternatives: Vec<Vec<Check>>,
    pub(crate) reads: Reads,
    pub(crate) limits: Limits,
    pub(crate) source: Source,
    fields: Fields,
}

impl Program {
    /// The parts of a booking that it can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}

/// Which starting points a program needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reads {
    pub(crate) prefixes: [bool; 3],
    pub(crate) participant: bool,
}

/// A comparison under any number of `NOT`s.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub(crate) span: Span,
    pub(crate) steps: usize,
    pub(crate) is_negated: bool,
    pub(crate) field: Path,
    pub(crate) test: Test,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(crate) enum Test {
    Constant(Comparison, Constant),
    Field(Comparison, Path),
    In(Vec<Constant>),
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) span: Span,
    pub(crate) start: Start,
    pub(crate) keys: Vec<Key>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    /// An index into `PREFIXES`.
    Prefix(usize),
    Participant,
    Unknown,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(crate) enum Constant {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
}

impl Constant {
    pub(crate) fn of(literal: &Literal) -> Option<Self> {
        match literal {
            Literal::String(text) | Literal::Enum(text) => Some(Self::Text(text.clone())),
            Literal::Boolean(value) => Some(Self::Bool(*value)),
            Literal::Number(digits) => {
                digits.parse().map(Self::Int).or_else(|_| digits.parse().map(Self::Float)).ok()
            }
        }
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Self::Bool(value) => View::Bool(*value),
            Self::Int(value) => View::Int(*value),
            Self::Float(value) => View::Float(*value),
            Self::Text(text) => View::Text(text),
        }
    }
}

impl Tree {
    /// Compiles the condition. It fails only for a stored tree that has been tampered with.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// Compiles the condition, to be evaluated under the limits of `options`.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        Ok(Program { source: self.origin.source.clone(), ..compile(self.root(), &options.into())? })
    }
}

pub(crate) fn compile(root: &Expr, options: &Options) -> Result<Program, Diagnostic> {
    let mut compiler = Compiler::default();
    let mut alternatives = Vec::new();
    for alternative in if let ExprKind::Or(operands) = &root.kind { operands } else { slice::from_ref(root) }
    {
        let terms = if let ExprKind::And(operands) = &alternative.kind {
            operands
        } else {
            slice::from_ref(alternative)
        };
        alternatives.push(terms.iter().map(|term| compiler.check(term)).collect::<Result<_, _>>()?);
    }
    let Compiler { reads, fields, .. } = compiler;
    Ok(Program { alternatives, reads, limits: options.limits, source: Source::default(), fields })
}

#[derive(Default)]
struct Compiler {
    size: usize,
    reads: Reads,
    fields: Fields,
}

impl Compiler {
    fn check(&mut self, mut expr: &Expr) -> Result<Check, Diagnostic> {
        let mut is_negated = false;
        while let ExprKind::Not(operand) = &expr.kind {
            (expr, is_negated) = (operand, !is_negated);
        }
        let (field, test) = match &expr.kind {
            ExprKind::Compare { field, operator, operand: Operand::Literal(literal) } => {
                (field, Test::Constant(operator.value, self.constant(literal)?))
            }
            ExprKind::Compare { field, operator, operand: Operand::Field(other) } => {
                (field, Test::Field(operator.value, self.path(other)))
            }
            ExprKind::In { field, items } => {
                (field, Test::In(items.iter().map(|item| self.constant(item)).collect::<Result<_, _>>()?))
            }
            _ => return Err(invalid_tree(expr.span)),
        };
        let field = self.path(field);
        Ok(Check { span: expr.span, steps: std::mem::take(&mut self.size), is_negated, field, test })
    }

    fn constant(&mut self, literal: &Spanned<Literal>) -> Result<Constant, Diagnostic> {
        let constant = Constant::of(&literal.value).ok_or_else(|| invalid_tree(literal.span))?;
        self.size += 1 + constant.view().as_str().map_or(0, str::len) / Budget::BYTES_PER_STEP;
        Ok(constant)
    }

    fn path(&mut self, field: &FieldRef) -> Path {
        let names = field.names();
        self.size += names.len() / 2;
        let prefix = PREFIXES.iter().position(|prefix| names.first() == Some(prefix));
        let (start, keys) = match (names.as_slice(), prefix) {
            (["collection", "participant", keys @ ..], _) => {
                self.reads.participant = true;
                for holder in PARTICIPANT_KEYS {
                    self.fields.read(["collection", holder].iter().chain(keys).copied());
                }
                (Start::Participant, keys)
            }
            ([_, keys @ ..], Some(prefix)) => {
                self.reads.prefixes.iter_mut().enumerate().for_each(|(index, read)| *read |= index == prefix);
                self.fields.read(names.iter().copied());
                (Start::Prefix(prefix), keys)
            }
            _ => (Start::Unknown, [].as_slice()),
        };
        Path { span: field.span, start, keys: keys.iter().map(|key| Key::new(key)).collect() }
    }
}

fn invalid_tree(span: Span) -> Diagnostic {
    ATP.error(SyntaxCode::InvalidTree, "no text parses to this tree").with_label(span, "here")
}
