//! What the rules of any dialect say about one record.

use serde::Serialize;
use tercet_core::{Finding, FindingKind, Trace};
use tercet_syntax::text::{clipped, joined};

/// The outcome for one record. It serializes as `tercet run --format json` prints it, less `record` and `ok`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Report {
    /// That of pricing rules.
    Atp(atp_ces::Report),
    /// That of RETS rules.
    Rets(rets_rules::Report),
    /// That of constraints.
    Constraints(constraints::Report),
    /// That of any rules, for a record that could not be read.
    #[non_exhaustive]
    Unreadable {
        /// Why it could not.
        findings: [Finding; 1],
    },
}

/// Something that the rules did to a record, other than finding fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Effect<'r> {
    /// `match` or `set`.
    pub kind: &'static str,
    /// The rule, if it is the work of one.
    pub rule: Option<&'r str>,
    /// What was done, in words.
    pub text: String,
    /// Why, if an explanation was asked for.
    pub trace: Option<&'r Trace>,
}

impl Report {
    /// The report on a record that could not be read.
    pub fn unreadable(message: String) -> Self {
        Self::Unreadable { findings: [Finding::unreadable(message)] }
    }

    /// The problems.
    pub fn findings(&self) -> &[Finding] {
        match self {
            Self::Atp(report) => &report.findings,
            Self::Rets(report) => &report.findings,
            Self::Constraints(report) => &report.findings,
            Self::Unreadable { findings } => findings,
        }
    }

    /// Whether the record could not be read, and so was not judged.
    pub fn is_unreadable(&self) -> bool {
        self.findings().first().is_some_and(|finding| finding.kind == FindingKind::Unreadable)
    }

    /// Whether no finding is an error.
    pub fn is_ok(&self) -> bool {
        Finding::none_is_error(self.findings())
    }

    /// The ids of the constraints that someone else must check.
    pub fn deferred(&self) -> &[String] {
        if let Self::Constraints(report) = self { &report.deferred } else { &[] }
    }

    pub(crate) fn matches(&self) -> &[atp_ces::Match] {
        if let Self::Atp(report) = self { &report.matches } else { &[] }
    }

    pub(crate) fn set(&self) -> &[(String, serde_json::Value)] {
        if let Self::Rets(report) = self { &report.set } else { &[] }
    }

    /// The price effects and the changed values, in words.
    pub fn effects(&self) -> Vec<Effect<'_>> {
        let matches = self.matches().iter().map(|found| Effect {
            kind: "match",
            rule: Some(&found.rule),
            text: describe(found),
            trace: found.trace.as_ref(),
        });
        let assignments =
            self.set().iter().map(|(field, value)| format!("{field} = {}", clipped(&value.to_string(), 200)));
        matches.chain(assignments.map(|text| Effect { kind: "set", rule: None, text, trace: None })).collect()
    }
}

fn describe(found: &atp_ces::Match) -> String {
    let parts = [
        found.name.as_ref().map(|name| format!("{name}:")),
        found.price_effect.map(|effect| effect.to_string()),
        found.amount.as_ref().map(ToString::to_string),
        found.amount_pct.as_ref().map(|percent| format!("{percent}%")),
        Some(format!("× {}", found.quantity)),
        found.subtotal.as_ref().filter(|_| found.quantity != 1).map(|subtotal| format!("= {subtotal}")),
        match found.participants.as_slice() {
            [] => None,
            [only] => Some(format!("(participant {only})")),
            many => Some(format!("(participants {})", clipped(&joined(many, ", ").to_string(), 80))),
        },
    ];
    joined(parts.iter().flatten(), " ").to_string()
}
