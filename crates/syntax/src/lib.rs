#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod codes;
mod combinators;
mod failure;
pub mod layout;
pub mod recovery;
mod slips;
mod stored;
pub mod text;
mod token;

pub use codes::SyntaxCode;
pub use combinators::*;
pub use failure::{Failure, Grammar, Settings, parse};
pub use slips::Slip;
pub use stored::{FormatVersion, tree_from_json};
pub use token::*;
