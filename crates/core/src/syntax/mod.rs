//! What the three parsers share: token-level combinators, and the errors that they give.

mod combinators;
mod failure;
mod slips;
mod token;

pub use combinators::*;
pub use failure::{Failure, Grammar, Settings, parse};
pub use slips::Slip;
pub use token::*;
