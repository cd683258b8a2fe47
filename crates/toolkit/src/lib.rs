#![doc = include_str!("../README.md")]

pub mod cases;
mod columns;
mod context;
mod dialect;
mod difference;
mod document;
pub mod editor;
mod expression;
pub mod feed;
mod identifier;
#[cfg(feature = "io")]
pub mod project;
pub mod proof;
pub mod render;
mod report;
mod rewrite;
mod rules;
mod schema;
mod settings;

pub mod text {
    //! Positions in text, and users' text made safe to show.

    pub use tercet_core::text::{clipped, is_unprintable, plural, printable, quoted};
    #[doc(inline)]
    pub use tercet_formats::positions::{Positions, Unit};
}

pub use context::Context;
pub use dialect::Dialect;
pub use difference::Difference;
pub use document::Document;
pub use expression::{Answer, Expression, Program};
pub use identifier::{Id, Identifier};
pub use report::{Effect, Report};
pub use rules::RuleSet;
pub use schema::Schema;
pub use settings::{Function, Settings};
pub use tercet_core::{
    Container, Diagnostic, Diagnostics, Edit, Fields, Finding, FindingKind, Fix, Label, Limits, Namespace,
    Record, Severity, Span, Spanned, Step, Trace, View, to_record,
};
#[doc(inline)]
pub use tercet_formats::{
    decode::Decoded,
    reader::{Reader, Sparse},
};
#[doc(inline)]
pub use tercet_rulefile::{
    signature::Signature,
    spelling::DateOrder,
    types::Type,
    watch::{Outcome, Stats, Watch},
};
#[doc(inline)]
pub use tercet_syntax::Outline;
