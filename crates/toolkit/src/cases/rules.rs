//! Cases that run a rule file on a record.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Deserializer};
use serde_json::{Value, value::RawValue};
use tercet_core::{Diagnostic, Fields, Limits, Span};
use tercet_rulefile::{
    codes::{FileCode, RuleCode},
    document::{DataFile, FILE},
    equality::same_json,
    lint::{duplicate_keys, unknown_keys},
};
use tercet_syntax::text::{clipped, quoted};

use super::read::{as_text, invalid};
use crate::{Context, Dialect, FindingKind, Outcome, Reader, Report, RuleSet, Trace, Watch};

const KEYS: &[&str] = &[
    "name",
    "rules",
    "data",
    "context",
    "violates",
    "matches",
    "set",
    "outcomes",
    "dialect",
    "profile",
    "metadata",
    "resource",
    "date_order",
    "skip_invalid",
    "accept_must_hold",
];

/// A record, and what a rule file is expected to make of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct RuleCase<'t> {
    /// What reports call it.
    pub name: Option<String>,
    /// The rule file, and how to load it.
    pub loading: Loading,
    stored: Stored<'t>,
    line: &'t str,
}

/// The keys of a case that stand for the arguments of `tercet run`. Paths start from the case file's folder.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize, serde::Serialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Loading {
    /// The rule file.
    pub rules: String,
    /// `--dialect`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<String>,
    /// `--profile`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    /// `--metadata`
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub metadata: Vec<String>,
    /// `--resource`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resource: Option<String>,
    /// `--date-order`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<String>,
    /// `--skip-invalid`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub skip_invalid: bool,
    /// `--accept-must-hold`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub accept_must_hold: bool,
}

#[derive(Debug, Deserialize)]
struct Stored<'t> {
    name: Option<Value>,
    #[serde(borrow)]
    data: Option<&'t RawValue>,
    #[serde(borrow)]
    context: Option<&'t RawValue>,
    #[serde(default, deserialize_with = "ids")]
    violates: Option<BTreeSet<String>>,
    #[serde(default, deserialize_with = "ids")]
    matches: Option<BTreeSet<String>>,
    set: Option<BTreeMap<String, Value>>,
    #[serde(default)]
    outcomes: BTreeMap<String, Outcome>,
}

/// An id may be written as a number, as it may in a rule file.
fn ids<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<BTreeSet<String>>, D::Error> {
    Ok(Some(Vec::<Value>::deserialize(deserializer)?.iter().map(as_text).collect()))
}

/// What the rules have made of a case.
#[derive(Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// Their report.
    pub report: Report,
    /// The id and the outcome of each rule, in running order.
    pub outcomes: Vec<(String, Outcome)>,
    /// What is not as expected. The case passes if there is nothing.
    pub mismatches: Vec<Mismatch>,
}

/// One thing that a case expects in vain.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// What is expected and what is found, in words.
    pub message: String,
    /// That of the rule at fault.
    pub trace: Option<Trace>,
}

fn refusal(cause: &str) -> Diagnostic {
    FILE.error(FileCode::InvalidCase, format!("invalid case: {cause}"))
}

impl<'t> RuleCase<'t> {
    pub(super) fn from_line(line: &'t str) -> Result<Self, Diagnostic> {
        let stored: Stored<'t> = serde_json::from_str(line).map_err(|error| invalid(line, &error))?;
        if stored.violates.is_none()
            && stored.matches.is_none()
            && stored.set.is_none()
            && stored.outcomes.is_empty()
        {
            return Err(refusal("it needs one of `violates`, `matches`, `set` and `outcomes`"));
        }
        let loading = serde_json::from_str(line).map_err(|error| invalid(line, &error))?;
        Ok(Self { name: stored.name.as_ref().map(as_text), loading, stored, line })
    }

    /// Its context, or an empty one.
    pub fn context(&self, dialect: Dialect) -> Result<Context, Diagnostic> {
        let given = self.stored.context.map(|json| {
            Context::from_json(dialect, json.get()).map_err(|error| error.moved(|_| Span::EMPTY))
        });
        given.unwrap_or_else(|| Ok(Context::new(dialect)))
    }

    /// The keys of the case and of its context that are ignored, as unknown or repeated.
    pub fn warnings(&self, context: &Context) -> Vec<Diagnostic> {
        let root = DataFile::from_json(self.line, &Limits::default()).root;
        let in_context = context.warnings().into_iter().filter(|warning| !warning.is(RuleCode::DuplicateKey));
        [unknown_keys(FILE, &root, KEYS, "a case"), duplicate_keys(FILE, &root), in_context.collect()]
            .concat()
    }

