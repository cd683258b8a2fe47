//! How two reports on one record differ.

use std::fmt;

use serde_json::{Number, Value};
use tercet_rulefile::equality::same_json;

use crate::{Finding, FindingKind, Report};

/// One way in which a report differs from an older one. It displays in words, and has the id of a rule or the name of a field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Difference {
    /// The rule finds a fault that it did not.
    NewFinding(String),
    /// It no longer finds one.
    LostFinding(String),
    /// It finds one of another severity, or in another field.
    OtherFinding(String),
    /// The pricing rule applies, and did not.
    NewMatch(String),
    /// It no longer applies.
    LostMatch(String),
    /// It has another price, or other participants.
    OtherMatch(String),
    /// The field is left with another value.
    OtherValue(String),
}

pub(crate) enum Subject<'s> {
    Rule(&'s str),
    Field(&'s str),
}

impl Difference {
    pub(crate) fn subject(&self) -> Subject<'_> {
        match self {
            Self::OtherValue(field) => Subject::Field(field),
            Self::NewFinding(rule)
            | Self::LostFinding(rule)
            | Self::OtherFinding(rule)
            | Self::NewMatch(rule)
            | Self::LostMatch(rule)
            | Self::OtherMatch(rule) => Subject::Rule(rule),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NewFinding(rule) => write!(f, "[{rule}] is newly violated"),
            Self::LostFinding(rule) => write!(f, "[{rule}] is no longer violated"),
            Self::OtherFinding(rule) => write!(f, "[{rule}] has another severity or field"),
            Self::NewMatch(rule) => write!(f, "[{rule}] newly matches"),
            Self::LostMatch(rule) => write!(f, "[{rule}] no longer matches"),
            Self::OtherMatch(rule) => write!(f, "[{rule}] has another price or other participants"),
            Self::OtherValue(field) => write!(f, "{field} is left with another value"),
        }
    }
}

impl Report {
    /// How its violations, matches and set values differ from those of an `old` report. A message's words do not count.
    ///
    /// A rule that cannot be evaluated counts as violated, where that is why one record passes and the other fails.
    pub fn differences(&self, old: &Self) -> Vec<Difference> {
        let flips = self.is_ok() != old.is_ok();
        let counts = |finding: &&Finding| {
            finding.kind == FindingKind::Violation || flips && finding.severity == crate::Severity::Error
        };
        let [before, after] = [old, self].map(|report| -> Vec<_> {
            let findings = report.findings().iter().filter(counts);
            findings.filter_map(|own| Some((own.rule.as_deref()?, (own.severity, &own.field)))).collect()
        });
        let mut differences = differing(
            &before,
            &after,
            |a, b| a == b,
            [Difference::NewFinding, Difference::LostFinding, Difference::OtherFinding],
        );
        let [before, after] = [old, self].map(|report| {
            report.matches().iter().map(|found| (found.rule.as_str(), found)).collect::<Vec<_>>()
        });
        let same = |a: &&atp_ces::Match, b: &&atp_ces::Match| {
            same_price(a, b) && (a.quantity, &a.participants) == (b.quantity, &b.participants)
        };
        differences.extend(differing(
            &before,
            &after,
            same,
            [Difference::NewMatch, Difference::LostMatch, Difference::OtherMatch],
        ));
        let [before, after] = [old, self].map(|report| {
            report.set().iter().map(|(field, value)| (field.as_str(), value)).collect::<Vec<_>>()
        });
        differences.extend(differing(&before, &after, |a, b| same_json(a, b), [Difference::OtherValue; 3]));
        differences.sort();
        differences.dedup();
        differences
    }

    /// Whether anything about some rules and fields differs, with what [`differences`](Self::differences) passes over.
    pub(crate) fn differs_in(&self, old: &Self, is_meant: impl Fn(Subject<'_>) -> bool) -> bool {
        let findings = |report: &Self| -> Vec<_> {
            let own = report
                .findings()
                .iter()
                .filter(|own| own.rule.as_deref().is_some_and(|rule| is_meant(Subject::Rule(rule))));
            let mut own: Vec<_> = own.map(|own| (own.kind, own.severity)).collect();
            own.dedup();
            own
        };
        let states = |report: &Self| match report {
            Self::Rets(report) => {
                report.fields.iter().filter(|(field, _)| is_meant(Subject::Field(field))).cloned().collect()
            }
            _ => Vec::new(),
        };
        findings(self) != findings(old)
            || states(self) != states(old)
            || self.differences(old).iter().any(|own| is_meant(own.subject()))
    }
}

pub(crate) fn same_price(a: &atp_ces::Match, b: &atp_ces::Match) -> bool {
    let json = |amount: &Option<Number>| amount.clone().map_or(Value::Null, Value::Number);
    a.price_effect == b.price_effect
        && same_json(&json(&a.amount), &json(&b.amount))
        && same_json(&json(&a.amount_pct), &json(&b.amount_pct))
}

/// A difference for each entry that the other side lacks: as new, as lost, or as changed if its name is on both sides.
fn differing<T>(
    before: &[(&str, T)],
    after: &[(&str, T)],
    same: impl Fn(&T, &T) -> bool,
    [new, lost, changed]: [fn(String) -> Difference; 3],
) -> Vec<Difference> {
    let is_same = |(a, b): (&(&str, T), &(&str, T))| a.0 == b.0 && same(&a.1, &b.1);
    if before.len() == after.len() && before.iter().zip(after).all(is_same) {
        return Vec::new();
    }
    let mut differences = Vec::new();
    for (own, others, alone) in [(after, before, new), (before, after, lost)] {
        for (name, _) in own.iter().filter(|&entry| !others.iter().any(|other| is_same((entry, other)))) {
            differences.push(if others.iter().any(|(other, _)| other == name) { changed } else { alone }(
                (*name).to_owned(),
            ));
        }
    }
    differences
}
