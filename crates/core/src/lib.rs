#![doc = include_str!("../README.md")]

mod diagnostic;
mod fields;
mod finding;
mod limits;
mod record;
mod serde_value;
mod span;
mod trace;
mod tree;

pub use diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Label, Severity};
pub use fields::Fields;
pub use finding::{Finding, FindingKind};
pub use limits::Limits;
pub use record::{Container, Record, View};
pub use span::{Span, Spanned};
pub use trace::{Step, Trace};
pub use tree::Node;

#[doc(hidden)]
pub mod compare;
#[doc(hidden)]
pub mod key;
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod text;

#[doc(hidden)]
pub use {diagnostic::Namespace, limits::Budget, trace::Tracer};