    /// Runs the rules, of which `watch` is one. It fails if the case does not suit them, or its record cannot be read.
    pub fn judge(&self, rules: &RuleSet, context: &Context, watch: &Watch) -> Result<Judgement, Diagnostic> {
        let Stored { violates, matches, set, .. } = &self.stored;
        let (dialect, is_pricing) = (rules.dialect(), rules.dialect() == Dialect::Atp);
        let misplaced = [
            ("violates", violates.is_some() && is_pricing),
            ("matches", matches.is_some() && !is_pricing),
            ("set", set.is_some() && dialect != Dialect::Rets),
        ];
        if let Some((key, _)) = misplaced.into_iter().find(|(_, is_misplaced)| *is_misplaced) {
            return Err(refusal(&format!("`{key}` says nothing about `{dialect}` rules")));
        }
        let reader = Reader::new(&Fields::everything());
        let record = reader
            .read(self.stored.data.map_or("{}", RawValue::get))
            .map_err(|error| error.moved(|_| Span::EMPTY))?;
        let mut watch = watch.fork(0).explaining(true);
        let report = rules.run_watched(&record, context, &mut watch);
        if let Some(finding) = report.findings().first().filter(|_| report.is_unreadable()) {
            return Err(refusal(&finding.message));
        }
        let trace = |id: &str| {
            watch.latest().find(|&(own, outcome, _)| own == id && outcome != Outcome::Skipped)?.2.cloned()
        };
        let outcomes: Vec<(String, Outcome)> =
            watch.latest().map(|(id, outcome, _)| (id.to_owned(), outcome)).collect();
        let mismatches = self.mismatches(rules, &report, &outcomes).into_iter();
        let mismatches = mismatches
            .map(|(rule, message)| Mismatch { message, trace: rule.as_deref().and_then(trace) })
            .collect();
        Ok(Judgement { report, outcomes, mismatches })
    }

    /// Each with the rule at fault.
    fn mismatches(
        &self,
        rules: &RuleSet,
        report: &Report,
        outcomes: &[(String, Outcome)],
    ) -> Vec<(Option<String>, String)> {
        let Stored { violates, matches, set, outcomes: expected, .. } = &self.stored;
        let of = |id: &str| {
            outcomes.iter().filter(|(own, _)| own == id).map(|(_, outcome)| *outcome).collect::<Vec<_>>()
        };
        // Rules can share an id. What counts then is the one that has run.
        let actual = |id: &str| of(id).into_iter().min_by_key(|outcome| *outcome == Outcome::Skipped);
        let mut found = Vec::new();
        let mut note = |id: &str, expected: &str, cause: Option<&str>| {
            let actual =
                actual(id).map_or("there is no such rule".to_owned(), |outcome| format!("it is {outcome}"));
            let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
            found.push((
                Some(id.to_owned()),
                format!("rule {} should {expected}, and {actual}{cause}", quoted(id)),
            ));
        };
        let findings = |kind: FindingKind| {
            let own = report.findings().iter().filter(move |finding| finding.kind == kind);
            own.filter_map(|finding| Some((finding.rule.as_deref()?, Some(finding.message.as_str()))))
                .collect::<BTreeMap<_, _>>()
        };
        let (failures, matched) = (
            findings(FindingKind::Unevaluated),
            report.matches().iter().map(|own| (own.rule.as_str(), None)).collect(),
        );
        for (listed, actual, verb) in
            [(violates, findings(FindingKind::Violation), "be violated"), (matches, matched, "match")]
        {
            let Some(listed) = listed else { continue };
            listed
                .iter()
                .filter(|id| !actual.contains_key(id.as_str()) && !failures.contains_key(id.as_str()))
                .for_each(|id| note(id, verb, None));
            actual
                .iter()
                .filter(|(id, _)| !listed.contains(**id))
                .for_each(|(id, message)| note(id, &format!("not {verb}"), *message));
            failures.iter().for_each(|(id, cause)| note(id, "be evaluated", *cause));
        }
        for (id, outcome) in expected.iter().filter(|&(id, outcome)| {
            actual(id) != Some(*outcome) && (*outcome == Outcome::Skipped || !of(id).contains(outcome))
        }) {
            note(id, &format!("be {outcome}"), failures.get(id.as_str()).copied().flatten());
        }
        found.extend(set.iter().flat_map(|set| unexpected_values(set, rules, report, outcomes)));
        found
    }
}

fn unexpected_values(
    expected: &BTreeMap<String, Value>,
    rules: &RuleSet,
    report: &Report,
    outcomes: &[(String, Outcome)],
) -> Vec<(Option<String>, String)> {
    let actual: BTreeMap<&String, &Value> =
        report.set().iter().map(|(field, value)| (field, value)).collect();
    let fields: BTreeSet<&String> = expected.keys().chain(actual.keys().copied()).collect();
    let mismatch = |field: &String| {
        let (expected, actual) = (expected.get(field), actual.get(field).copied());
        let [should, is] = [expected, actual].map(|value| {
            value.map_or("unchanged".to_owned(), |value| {
                format!("set to {}", clipped(&value.to_string(), 200))
            })
        });
        let setters = rules.setters(field).filter_map(|index| outcomes.get(index));
        let rule =
            setters.filter(|(_, outcome)| *outcome != Outcome::Skipped).last().map(|(id, _)| id.clone());
        let is_met = expected.zip(actual).is_some_and(|(expected, actual)| same_json(expected, actual));
        (!is_met).then(|| (rule, format!("{} should be {should}, and it is {is}", quoted(field))))
    };
    fields.into_iter().filter_map(mismatch).collect()
}
