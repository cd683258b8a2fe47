//! Diagnostics and explanations for people, as the command prints them.

mod diagnostic;
mod excerpt;
mod trace;

pub use diagnostic::diagnostic;
pub use trace::trace;
