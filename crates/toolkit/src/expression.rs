//! One expression of any dialect: its tree, and its value.

use std::fmt;

use serde::Serialize;
use serde_json::Value;
use tercet_core::{Diagnostic, Fields, Record, Trace};
use tercet_syntax::{Outline, layout};

use crate::{Context, Dialect, Settings};

/// A parsed expression. It serializes as its stored tree, and displays as its canonical source.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Expression {
    /// A pricing condition.
    Atp(atp_ces::Tree),
    /// A RETS expression.
    Rets(rets_rules::Tree),
    /// A constraint.
    Constraints(constraints::Tree),
}

/// An expression that is ready to be evaluated on any number of records.
#[derive(Clone, Debug)]
pub struct Program {
    source: String,
    compiled: Compiled,
}

#[derive(Clone, Debug)]
enum Compiled {
    Atp(atp_ces::Program),
    Rets(rets_rules::Program),
    Constraints(constraints::Program),
}

/// The value of an expression. It serializes as `tercet eval --format json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The value as JSON; for a constraint, its verdict.
    pub value: Value,
    /// The parts that decided it, if they were asked for.
    #[serde(flatten)]
    pub trace: Option<Trace>,
}

impl Expression {
    /// Parses an expression with the profile, the limits and the functions of the settings.
    pub fn parse(dialect: Dialect, source: &str, settings: &Settings) -> Result<Self, Diagnostic> {
        let setup = settings.setup(dialect)?;
        match dialect {
            Dialect::Atp => atp_ces::parse_with(source, atp_ces::options_for(&setup)).map(Self::Atp),
            Dialect::Rets => rets_rules::parse_with(source, rets_rules::options_for(&setup)).map(Self::Rets),
            Dialect::Constraints => {
                constraints::parse_with(source, constraints::options_for(&setup)).map(Self::Constraints)
            }
        }
    }

    /// Reads a stored tree.
    pub fn from_json(dialect: Dialect, json: &str) -> Result<Self, Diagnostic> {
        match dialect {
            Dialect::Atp => atp_ces::Tree::from_json(json).map(Self::Atp),
            Dialect::Rets => rets_rules::Tree::from_json(json).map(Self::Rets),
            Dialect::Constraints => constraints::Tree::from_json(json).map(Self::Constraints),
        }
    }

    /// The tree as `tercet parse` prints it.
    pub fn outline(&self) -> Outline {
        match self {
            Self::Atp(tree) => tree.outline(),
            Self::Rets(tree) => tree.outline(),
            Self::Constraints(tree) => tree.outline(),
        }
    }

    /// Its text with canonical spacing and line breaks. Nothing but blanks changes.
    pub fn formatted(&self) -> String {
        let (dialect, profile) = match self {
            Self::Atp(tree) => (Dialect::Atp, tree.profile().name()),
            Self::Rets(tree) => (Dialect::Rets, tree.profile().name()),
            Self::Constraints(tree) => (Dialect::Constraints, tree.profile().name()),
        };
        let source = self.source();
        layout::formatted(&source, &dialect.language().tokens(&source, Some(profile)))
    }

    /// Checks its calls, and prepares it for evaluation.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        let compiled = match self {
            Self::Atp(tree) => Compiled::Atp(tree.compile()?),
            Self::Rets(tree) => Compiled::Rets(tree.compile()?),
            Self::Constraints(tree) => Compiled::Constraints(tree.compile()?),
        };
        Ok(Program { source: self.source(), compiled })
    }

    fn source(&self) -> String {
        let written = match self {
            Self::Atp(tree) => tree.source(),
            Self::Rets(tree) => tree.source(),
            Self::Constraints(tree) => tree.source(),
        };
        written.map_or_else(|| self.to_string(), str::to_owned)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atp(tree) => tree.fmt(f),
            Self::Rets(tree) => tree.fmt(f),
            Self::Constraints(tree) => tree.fmt(f),
        }
    }
}

impl Program {
    /// Its language.
    pub fn dialect(&self) -> Dialect {
        match self.compiled {
            Compiled::Atp(_) => Dialect::Atp,
            Compiled::Rets(_) => Dialect::Rets,
            Compiled::Constraints(_) => Dialect::Constraints,
        }
    }

    /// The parts of a record that it can read.
    pub fn fields(&self) -> &Fields {
        match &self.compiled {
            Compiled::Atp(program) => program.fields(),
            Compiled::Rets(program) => program.fields(),
            Compiled::Constraints(program) => program.fields(),
        }
    }

    /// Its value for a record.
    pub fn evaluate(&self, record: &impl Record, context: &Context) -> Result<Answer, Diagnostic> {
        context.suits(self.dialect())?;
        let value = match &self.compiled {
            Compiled::Atp(program) => program.evaluate(record)?.into(),
            Compiled::Rets(program) => program.evaluate(record, &context.rets)?.to_json(),
            Compiled::Constraints(program) => program.evaluate(record, &context.constraints)?.into(),
        };
        Ok(Answer { value, trace: None })
    }

    /// The same, with a trace.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Result<Answer, Diagnostic> {
        context.suits(self.dialect())?;
        let (value, trace) = match &self.compiled {
            Compiled::Atp(program) => program.explain(record).map(|(holds, trace)| (holds.into(), trace))?,
            Compiled::Rets(program) => {
                program.explain(record, &context.rets).map(|(value, trace)| (value.to_json(), trace))?
            }
            Compiled::Constraints(program) => {
                program.explain(record, &context.constraints).map(|(holds, trace)| (holds.into(), trace))?
            }
        };
        Ok(Answer { value, trace: Some(trace.with_expression(&self.source)) })
    }
}
