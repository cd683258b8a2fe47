//! Test cases: Tercet's own JSON Lines, and the format of the RCP-19 compliance suite.

mod coverage;
mod rules;

use std::{borrow::Cow, collections::BTreeMap, fmt};

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, value::RawValue};
use tercet_core::{Diagnostic, Fields, Limits, Span};
use tercet_rulefile::{
    codes::{FileCode, RuleCode},
    document::{DataFile, FILE, invalid_json},
    equality::same_json,
    lint::{duplicate_keys, unknown_keys},
};
use tercet_syntax::text::clipped;

use crate::{Answer, Context, Dialect, Expression, Reader, Settings, text::Positions};

pub use coverage::{Coverage, Gap};
pub use rules::{Judgement, Loading, Mismatch, RuleCase};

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

/// A case as it is stored. A check of the compliance suite has the same keys, but fewer.
#[derive(Deserialize)]
struct Stored<'t> {
    name: Option<Value>,
    dialect: Option<String>,
    profile: Option<String>,
    expr: String,
    #[serde(borrow)]
    data: Option<&'t RawValue>,
    #[serde(borrow)]
    context: Option<&'t RawValue>,
    #[serde(default, deserialize_with = "even_if_null")]
    expected: Option<Value>,
    error: Option<bool>,
    error_at: Option<usize>,
    parses: Option<bool>,
}

fn even_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

#[derive(Deserialize)]
struct Suite<'t> {
    name: Option<String>,
    #[serde(borrow, default)]
    context: BTreeMap<String, &'t RawValue>,
    #[serde(borrow)]
    checks: Vec<&'t RawValue>,
}

/// A case of either kind.
#[derive(Debug)]
pub enum Entry<'t> {
    /// It has `expr`.
    Expression(Case<'t>),
    /// It has `rules`.
    Rules(Box<RuleCase<'t>>),
}

/// The same as [`read`], with the cases that name a rule file.
pub fn read_all(text: &str) -> Vec<(usize, Result<Entry<'_>, Diagnostic>)> {
    let Some(lines) = lines(text) else {
        return read(text).into_iter().map(|(line, case)| (line, case.map(Entry::Expression))).collect();
    };
    let entry = |line| {
        let keys: BTreeMap<Cow<'_, str>, &RawValue> = serde_json::from_str(line).unwrap_or_default();
        match keys.contains_key("rules") && !keys.contains_key("expr") {
            true => RuleCase::from_line(line).map(|case| Entry::Rules(case.into())),
            false => Case::from_line(line).map(Entry::Expression),
        }
    };
    lines.map(|(number, line)| (number, entry(line))).collect()
}

/// Those that are not blank, with their numbers, unless the file is of the compliance suite.
fn lines(text: &str) -> Option<impl Iterator<Item = (usize, &str)>> {
    (!text.trim_start().starts_with('['))
        .then(|| (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()))
}

fn as_text(name: &Value) -> String {
    name.as_str().map_or_else(|| name.to_string(), str::to_owned)
}

/// The cases of a file in either format that have an expression, each with its line.
pub fn read(text: &str) -> Vec<(usize, Result<Case<'_>, Diagnostic>)> {
    if let Some(lines) = lines(text) {
        return lines.map(|(number, line)| (number, Case::from_line(line))).collect();
    }
    let suites: Vec<Suite<'_>> = match serde_json::from_str(text) {
        Ok(suites) => suites,
        Err(error) => return vec![(error.line(), Err(invalid(text, &error)))],
    };
    let positions = Positions::new(text);
    let line_of = |check: &RawValue| {
        1 + positions.line_of(check.get().as_ptr().addr().saturating_sub(text.as_ptr().addr()))
    };
    suites
        .iter()
        .flat_map(|suite| suite.checks.iter().map(|check| (line_of(check), suite.case(check))))
        .collect()
}

fn invalid(text: &str, error: &serde_json::Error) -> Diagnostic {
    if !error.is_data() {
        // Offsets in an answer are the expression's, so these would mislead.
        return invalid_json(text, error).moved(|_| Span::EMPTY);
    }
    let complaint = error.to_string();
    let cause = complaint.split_once(" at line ").map_or(complaint.as_str(), |(cause, _)| cause);
    FILE.error(FileCode::InvalidCase, format!("invalid case: {}", clipped(cause, 120)))
}

impl<'t> Suite<'t> {
    fn case(&self, check: &'t RawValue) -> Result<Case<'t>, Diagnostic> {
        let stored: Stored<'t> =
            serde_json::from_str(check.get()).map_err(|error| invalid(check.get(), &error))?;
        let renamed = self.context.iter().filter(|(key, _)| *key != "value");
        let context: BTreeMap<&str, _> = renamed
            .map(|(key, value)| (if key == "previousValue" { "previous" } else { key }, value))
            .collect();
        Ok(Case {
            name: self.name.clone(),
            data: self.context.get("value").copied(),
            context: serde_json::to_string(&context).ok().map(Cow::Owned),
            ..stored.into_case(Dialect::Rets, Some("rcp19"))
        })
    }
}

impl<'t> Stored<'t> {
    fn into_case(self, dialect: Dialect, profile: Option<&'static str>) -> Case<'t> {
        let expectation = (self.expected.map(Expectation::Value))
            .or(self.error_at.map(Expectation::ErrorAt))
            .or(self.error.map(Expectation::Error))
            .or(self.parses.map(Expectation::Parses));
        let name = self.name.as_ref().map(as_text);
        Case {
            name,
            dialect,
            expr: self.expr,
            expectation,
            profile,
            data: self.data,
            context: self.context.map(|context| context.get().into()),
            line: None,
        }
    }
}

impl<'t> Case<'t> {
    /// Reads a case from one line of JSON.
    pub fn from_line(line: &'t str) -> Result<Self, Diagnostic> {
        let stored: Stored<'t> = serde_json::from_str(line).map_err(|error| invalid(line, &error))?;
        let named = stored
            .dialect
            .as_deref()
            .ok_or_else(|| FILE.error(FileCode::InvalidCase, "invalid case: missing field `dialect`"))?;
        let dialect: Dialect = named.parse()?;
        let profile = stored.profile.as_deref().map(|name| dialect.profile(name)).transpose()?;
        Ok(Self { line: Some(line), ..stored.into_case(dialect, profile) })
    }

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
