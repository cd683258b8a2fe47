//! From a tree to a program: variables get slots, functions are looked up, and literals converted, once.

use std::sync::Arc;

use tercet_core::{Diagnostic, Fields, Limits, Span, View, key::Key};
use tercet_rulefile::signature::unknown_function;
use tercet_syntax::{
    Source, SyntaxCode,
    text::{joined, quoted},
};

use crate::{
    Options, Tree,
    ast::{self, Binary, Call, Comparison, Expr, ExprKind, Literal, Segment, Tail},
    codes::Code,
    functions::{self, Body, Native, Temporal},
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

/// A compiled expression, to evaluate on any number of records and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) root: Arc<Op>,
    pub(crate) limits: Limits,
    pub(crate) source: Source,
    fields: Fields,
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
    Constant(Constant),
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
    Call(Native, Vec<Op>),
    Temporal(Temporal, Box<Op>),
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(crate) enum Constant {
    Null,
    Boolean(bool),
    Number(f64),
    String(Box<str>),
}

impl Constant {
    pub(crate) fn of(literal: &Literal) -> Option<Self> {
        Some(match literal {
            Literal::Null => Self::Null,
            Literal::Boolean(value) => Self::Boolean(*value),
            Literal::Number(digits) => Self::Number(digits.parse().ok()?),
            Literal::String(text) => Self::String(text.as_str().into()),
        })
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Self::Null => View::Null,
            Self::Boolean(value) => View::Bool(*value),
            Self::Number(value) => View::Float(*value),
            Self::String(text) => View::Text(text),
        }
    }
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

impl Tree {
    /// Checks the names and the argument counts of functions, and compiles the expression.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// The same, with the functions and limits of `options`.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        let (program, errors) = compile(self.root(), &options.into());
        match errors.into_iter().next() {
            Some(error) => Err(self.origin.source.attach(error)),
            None => Ok(Program { source: self.origin.source.clone(), ..program }),
        }
    }
}

/// The program is of use only if there are no errors.
pub(crate) fn compile(root: &Expr, options: &Options) -> (Program, Vec<Diagnostic>) {
    let mut compiler =
        Compiler { options, size: 0, fields: Fields::default(), variables: Vec::new(), errors: Vec::new() };
    let root = Arc::new(compiler.expr(root));
    (
        Program { root, limits: options.limits, source: Source::default(), fields: compiler.fields },
        compiler.errors,
    )
}

struct Compiler<'c> {
    options: &'c Options,
    size: usize,
    fields: Fields,
    /// The variables in scope, each with the keys that lead to its array.
    variables: Vec<(&'c str, Vec<&'c str>)>,
    errors: Vec<Diagnostic>,
}

impl<'c> Compiler<'c> {
    fn expr(&mut self, expr: &'c Expr) -> Op {
        let before = self.size;
        let kind = match &expr.kind {
            ExprKind::Implies(operands) => OpKind::Implies(self.apart(operands)),
            ExprKind::Or(operands) => OpKind::Junction { stop_at: true, operands: self.apart(operands) },
            ExprKind::And(operands) => OpKind::Junction { stop_at: false, operands: self.apart(operands) },
            ExprKind::Compare(binary) => self.compare(binary),
            ExprKind::Not(operand) => OpKind::Not(Box::new(self.expr(operand))),
            ExprKind::Group(inner) => return self.expr(inner),
            ExprKind::Array(items) => OpKind::Array(self.all(items)),
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Call(call) => self.call(call, expr.span),
            ExprKind::Path(path) => self.path(path),
            ExprKind::Record => {
                self.fields.read([]);
                OpKind::Record
            }
        };
        self.size += 1;
        Op { span: expr.span, steps: self.size - before, kind }
    }

    fn all(&mut self, exprs: &'c [Expr]) -> Vec<Op> {
        let mut ops = Vec::with_capacity(exprs.len());
        for expr in exprs {
            ops.push(self.expr(expr));
        }
        ops
    }

    /// Operands that pay for themselves.
    fn apart(&mut self, exprs: &'c [Expr]) -> Vec<Op> {
        let size = self.size;
        let ops = self.all(exprs);
        self.size = size;
        ops
    }

