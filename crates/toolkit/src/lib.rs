#![doc = include_str!("../README.md")]

mod decode;
mod dialect;
mod document;
mod reader;
mod rewrite;
mod schema;

pub use decode::Decoded;
pub use dialect::{Dialect, Settings};
pub use document::Document;
pub use reader::{Reader, Sparse};
pub use schema::Schema;
pub use tercet_core::{
    Container, Diagnostic, Edit, Fields, Fix, Label, Limits, Record, Severity, Span, View,
};

#[doc(hidden)]
pub mod assist;
#[doc(hidden)]
pub mod cases;
#[doc(hidden)]
pub mod expression;
#[doc(hidden)]
pub mod feed;
#[doc(hidden)]
pub mod positions;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod rules;

#[doc(hidden)]
pub use {
    decode::LEGACY_WARNING,
    tercet_core::{Finding, FindingKind, Step, Trace, text},
    tercet_rulefile::json::FILE,
    tercet_syntax::TokenKind,
};
