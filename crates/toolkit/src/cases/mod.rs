//! Test cases, in Tercet's own JSON Lines and in the format of the RCP-19 compliance suite.

mod coverage;
mod read;
mod rules;

use std::{borrow::Cow, fmt};

pub use coverage::{Coverage, Gap};
pub use read::{read, read_all};
pub use rules::{Judgement, Loading, Mismatch, RuleCase};
use serde::Serialize;
use serde_json::{Value, value::RawValue};
use tercet_core::{Diagnostic, Fields, Limits, Span};
use tercet_rulefile::{
    codes::RuleCode,
    document::{DataFile, FILE},
    equality::same_json,
    lint::{duplicate_keys, unknown_keys},
};

use crate::{Answer, Context, Dialect, Expression, Reader, Settings};

/// The version that results for ATP cases must state.
pub const ATP_VERSION: &str = atp_ces::VERSION;

/// An expression with its data, and what is expected of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Case<'t> {
    /// What reports call it.
    pub name: Option<String>,
    /// The language of the expression.
    pub dialect: Dialect,
    /// The expression.
    pub expr: String,
    /// What is expected, if anything.
    pub expectation: Option<Expectation>,
    profile: Option<&'static str>,
    data: Option<&'t RawValue>,
    context: Option<Cow<'t, str>>,
    /// Its line, if it is in Tercet's own format.
    line: Option<&'t str>,
}

/// What a case expects.
#[derive(Debug)]
#[non_exhaustive]
pub enum Expectation {
    /// This value, with numbers compared by value.
    Value(Value),
    /// An error in any phase, or none.
    Error(bool),
    /// A parse error that starts at this byte.
    ErrorAt(usize),
    /// That it parses, or does not.
    Parses(bool),
}

/// How far an expression got before it failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    /// It does not parse.
    Parse,
    /// It calls a function wrongly.
    Compile,
    /// It fails on this data.
    Evaluate,
}

/// An error, and the phase in which it came.
#[derive(Debug)]
pub struct Failure(pub Phase, pub Diagnostic);

const KEYS: &[&str] =
    &["name", "dialect", "profile", "expr", "data", "context", "expected", "error", "error_at", "parses"];

/// A case of either kind.
#[derive(Debug)]
pub enum Entry<'t> {
    /// It has `expr`.
    Expression(Case<'t>),
    /// It has `rules`.
    Rules(Box<RuleCase<'t>>),
}

impl<'t> Case<'t> {
    /// The keys of the case and of its context that are ignored, as unknown or repeated.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let Some(line) = self.line else { return Vec::new() };
        let root = DataFile::from_json(line, &Limits::default()).root;
        let context = self.context.as_deref().and_then(|json| Context::from_json(self.dialect, json).ok());
        let mut in_context = context.map(|context| context.warnings()).unwrap_or_default();
        in_context.retain(|warning| !warning.is(RuleCode::DuplicateKey));
        [unknown_keys(FILE, &root, KEYS, "a case"), duplicate_keys(FILE, &root), in_context].concat()
    }

    /// The expression's value or error. The outer error is for data or a context that cannot be read.
    pub fn answer(&self, explain: bool) -> Result<Result<Answer, Failure>, Diagnostic> {
        let unplaced = |error: Diagnostic| error.moved(|_| Span::EMPTY);
        let settings = Settings { profile: self.profile.map(str::to_owned), ..Settings::new() };
        let expression = match Expression::parse(self.dialect, &self.expr, &settings) {
            Ok(expression) => expression,
            Err(error) => return Ok(Err(Failure(Phase::Parse, error))),
        };
        let context = self
            .context
            .as_deref()
            .map(|json| Context::from_json(self.dialect, json))
            .transpose()
            .map_err(unplaced)?;
        let reader = Reader::new(&Fields::everything());
        let record = reader.read(self.data.map_or("{}", RawValue::get)).map_err(unplaced)?;
        let context = context.unwrap_or_else(|| Context::new(self.dialect));
        let program = match expression.compile() {
            Ok(program) => program,
            Err(error) => return Ok(Err(Failure(Phase::Compile, error))),
        };
        let answer =
            if explain { program.explain(&record, &context) } else { program.evaluate(&record, &context) };
        Ok(answer.map_err(|error| Failure(Phase::Evaluate, error)))
    }
}

impl Expectation {
    /// Whether a case with this answer passes.
    pub fn is_met_by(&self, outcome: &Result<Answer, Failure>) -> bool {
        let parse_error = outcome.as_ref().err().filter(|Failure(phase, _)| *phase == Phase::Parse);
        match self {
            Self::Value(expected) => outcome.as_ref().is_ok_and(|answer| same_json(expected, &answer.value)),
            Self::Error(expected) => outcome.is_err() == *expected,
            Self::ErrorAt(offset) => {
                parse_error.is_some_and(|Failure(_, error)| error.span().start() == *offset)
            }
            Self::Parses(expected) => parse_error.is_none() == *expected,
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Error(expected) => f.write_str(if *expected { "an error" } else { "a value" }),
            Self::ErrorAt(offset) => write!(f, "a parse error at byte {offset}"),
            Self::Parses(expected) => f.write_str(if *expected { "that it parses" } else { "a parse error" }),
        }
    }
}
