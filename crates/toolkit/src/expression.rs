//! One expression of any dialect: its tree, and its value.

use serde::Serialize;
use serde_json::Value;
use tercet_core::{Diagnostic, Record, Trace};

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
            Dialect::Atp => tercet_rulefile::context::Keys::read(tercet_rulefile::document::FILE, json, &[])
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

    pub fn outline(&self) -> atp_ces::Outline {
        match self {
            Self::Atp(tree) => tree.outline(),
            Self::Rets(tree) => tree.outline(),
            Self::Constraints(tree) => tree.outline(),
        }
    }
}
