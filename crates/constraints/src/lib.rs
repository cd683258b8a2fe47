#![doc = include_str!("../README.md")]

pub mod ast;
mod check;
mod codes;
mod compile;
mod context;
mod eval;
mod functions;
mod lint;
mod options;
mod parser;
mod print;
mod rules;
mod tooling;
mod value;
mod vocabulary;

pub use ast::Tree;
pub use check::{check, format};
pub use compile::Program;
pub use context::Context;
pub use functions::{Call, Function};
pub use options::{Options, Profile};
pub use parser::{parse, parse_with};
pub use rules::{Report, RuleSet};
pub use serde_json::json;
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Record,
    Severity, Span, Step, Trace, View,
};
#[doc(hidden)]
pub use tooling::{LANGUAGE, options_for};
pub use value::{Array, BigInt, Value};
