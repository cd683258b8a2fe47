//! What a rule set has to say about one record.

use serde::Serialize;

use crate::{Diagnostic, Severity, Trace, View};

/// Why a record has a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The record breaks the rule.
    Violation,
    /// The rule's evaluation failed, so it says nothing about the record.
    Unevaluated,
    /// The record is no JSON object.
    Unreadable,
}

/// One problem with a record. It serializes as `tercet run --format json` prints it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's id, or its position from 1 if it has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// Why there is a finding.
    pub kind: FindingKind,
    /// Whether it makes the record fail.
    pub severity: Severity,
    /// The field that the rule is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The rule's own message, or the cause of the failure. It is as written, control characters and all.
    pub message: String,
    /// Why the rule fired, if an explanation was asked for.
    #[serde(flatten)]
    pub trace: Option<Trace>,
}

impl Finding {
    /// The record breaks a rule.
    pub fn violation(rule: &str, severity: Severity, message: String) -> Self {
        let rule = Some(rule.to_owned());
        Self { rule, kind: FindingKind::Violation, severity, field: None, message, trace: None }
    }

    /// A rule failed to evaluate.
    pub fn unevaluated(rule: &str, severity: Severity, cause: &Diagnostic) -> Self {
        Self { kind: FindingKind::Unevaluated, ..Self::violation(rule, severity, cause.message().to_owned()) }
    }

    /// The record is no JSON object.
    pub fn unreadable(message: String) -> Self {
        Self { rule: None, kind: FindingKind::Unreadable, ..Self::violation("", Severity::Error, message) }
    }

    /// The same, if this record is none.
    #[inline]
    pub fn unless_object(record: View<'_>) -> Option<Self> {
        let found = match record {
            View::Object(_) => return None,
            View::Array(_) => "an array",
            View::Text(_) => "a string",
            View::Int(_) | View::Float(_) => "a number",
            View::Bool(_) => "a boolean",
            View::Null => "null",
        };
        Some(Self::unreadable(format!("a record must be a JSON object, and this is {found}")))
    }

    /// Names the field that the rule is about.
    pub fn with_field(self, field: &str) -> Self {
        Self { field: Some(field.to_owned()), ..self }
    }

    /// Sets the explanation.
    pub fn with_trace(self, trace: Option<Trace>) -> Self {
        Self { trace, ..self }
    }

    /// Whether a record with these findings passes.
    pub fn none_is_error(findings: &[Self]) -> bool {
        findings.iter().all(|finding| finding.severity != Severity::Error)
    }
}
