#![doc = include_str!("../README.md")]

pub mod ast;
mod check;
mod codes;
mod compile;
mod eval;
mod lint;
mod options;
mod parser;
mod print;
mod rules;
mod spec;
mod tooling;
mod vocabulary;

pub use ast::Tree;
pub use check::{check, format};
pub use compile::Program;
pub use options::{Options, Profile};
pub use parser::{parse, parse_with};
pub use rules::{Match, PriceEffect, Report, RuleSet};
pub use serde_json::json;
pub use spec::{
    ConditionEvaluationContext, ConditionExpression, ConditionExpressionParseError, VERSION,
    evaluate_condition_expression, parse_condition_expression,
};
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Record,
    Severity, Span, Step, Trace, View,
};
#[doc(hidden)]
pub use tooling::{LANGUAGE, options_for};
