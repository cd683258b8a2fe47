//! Reading a file of cases, in either format.

use std::{borrow::Cow, collections::BTreeMap};

use serde::{Deserialize, Deserializer};
use serde_json::{Value, value::RawValue};
use tercet_core::{Diagnostic, Span};
use tercet_rulefile::{
    codes::FileCode,
    document::{FILE, invalid_json},
};
use tercet_syntax::text::clipped;

use super::{Case, Entry, Expectation, RuleCase};
use crate::{Dialect, text::Positions};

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

pub(super) fn as_text(name: &Value) -> String {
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

pub(super) fn invalid(text: &str, error: &serde_json::Error) -> Diagnostic {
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
}
