#![doc = include_str!("../README.md")]

pub mod ast {
    //! The parse tree.

    pub mod build;
    mod nodes;
    mod outline;
    mod print;
    mod walk;

    pub use nodes::*;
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
mod listing;
mod logic;
mod messages;
#[doc(hidden)]
pub mod metadata;
mod options;
mod parser;
mod profile;
mod resolve;
mod rules;
mod semantics;
mod service;
mod time;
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
pub use rules::{Action, FieldState, Report, Rule, RuleSet};
pub use serde_json::json;
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Record,
    Severity, Span, Step, Trace, View, to_record,
};
pub use time::Time;
#[doc(hidden)]
pub use tooling::{LANGUAGE, options_for};
pub use tree::{Tree, parse, parse_with};
pub use value::{List, Object, Value};
#[doc(inline)]
pub use {
    tercet_rulefile::{
        spelling::DateOrder,
        types::Type,
        watch::{Outcome, Stats, Watch},
    },
    tercet_syntax::Outline,
};
