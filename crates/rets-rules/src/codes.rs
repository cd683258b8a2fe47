//! The diagnostic codes that only this dialect has.

use strum::IntoStaticStr;

/// The manual gives the cause of each.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Code {
    ExpectedField,
    IntegerDivision,
    ConcatOfConditions,
    SwappedMatch,
    MissingSpace,
    BareKeyword,
    VariableCase,
    UnclosedComment,
    InvalidTime,
    NumberTooLarge,
    WrongActionType,
    ReadBeforeSet,
    WrongType,
    Overflow,
    UnknownVariable,
    NoPicklist,
    NoRuleField,
    DivisionByZero,
    InvalidPattern,
    OnlyComment,
    SetAsAssignment,
    ServiceError,
    PartialPage,
    MaskedValue,
    UnknownBlock,
    AmbiguousDate,
    UnlinkedRules,
}
