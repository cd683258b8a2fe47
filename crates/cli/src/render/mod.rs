//! Diagnostics and explanations for people.

pub(crate) mod diagnostic;
mod excerpt;
pub(crate) mod trace;
