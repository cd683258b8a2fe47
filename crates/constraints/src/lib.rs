#![doc = include_str!("../README.md")]

pub mod ast {
    //! The parse tree.

    pub mod build;
    mod nodes;
    mod outline;
    mod print;
    mod walk;

    pub use nodes::*;
    pub(crate) use print::Printed;
    pub(crate) use walk::ungrouped;

    pub use crate::tree::Tree;
}

mod check;
mod codes;
mod compile;
mod context;
mod eval;
mod functions;
mod idiom;
mod lint;
mod logic;
mod options;
mod parser;
mod profile;
mod resolve;
mod rules;
mod semantics;
mod tooling;
mod tree;
mod types;
mod value;
mod vocabulary;

pub use check::{check, format};
pub use compile::Program;
pub use context::Context;
pub use functions::{Call, Function};
pub use options::Options;
pub use profile::Profile;
pub use rules::{Report, Rule, RuleSet};
pub use serde_json::json;
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Record,
    Severity, Span, Step, Trace, View, to_record,
};
#[doc(hidden)]
pub use tooling::{LANGUAGE, options_for};
pub use tree::{Tree, parse, parse_with};
pub use value::{Array, BigInt, Value};
#[doc(inline)]
pub use {
    tercet_rulefile::{
        types::Type,
        watch::{Outcome, Stats, Watch},
    },
    tercet_syntax::Outline,
};
