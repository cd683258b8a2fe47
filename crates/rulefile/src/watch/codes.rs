//! The codes of a watch's warnings. The manual gives the cause of each.

use strum::IntoStaticStr;

/// Ways in which rules and records do not fit.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(super) enum FitCode {
    NoRecords,
    ForeignRecords,
    MissingField,
    UnexpectedType,
    OrderedAsText,
    NeverEvaluated,
    OtherPropertyType,
    NoRuleRan,
}
