#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod codes;
mod combinators;
mod expected;
mod failure;
mod grammar;
mod habits;
mod input;
pub mod layout;
mod operator;
mod origin;
mod outline;
mod prose;
pub mod recovery;
pub mod scan;
mod slips;
mod stored;
pub mod text;
mod token;
mod tree;

pub use codes::SyntaxCode;
pub use combinators::*;
pub use expected::Expected;
pub use failure::Failure;
pub use grammar::{Grammar, SyntaxError, parse};
pub use habits::{Habits, grouped};
pub use input::{Input, Parse, Parsed, State, Stop};
pub use operator::{ATOM, Operator, operator_token};
pub use origin::{Origin, Source};
pub use outline::{Outline, Part, outline, outline_text};
pub use slips::Slip;
pub use stored::{FormatVersion, tree_from_json};
pub use token::{Token, TokenKind, string_token, tokenize};
pub use tree::*;
