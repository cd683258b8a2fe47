//! The diagnostic codes that the command gives or looks for.

use strum::IntoStaticStr;

#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Code {
    NoRules,
    NoRuleFiles,
    NoRecords,
    MissingField,
    ServiceError,
    InvalidEncoding,
    InvalidCase,
    InvalidBaseline,
    UnreadableFile,
    UnwritableFile,
    UnknownProfile,
    UnprintableText,
    MixedDialects,
}
