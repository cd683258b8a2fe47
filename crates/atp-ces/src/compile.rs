//! From a tree to a program: prefixes are resolved and literals converted, once.

use tercet_core::{Diagnostic, Fields, Limits, Span, View, text::quoted};

use crate::{
    ATP, Options, Tree,
    ast::{Comparison, Expr, ExprKind, FieldRef, Literal, Operand},
};

/// The parts of a booking that a field can start with.
pub(crate) const PREFIXES: [&str; 3] = ["collection", "configuration", "capability"];

/// The keys of `collection` that hold participants, in order of preference.
pub(crate) const PARTICIPANT_KEYS: [&str; 2] = ["participant", "participants"];

/// A compiled condition, to evaluate on any number of bookings and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) root: Op,
    pub(crate) span: Span,
    pub(crate) reads: Reads,
    pub(crate) limits: Limits,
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

#[derive(Clone, Debug)]
pub(crate) enum Op {
    /// `OR` stops at the first true operand, and `AND` at the first false one.
    Junction {
        stop_at: bool,
        operands: Vec<Op>,
    },
    Not(Box<Op>),
    Test {
        span: Span,
        field: Path,
        test: Test,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    Constant(Comparison, Constant),
    Field(Comparison, Path),
    In(Vec<Constant>),
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) span: Span,
    pub(crate) start: Start,
    pub(crate) keys: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    /// An index into `PREFIXES`.
    Prefix(usize),
    Participant,
    Unknown,
}

#[derive(Clone, Debug)]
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

    #[inline]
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
        self.compile_with(Options::new())
    }

    /// Compiles the condition, to be evaluated under the limits of `options`.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        compile(self.root(), &options.into())
    }
}

pub(crate) fn compile(root: &Expr, options: &Options) -> Result<Program, Diagnostic> {
    let mut compiler = Compiler::default();
    let op = compiler.expr(root)?;
    Ok(Program {
        root: op,
        span: root.span,
        reads: compiler.reads,
        limits: options.limits,
        fields: compiler.fields,
    })
}

#[derive(Default)]
struct Compiler {
    reads: Reads,
    fields: Fields,
}

impl Compiler {
    fn expr(&mut self, expr: &Expr) -> Result<Op, Diagnostic> {
        match &expr.kind {
            ExprKind::Or(operands) => self.junction(true, operands),
            ExprKind::And(operands) => self.junction(false, operands),
            ExprKind::Not(operand) => Ok(Op::Not(Box::new(self.expr(operand)?))),
            ExprKind::Compare { field, operator, operand } => {
                self.compare(expr.span, field, operator.value, operand)
            }
            ExprKind::In { field, items } => {
                let items =
                    items.iter().map(|item| constant(&item.value, item.span)).collect::<Result<_, _>>();
                items.map(|items| self.test(expr.span, field, Test::In(items)))
            }
        }
    }

    fn junction(&mut self, stop_at: bool, operands: &[Expr]) -> Result<Op, Diagnostic> {
        let mut compiled = Vec::with_capacity(operands.len());
        for operand in operands {
            compiled.push(self.expr(operand)?);
        }
        Ok(Op::Junction { stop_at, operands: compiled })
    }

    fn compare(
        &mut self,
        span: Span,
        field: &FieldRef,
        op: Comparison,
        operand: &Operand,
    ) -> Result<Op, Diagnostic> {
        let test = match operand {
            Operand::Literal(literal) => Test::Constant(op, constant(&literal.value, literal.span)?),
            Operand::Field(other) => Test::Field(op, self.path(other)),
        };
        Ok(self.test(span, field, test))
    }

    fn test(&mut self, span: Span, field: &FieldRef, test: Test) -> Op {
        Op::Test { span, field: self.path(field), test }
    }

    fn path(&mut self, field: &FieldRef) -> Path {
        let names = field.names();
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
        Path { span: field.span, start, keys: keys.iter().map(|&key| key.to_owned()).collect() }
    }
}

fn constant(literal: &Literal, span: Span) -> Result<Constant, Diagnostic> {
    Constant::of(literal).ok_or_else(|| {
        ATP.error("invalid_tree", format!("{} is not a number", quoted(&literal.to_string())))
            .with_label(span, "here")
    })
}
