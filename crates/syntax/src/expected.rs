//! What a parser could have accepted.

use crate::text::{one_of, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Value,
    Field,
    Name,
    Index,
    Call,
    Operator,
    Comparison,
    /// Exactly this text.
    Token(&'static str),
}

impl Expected {
    fn wording(self) -> String {
        let description = match self {
            Self::Value => "a value",
            Self::Field => "a field",
            Self::Name => "a name",
            Self::Index => "an index",
            Self::Call => "a call",
            Self::Operator => "an operator",
            Self::Comparison => "a comparison operator",
            Self::Token(text) => return quoted(text),
        };
        description.to_owned()
    }

    /// The alternatives in words: ``a value or `)` ``. Where any value will do, a field goes without saying.
    pub fn list(alternatives: &[Self]) -> String {
        let is_implied = |expected: Self| expected == Self::Field && alternatives.contains(&Self::Value);
        one_of(
            alternatives.iter().filter(|&&expected| !is_implied(expected)).map(|expected| expected.wording()),
        )
    }
}
