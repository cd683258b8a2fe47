//! One expression of any dialect: its tree, and its value.

use std::fmt::Write;

use serde::Serialize;
use serde_json::Value;
use tercet_core::{Diagnostic, Limits, Record, Trace};
use tercet_rulefile::json::{Json, JsonFile, JsonKind};
use tercet_syntax::text::printable;

use crate::Dialect;

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Tree {
    Atp(atp_ces::Tree),
    Rets(rets_rules::Tree),
    Constraints(constraints::Tree),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Parse,
    Compile,
    Evaluate,
}

/// An error, and how far the expression got.
#[derive(Debug)]
pub struct Failure(pub Phase, pub Diagnostic);

/// The value of an expression; for `constraints`, its truthiness.
#[derive(Debug, Serialize)]
pub struct Answer {
    pub value: Value,
    #[serde(flatten)]
    pub trace: Option<Trace>,
}

/// The context of one dialect.
#[derive(Debug, Default)]
pub struct Context {
    rets: rets_rules::Context,
    constraints: constraints::Context,
}

impl Context {
    pub fn from_json(dialect: Dialect, json: &str) -> Result<Self, Diagnostic> {
        Ok(match dialect {
            Dialect::Atp => tercet_rulefile::json::Keys::read(tercet_rulefile::json::FILE, json, &[])
                .map(|_| Self::default())?,
            Dialect::Rets => Self { rets: rets_rules::Context::from_json(json)?, ..Self::default() },
            Dialect::Constraints => {
                Self { constraints: constraints::Context::from_json(json)?, ..Self::default() }
            }
        })
    }
}

impl Tree {
    pub fn parse(dialect: Dialect, profile: Option<&str>, source: &str) -> Result<Self, Diagnostic> {
        match dialect {
            Dialect::Atp => atp_ces::parse_with(source, atp_ces::options_for(profile)).map(Self::Atp),
            Dialect::Rets => rets_rules::parse_with(source, rets_rules::options_for(profile)).map(Self::Rets),
            Dialect::Constraints => {
                constraints::parse_with(source, constraints::options_for(profile)).map(Self::Constraints)
            }
        }
    }

    /// Compiles and evaluates it. With `explain`, which is its source, the answer has a trace.
    pub fn evaluate(
        &self,
        record: &impl Record,
        context: &Context,
        explain: Option<&str>,
    ) -> Result<Answer, Failure> {
        let compiling = |error| Failure(Phase::Compile, error);
        let traced = |value: Value, trace: Trace| Answer {
            value,
            trace: explain.map(|source| trace.with_expression(source)),
        };
        let plain = |value: Value| Answer { value, trace: None };
        let answer = match (self, explain) {
            (Self::Atp(tree), None) => {
                tree.compile().map_err(compiling)?.evaluate(record).map(|holds| plain(holds.into()))
            }
            (Self::Atp(tree), _) => tree
                .compile()
                .map_err(compiling)?
                .explain(record)
                .map(|(holds, trace)| traced(holds.into(), trace)),
            (Self::Rets(tree), None) => tree
                .compile()
                .map_err(compiling)?
                .evaluate(record, &context.rets)
                .map(|value| plain(value.to_json())),
            (Self::Rets(tree), _) => tree
                .compile()
                .map_err(compiling)?
                .explain(record, &context.rets)
                .map(|(value, trace)| traced(value.to_json(), trace)),
            (Self::Constraints(tree), None) => tree
                .compile()
                .map_err(compiling)?
                .evaluate(record, &context.constraints)
                .map(|holds| plain(holds.into())),
            (Self::Constraints(tree), _) => tree
                .compile()
                .map_err(compiling)?
                .explain(record, &context.constraints)
                .map(|(holds, trace)| traced(holds.into(), trace)),
        };
        answer.map_err(|error| Failure(Phase::Evaluate, error))
    }

    /// The serde form for people: a node a line, indented under its parent.
    pub fn outline(&self) -> String {
        let json = serde_json::to_string(self).unwrap_or_default();
        let mut limits = Limits::default();
        (limits.json_depth, limits.rule_file_bytes) = (usize::MAX, usize::MAX);
        let file = JsonFile::read(&json, &limits);
        let mut outline = Outline { json: &json, text: String::new() };
        file.root.get("root").into_iter().for_each(|root| outline.node("", root, 0));
        outline.text
    }
}

struct Outline<'j> {
    json: &'j str,
    text: String,
}

impl Outline<'_> {
    /// Writes one line for a value and all that it merely wraps, then its parts below.
    fn node(&mut self, role: &str, mut json: &Json<'_>, depth: usize) {
        if let Some(items) = json.items().filter(|items| !items.is_empty()) {
            return items.iter().for_each(|item| self.node(role, item, depth));
        }
        let mut words: Vec<String> = (!role.is_empty()).then(|| format!("{role}:")).into_iter().collect();
        let mut span = None;
        loop {
            let mut parts = json.members().iter().filter(|member| member.key.text() != "span");
            if span.is_some() && json.has("span") && !json.has("value") {
                break;
            }
            span = span.or(json
                .get("span")
                .map(|span| span.span.text(self.json).trim_matches(['[', ']']).replace(',', "..")));
            let (Some(only), None) = (parts.next(), parts.next()) else { break };
            words.extend((only.key.text() != "value").then(|| only.key.text().to_owned()));
            json = &only.value;
        }
        if matches!(json.kind, JsonKind::String(_) | JsonKind::Word(_)) && json.word() != Some("null") {
            words.push(printable(json.span.text(self.json)).into_owned());
        }
        let is_own_node = span.is_some()
            && json.has("span")
            && words.len() > usize::from(!role.is_empty())
            && json.members().len() == 2;
        let _ = writeln!(
            self.text,
            "{:indent$}{}{}",
            "",
            words.join(" "),
            span.map_or(String::new(), |span| format!(" @{span}")),
            indent = 2 * depth
        );
        if is_own_node {
            return self.node("", json, depth + 1);
        }
        json.items().unwrap_or_default().iter().for_each(|item| self.node("", item, depth + 1));
        let is_filled = |value: &Json<'_>| {
            value.word() != Some("null") && value.items().is_none_or(|items| !items.is_empty())
        };
        for member in
            json.members().iter().filter(|member| member.key.text() != "span" && is_filled(&member.value))
        {
            self.node(member.key.text(), &member.value, depth + 1);
        }
    }
}
