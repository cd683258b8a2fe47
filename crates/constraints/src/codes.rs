//! The diagnostic codes that only this dialect has.

use strum::IntoStaticStr;

/// The manual gives the cause of each.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Code {
    NeedsVersion,
    NegatedOperand,
    RoundedNumber,
    UnknownVersion,
    UnlistedField,
}
