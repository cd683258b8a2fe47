//! The codes of syntax errors.

use strum::IntoStaticStr;

/// They mean the same in every dialect. The manual gives the cause of each.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum SyntaxCode {
    UnexpectedToken,
    UnexpectedEnd,
    UnclosedBracket,
    UnclosedString,
    WrongQuotes,
    WrongCase,
    ForeignOperator,
    ForeignSyntax,
    TypographicCharacter,
    ChainedComparison,
    NeedsProfile,
    Prose,
    InvalidTree,
}