    fn compare(&mut self, binary: &'c Binary) -> OpKind {
        let operands = Box::new([self.expr(&binary.left), self.expr(&binary.right)]);
        let is_data = operands
            .iter()
            .all(|operand| matches!(operand.kind, OpKind::Constant(_) | OpKind::Path(_) | OpKind::Length(_)));
        if is_data {
            OpKind::CompareData(binary.operator.value, operands)
        } else {
            OpKind::Compare(binary.operator.value, operands)
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> OpKind {
        if let Literal::String(text) = literal {
            self.size += text.len() / tercet_core::Budget::BYTES_PER_STEP;
        }
        OpKind::Constant(Constant::of(literal).unwrap_or_else(|| {
            self.errors.push(
                CONSTRAINTS.error(SyntaxCode::InvalidTree, "this is not a number").with_label(span, "here"),
            );
            Constant::Null
        }))
    }

    fn path(&mut self, path: &'c ast::Path) -> OpKind {
        // Deeper keys would add nothing to `fields`.
        const TRACKED: usize = 16;
        self.size += path.segments.len();
        let head = path.head.value.as_str();
        let bound = (0..).zip(self.variables.iter().rev()).find(|(_, (name, _))| *name == head);
        let own_keys = path.segments.iter().filter_map(|segment| match &segment.value {
            Segment::Key(key) => Some(key.as_str()),
            Segment::Index(_) => None,
        });
        let start = bound.map_or_else(|| vec![head], |(_, (_, keys))| keys.clone());
        let keys: Vec<&str> = start.into_iter().chain(own_keys).take(TRACKED).collect();
        let segments = path.segments.iter().map(|segment| Hop::from(&segment.value)).collect();
        let compiled = Path { head: Key::new(head), variable: bound.map(|(distance, _)| distance), segments };

        let Some(tail) = &path.tail else {
            self.fields.read(keys);
            return OpKind::Path(compiled);
        };
        self.fields.visit(keys.iter().copied());
        let Tail::Every { variable, body } = &tail.value else { return OpKind::Length(compiled) };
        self.variables.push((&variable.value, keys));
        let size = self.size;
        let body = self.expr(body);
        self.size = size;
        self.variables.pop();
        let name = format!("{head}{}", joined(&path.segments, ""));
        OpKind::Every(Box::new(Every { items: compiled, items_span: path.subject_span(), name, body }))
    }

    fn call(&mut self, call: &'c Call, span: Span) -> OpKind {
        let body = self.resolve(call, span).map_err(|error| self.errors.push(error));
        let mut arguments = self.all(&call.arguments);
        match body {
            Ok(Body::Native(native)) => OpKind::Call(native, arguments),
            Ok(Body::Temporal(temporal)) if let Some(path) = arguments.pop() => {
                self.fields.read([PREVIOUS]);
                OpKind::Temporal(temporal, Box::new(path))
            }
            _ => OpKind::Constant(Constant::Null),
        }
    }

    fn resolve(&self, call: &Call, span: Span) -> Result<Body, Diagnostic> {
        let name = &call.name;
        let known = self.options.functions.iter().chain(functions::built_in());
        let Some(function) = known.clone().find(|function| function.signature.name == name.value) else {
            let error =
                unknown_function(CONSTRAINTS, name, known.map(|function| function.signature.name.as_str()));
            return Err(match name.value.eq_ignore_ascii_case("not") {
                true => {
                    error.with_help("negation is the operator `!`").with_replacement(name.span, "!", false)
                }
                false => error,
            });
        };
        function.signature.check_arity(CONSTRAINTS, call.arguments.len(), span)?;
        if self.options.is_version_1 && matches!(function.body, Body::Temporal(_)) {
            return Err(CONSTRAINTS
                .error(
                    Code::NeedsVersion,
                    format!(
                        "{} needs expression version 2.0, and the file declares version 1",
                        quoted(&name.value)
                    ),
                )
                .with_label(name.span, "a temporal function")
                .with_help("set `\"expression_version\": \"2.0\"`"));
        }
        Ok(function.body.clone())
    }
}
