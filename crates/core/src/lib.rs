#![doc = include_str!("../README.md")]

pub mod compare;
mod diagnostic;
mod fields;
mod finding;
pub mod key;
mod limits;
mod record;
mod serde_value;
mod span;
pub mod stack;
pub mod text;
mod trace;
mod tree;

pub use diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Label, Namespace, Severity};
pub use fields::Fields;
pub use finding::{Finding, FindingKind};
pub use limits::{Budget, Limits};
pub use record::{Container, Record, View, to_record};
pub use span::{Span, Spanned};
pub use trace::{Step, Trace, Tracer};
pub use tree::{Kind, Node};
