#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod codes;
mod combinators;
mod failure;
pub mod layout;
pub mod recovery;
mod slips;
mod token;

pub use codes::SyntaxCode;
pub use combinators::*;
pub use failure::{Failure, Grammar, Settings, parse};
pub use slips::Slip;
pub use token::*;
