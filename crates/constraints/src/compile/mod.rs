//! From a resolved tree to a program: keys are prepared and steps counted, once.

mod program;

use std::sync::Arc;

use tercet_core::{Budget, Diagnostic, Fields, Limits, key::Key, stack::with_stack};
use tercet_rulefile::types::Type;
use tercet_syntax::{Source, text::joined};

pub use program::Program;
pub(crate) use program::{Call, Every, Hop, Op, OpKind, Path};

use crate::{
    Options, Tree,
    ast::Comparison,
    resolve::{self, Term, TermKind, resolve},
    vocabulary::PREVIOUS,
};

impl Tree {
    /// Checks the names and the argument counts of functions, and compiles the expression.
    ///
    /// It has the functions and the limits that the tree was parsed with.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// The same, with the functions and limits of `options` instead.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        let (options, source) = (options.into(), &self.origin.source);
        let (root, errors) = resolve(self.root(), &options);
        match errors.into_iter().next() {
            Some(error) => Err(source.attach(error)),
            None => Ok(Program { source: source.clone(), ..compile(&root, options.limits) }),
        }
    }
}

pub(crate) fn compile(root: &Term<'_>, limits: Limits) -> Program {
    let mut compiler = Compiler::default();
    let root = Arc::new(compiler.op(root));
    Program { root, limits, source: Source::default(), fields: compiler.fields }
}

#[derive(Default)]
struct Compiler {
    size: usize,
    fields: Fields,
}

impl Compiler {
    fn op(&mut self, term: &Term<'_>) -> Op {
        let before = self.size;
        let kind = with_stack(|| self.kind(term));
        self.size += 1;
        Op { span: term.span(), steps: self.size - before, kind }
    }

    fn all(&mut self, terms: &[Term<'_>]) -> Vec<Op> {
        terms.iter().map(|term| self.op(term)).collect()
    }

    /// Compiles what may be skipped or repeated, and so pays for itself.
    fn apart<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let size = self.size;
        let compiled = compile(self);
        self.size = size;
        compiled
    }

    fn kind(&mut self, term: &Term<'_>) -> OpKind {
        match &term.kind {
            TermKind::Constant(value) => {
                self.size += value.view().as_str().map_or(0, str::len) / Budget::BYTES_PER_STEP;
                OpKind::Constant(value.clone())
            }
            TermKind::Path(path) => OpKind::Path(self.path(path, true)),
            TermKind::Length(path) => OpKind::Length(self.path(path, false)),
            TermKind::Every(path, body) => OpKind::Every(Box::new(Every {
                items: self.path(path, false),
                items_span: path.written.subject_span(),
                name: format!("{}{}", path.written.head, joined(&path.written.segments, "")),
                body: self.apart(|this| this.op(body)),
            })),
            TermKind::Record => {
                self.fields = Fields::everything();
                OpKind::Record
            }
            TermKind::Implies(operands) => OpKind::Implies(self.apart(|this| this.all(operands))),
            TermKind::Or(operands) => {
                OpKind::Junction { stop_at: true, operands: self.apart(|this| this.all(operands)) }
            }
            TermKind::And(operands) => {
                OpKind::Junction { stop_at: false, operands: self.apart(|this| this.all(operands)) }
            }
            TermKind::Not(operand) => OpKind::Not(Box::new(self.op(operand))),
            TermKind::Compare(operator, pair) => self.compare(operator.value, pair),
            TermKind::Array(items) => OpKind::Array(self.all(items)),
            TermKind::Call(function, native, arguments) => OpKind::Call(Box::new(Call {
                times: (0..arguments.len())
                    .filter(|&index| function.signature.takes(index) == Type::TIME)
                    .collect(),
                native: (*native).clone(),
                arguments: self.all(arguments),
                spans: arguments.iter().map(Term::span).collect(),
            })),
            TermKind::Temporal(temporal, path) => {
                self.fields.read([PREVIOUS]);
                OpKind::Temporal(*temporal, Box::new(self.op(path)))
            }
            // It has been reported, and is never run.
            TermKind::Invalid(_) => OpKind::Array(Vec::new()),
        }
    }

    fn compare(&mut self, operator: Comparison, pair: &[Term<'_>; 2]) -> OpKind {
        let operands = Box::new(pair.each_ref().map(|term| self.op(term)));
        let is_data =
            |operand: &Op| matches!(operand.kind, OpKind::Constant(_) | OpKind::Path(_) | OpKind::Length(_));
        if operands.iter().all(is_data) {
            OpKind::CompareData(operator, operands)
        } else {
            OpKind::Compare(operator, operands)
        }
    }

    /// `is_read` is false for a value that is only measured or gone through.
    fn path(&mut self, path: &resolve::Path<'_>, is_read: bool) -> Path {
        self.size += path.written.segments.len();
        if is_read || path.is_cut_short() {
            self.fields.read(path.keys());
        } else {
            self.fields.visit(path.keys());
        }
        let segments = path.written.segments.iter().map(|segment| Hop::from(&segment.value)).collect();
        Path { head: Key::new(&path.written.head.value), variable: path.variable, segments }
    }
}
