#![doc = include_str!("../README.md")]

pub mod ast {
    //! The parse tree.

    pub mod build;
    mod nodes;
    mod outline;
    mod print;
    mod walk;

    pub use nodes::*;

    pub use crate::tree::Tree;
}

mod check;
mod codes;
mod compile;
mod eval;
mod idiom;
mod lint;
mod logic;
mod options;
mod parser;
mod profile;
mod resolve;
mod rules;
mod semantics;
mod spec;
mod tooling;
mod tree;
mod types;
mod vocabulary;

pub use check::{check, format};
pub use compile::Program;
pub use options::Options;
pub use profile::Profile;
pub use rules::{Match, PriceEffect, Report, Rule, RuleSet};
pub use serde_json::json;
pub use spec::{
    ConditionEvaluationContext, ConditionExpression, ConditionExpressionParseError, VERSION,
    evaluate_condition_expression, parse_condition_expression,
};
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Record,
    Severity, Span, Step, Trace, View, to_record,
};
#[doc(hidden)]
pub use tooling::{LANGUAGE, options_for};
pub use tree::{Tree, parse, parse_with};
#[doc(inline)]
pub use {
    tercet_rulefile::watch::{Outcome, Stats, Watch},
    tercet_syntax::Outline,
};
