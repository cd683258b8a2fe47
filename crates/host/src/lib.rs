//! The toolkit in the plain values that the JavaScript and Python packages hand over.
//!
//! Offsets count in the units of the host's strings.
#![doc(hidden)]

mod expression;
mod offsets;
mod options;
mod rules;
mod text;

pub use expression::Compiled;
pub use offsets::{Failure, Source};
pub use options::{Options, Request};
pub use rules::{Line, Rules, Streaming};
pub use text::{check, format, parse};
