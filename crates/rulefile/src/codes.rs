//! The diagnostic codes that are no one dialect's own. The manual gives the cause of each.

use strum::IntoStaticStr;
use tercet_core::{Diagnostic, Namespace};
use tercet_syntax::text::{one_of, quoted};

/// Problems with rules, which mean the same in every dialect.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum RuleCode {
    UnknownFunction,
    WrongArgumentCount,
    InvalidArgument,
    InvalidRule,
    NoRules,
    InvalidContext,
    DuplicateId,
    MisspeltKey,
    RepeatedItem,
    SelfComparison,
    NeverTrue,
    UnknownField,
    UnknownValue,
    OperandType,
    DecidedComparison,
    MixedTypes,
    OrderedDigitString,
    UnreadDate,
    ForeignConstant,
    AlwaysTrue,
    SimilarNames,
    InvisibleText,
    DuplicateKey,
    UnknownKey,
    ThousandsSeparator,
}

/// Problems with a file as such.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum FileCode {
    InvalidJson,
    InvalidXml,
    UnsupportedFile,
    InvalidEncoding,
    UnreadableFile,
    InvalidRecord,
    UnjudgedData,
    InvalidSchema,
    InvalidConfig,
    UnmatchedGlob,
    InvalidCase,
    UnknownDialect,
    UnknownProfile,
}

/// What the prover finds.
#[derive(Clone, Copy, Debug, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum ProofCode {
    ConstantRule,
    ShadowedRule,
    UnreachableRule,
    UnreachableMessage,
    MixedDialects,
}

pub fn invalid_context(namespace: Namespace, cause: &str) -> Diagnostic {
    namespace.error(RuleCode::InvalidContext, format!("invalid context: {cause}"))
}

pub fn unknown_profile(dialect: Namespace, name: &str, known: &[&str]) -> Diagnostic {
    let message = format!("`{}` has no profile {}", dialect.0, quoted(name));
    let choices = one_of(known.iter().copied().map(quoted));
    Namespace::FILE.error(FileCode::UnknownProfile, message).with_help(format!("choose {choices}"))
}
