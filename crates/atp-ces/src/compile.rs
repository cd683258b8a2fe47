//! From a resolved tree to a program: keys are prepared and steps counted, once.

use tercet_core::{Budget, Diagnostic, Fields, Limits, Span, key::Key};
use tercet_rulefile::scalar::Scalar;
use tercet_syntax::Source;

use crate::{
    Options, Tree,
    ast::Comparison,
    resolve::{self, Constant, Field, Start, Term, resolve},
    vocabulary::{COLLECTION, PARTICIPANT_KEYS},
};

/// A compiled condition, to evaluate on any number of bookings and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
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
    Constant(Comparison, Scalar),
    Field(Comparison, Path),
    In(Vec<Scalar>),
}

#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) span: Span,
    pub(crate) start: Start,
    pub(crate) keys: Vec<Key>,
}

impl Tree {
    /// Compiles the condition. It fails only for a stored tree that has been tampered with.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// Compiles the condition, to be evaluated under the limits of `options`.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        let condition = resolve(self.root())?;
        Ok(Program { source: self.origin.source.clone(), ..compile(&condition, options.into().limits) })
    }
}

pub(crate) fn compile(condition: &[Vec<Term<'_>>], limits: Limits) -> Program {
    let mut compiler = Compiler::default();
    let alternatives =
        condition.iter().map(|terms| terms.iter().map(|term| compiler.check(term)).collect()).collect();
    Program {
        alternatives,
        reads: compiler.reads,
        limits,
        source: Source::default(),
        fields: compiler.fields,
    }
}

#[derive(Default)]
struct Compiler {
    size: usize,
    reads: Reads,
    fields: Fields,
}

impl Compiler {
    fn check(&mut self, term: &Term<'_>) -> Check {
        let test = match &term.test {
            resolve::Test::Constant(operator, constant) => {
                Test::Constant(operator.value, self.constant(constant))
            }
            resolve::Test::Field(operator, other) => Test::Field(operator.value, self.path(other)),
            resolve::Test::In(items) => Test::In(items.iter().map(|item| self.constant(item)).collect()),
        };
        let field = self.path(&term.field);
        Check {
            span: term.comparison,
            steps: std::mem::take(&mut self.size),
            is_negated: term.is_negated,
            field,
            test,
        }
    }

    fn constant(&mut self, constant: &Constant<'_>) -> Scalar {
        self.size += 1 + constant.value.view().as_str().map_or(0, str::len) / Budget::BYTES_PER_STEP;
        constant.value.clone()
    }

    fn path(&mut self, field: &Field<'_>) -> Path {
        self.size += field.written.segments.len() / 2;
        let keys = field.keys.iter().map(|key| key.value.as_str());
        match field.start {
            Start::Participant => {
                self.reads.participant = true;
                for holder in PARTICIPANT_KEYS {
                    self.fields.read([COLLECTION, holder].into_iter().chain(keys.clone()));
                }
            }
            Start::Prefix(index) => {
                if let Some(is_read) = self.reads.prefixes.get_mut(index) {
                    *is_read = true;
                }
                self.fields.read(field.written.names());
            }
            Start::Unknown => {}
        }
        Path { span: field.written.span, start: field.start, keys: keys.map(Key::new).collect() }
    }
}
