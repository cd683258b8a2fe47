//! What the three parsers share: token-level combinators, and the errors that they give.

mod combinators;
mod failure;
mod slips;
mod token;

pub use combinators::{
    Input, Parsed, Stop, bracketed, chain, extended, keyword, nested, nested_expression, reject, separated,
    symbol, token,
};
pub use failure::{Failure, Grammar, Settings, parse};
pub use slips::Slip;
pub use token::{Token, TokenKind, decimal, identifier, single_quoted, string, string_token, tokenize, unescape, whitespace};
