#![doc = include_str!("../README.md")]

mod dialect;
mod document;
mod rewrite;
mod schema;

pub use dialect::{Dialect, Settings};
pub use document::Document;
pub use schema::Schema;
pub use tercet_core::{
    Container, Diagnostic, Edit, Fields, Fix, Label, Limits, Record, Severity, Span, View,
};
pub use tercet_formats::{
    decode::Decoded,
    reader::{Reader, Sparse},
};

#[doc(hidden)]
pub mod assist;
#[doc(hidden)]
pub mod cases;
#[doc(hidden)]
pub mod expression;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod rules;

#[doc(hidden)]
pub use {
    tercet_core::{Finding, FindingKind, Step, Trace},
    tercet_formats::{decode::LEGACY_WARNING, feed, positions},
    tercet_rulefile::{
        codes::{FileCode, RuleCode},
        document::FILE,
    },
    tercet_syntax::{TokenKind, text},
};
