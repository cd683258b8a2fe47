//! The names that the specification requires of an implementation.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tercet_core::{Diagnostic, Limits};
use tercet_syntax::{Expected, SyntaxError};

use crate::{Options, Tree, eval::Evaluator, parser::Syntax};

/// The version of the language, which interoperability test results must state.
pub const VERSION: &str = "atp-ces/1.0";

/// The specification's name for a [`Tree`].
pub type ConditionExpression = Tree;

/// Parses a condition in the published grammar.
pub fn parse_condition_expression(
    source: &str,
) -> Result<ConditionExpression, ConditionExpressionParseError> {
    let root = tercet_syntax::parse::<Syntax>(source, false, &Limits::default());
    root.map(|root| Tree::new(root, source, Options::new())).map_err(
        |SyntaxError { diagnostic, expected }| ConditionExpressionParseError {
            source: source.to_owned(),
            position: source
                .char_indices()
                .take_while(|&(offset, _)| offset < diagnostic.span().start())
                .count(),
            expected: if expected.is_empty() {
                "a condition within the limits".to_owned()
            } else {
                Expected::list(&expected)
            },
            diagnostic,
        },
    )
}

/// Whether the condition holds.
///
/// As the specification demands, it cannot fail, so it has no limit on steps. To evaluate a condition more
/// than once, or one that you do not trust, use [`Tree::compile`].
pub fn evaluate_condition_expression(
    expr: &ConditionExpression,
    context: &ConditionEvaluationContext,
) -> bool {
    let mut limits = Limits::default();
    limits.steps = usize::MAX;
    let program = expr.compile_with(Options::new().with_limits(limits));
    let parts = [&context.collection, &context.configuration, &context.capability].map(Some);
    program
        .and_then(|program| Evaluator::<_, false>::new(parts, program.reads).any(&program))
        .unwrap_or(false)
}

/// The three parts of a booking. A part that is missing is null.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ConditionEvaluationContext {
    /// What `collection.…` reads, with the participants under `participant` or `participants`.
    pub collection: Value,
    /// What `configuration.…` reads.
    pub configuration: Value,
    /// What `capability.…` reads.
    pub capability: Value,
}

/// A violation of the grammar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConditionExpressionParseError {
    /// The text that was given.
    pub source: String,
    /// Where the error is, in characters from 0.
    pub position: usize,
    /// What the parser expected there.
    pub expected: String,
    /// The same error with its code, labels and advice.
    pub diagnostic: Diagnostic,
}

impl fmt::Display for ConditionExpressionParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at character {}: {}", self.position, self.diagnostic)
    }
}

impl std::error::Error for ConditionExpressionParseError {}

impl miette::Diagnostic for ConditionExpressionParseError {
    fn diagnostic_source(&self) -> Option<&dyn miette::Diagnostic> {
        Some(&self.diagnostic)
    }
}
