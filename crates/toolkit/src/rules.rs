//! A rule set of any dialect, with its context, and the report that it gives.

use serde::Serialize;
use serde_json::json;
use tercet_core::{Diagnostic, Diagnostics, Fields, Finding, Record, Trace};
use tercet_rulefile::{
    codes::{RuleCode, invalid_context},
    document::FILE,
};
use tercet_syntax::text::{clipped, joined};

use crate::{Dialect, Document, document::Body};

/// How to load a rule file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Loading {
    pub skip_invalid: bool,
    pub accept_must_hold: bool,
}

#[derive(Debug)]
pub enum Rules {
    Atp(atp_ces::RuleSet),
    Rets(rets_rules::RuleSet, Box<rets_rules::Context>),
    Constraints(constraints::RuleSet, Box<constraints::Context>),
}

impl Rules {
    /// The rules of a document and the errors of those that were skipped; or every error.
    pub fn load(
        document: &Document<'_>,
        loading: Loading,
    ) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let wrapped = match &document.body {
            Body::Rules(_) => None,
            Body::Bare(string) => Some(as_rule_file(document, string.text())?),
        };
        let (text, profile) = (wrapped.as_deref().unwrap_or(document.text), document.profile);
        let loaded: Result<_, Diagnostics> = match document.dialect {
            Dialect::Atp => atp_ces::RuleSet::from_json_skipping(text, atp_ces::options_for(profile))
                .map(|(rules, skipped)| (Self::Atp(rules), skipped)),
            Dialect::Rets => {
                let options =
                    rets_rules::options_for(profile).with_accept_must_hold(loading.accept_must_hold);
                rets_rules::RuleSet::from_json_skipping(text, options)
                    .map(|(rules, skipped)| (Self::Rets(rules, Box::default()), skipped))
            }
            Dialect::Constraints => {
                constraints::RuleSet::from_json_skipping(text, constraints::options_for(profile))
                    .map(|(rules, skipped)| (Self::Constraints(rules, Box::default()), skipped))
            }
        };
        match loaded {
            Ok((_, errors)) if !errors.is_empty() && !loading.skip_invalid => Err(errors),
            loaded => loaded.map_err(|errors| errors.to_vec()),
        }
    }

    /// Pricing rules have no context, and ignore one.
    pub fn set_context(&mut self, json: &str) -> Result<(), Diagnostic> {
        match self {
            Self::Atp(_) => drop(tercet_rulefile::context::Keys::read(FILE, json, &[])?),
            Self::Rets(_, context) => **context = rets_rules::Context::from_json(json)?,
            Self::Constraints(_, context) => **context = constraints::Context::from_json(json)?,
        }
        Ok(())
    }

    pub fn add_metadata(&mut self, json: &str) -> Result<(), Diagnostic> {
        let Self::Rets(_, context) = self else {
            return Err(invalid_context(FILE, "Spark metadata applies only to RETS rules"));
        };
        **context = std::mem::take(context).with_metadata(json)?;
        Ok(())
    }

    pub fn fields(&self) -> &Fields {
        match self {
            Self::Atp(rules) => rules.fields(),
            Self::Rets(rules, _) => rules.fields(),
            Self::Constraints(rules, _) => rules.fields(),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Atp(rules) => rules.ids().count(),
            Self::Rets(rules, _) => rules.ids().count(),
            Self::Constraints(rules, _) => rules.ids().count(),
        }
    }

    pub fn switched_off(&self) -> Vec<&str> {
        if let Self::Rets(rules, _) = self { rules.switched_off().collect() } else { Vec::new() }
    }

    pub fn judge(&self, record: &impl Record, explain: bool) -> Report {
        match (self, explain) {
            (Self::Atp(rules), false) => Report::Atp(rules.run(record)),
            (Self::Atp(rules), true) => Report::Atp(rules.explain(record)),
            (Self::Rets(rules, context), false) => Report::Rets(rules.run(record, context)),
            (Self::Rets(rules, context), true) => Report::Rets(rules.explain(record, context)),
            (Self::Constraints(rules, context), false) => Report::Constraints(rules.run(record, context)),
            (Self::Constraints(rules, context), true) => Report::Constraints(rules.explain(record, context)),
        }
    }
}

/// A bare expression as a file of one rule.
fn as_rule_file(document: &Document<'_>, source: &str) -> Result<String, Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = document.check().into_iter().filter(Diagnostic::is_error).collect();
    match document.dialect {
        _ if !errors.is_empty() => Err(errors),
        Dialect::Atp => Ok(json!({"rule_id": "1", "condition": source.trim()}).to_string()),
        Dialect::Constraints => Ok(json!({"constraints": [{"expression": source.trim()}]}).to_string()),
        Dialect::Rets => Err(vec![
            FILE.error(
                RuleCode::NoRules,
                "a bare RETS expression has no field and no action, so it cannot be run",
            )
            .with_help("evaluate it with `tercet eval`"),
        ]),
    }
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Report {
    Atp(atp_ces::Report),
    Rets(rets_rules::Report),
    Constraints(constraints::Report),
    Unreadable { findings: [Finding; 1] },
}

/// Something that the rules did to a record, other than finding fault.
#[derive(Debug)]
pub struct Effect<'r> {
    /// `match` or `set`.
    pub kind: &'static str,
    pub text: String,
    pub trace: Option<&'r Trace>,
}

impl Report {
    pub fn unreadable(message: String) -> Self {
        Self::Unreadable { findings: [Finding::unreadable(message)] }
    }

    pub fn findings(&self) -> &[Finding] {
        match self {
            Self::Atp(report) => &report.findings,
            Self::Rets(report) => &report.findings,
            Self::Constraints(report) => &report.findings,
            Self::Unreadable { findings } => findings,
        }
    }

    pub fn is_ok(&self) -> bool {
        Finding::none_is_error(self.findings())
    }

    pub fn deferred(&self) -> &[String] {
        if let Self::Constraints(report) = self { &report.deferred } else { &[] }
    }

    /// The price effects and the changed values, in words.
    pub fn effects(&self) -> Vec<Effect<'_>> {
        match self {
            Self::Atp(report) => report
                .matches
                .iter()
                .map(|found| Effect { kind: "match", text: describe(found), trace: found.trace.as_ref() })
                .collect(),
            Self::Rets(report) => {
                let assignments = report
                    .set
                    .iter()
                    .map(|(field, value)| format!("{field} = {}", clipped(&value.to_string(), 200)));
                assignments.map(|text| Effect { kind: "set", text, trace: None }).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn describe(found: &atp_ces::Match) -> String {
    let parts = [
        Some(format!("[{}]", found.rule)),
        found.name.as_ref().map(|name| format!("{name}:")),
        found.price_effect.map(|effect| effect.to_string()),
        found.amount.as_ref().map(ToString::to_string),
        found.amount_pct.as_ref().map(|percent| format!("{percent}%")),
        Some(format!("× {}", found.quantity)),
        match found.participants.as_slice() {
            [] => None,
            [only] => Some(format!("(participant {only})")),
            many => Some(format!("(participants {})", clipped(&joined(many, ", ").to_string(), 80))),
        },
    ];
    joined(parts.iter().flatten(), " ").to_string()
}
