//! Files of pricing rules.

pub(crate) mod load;
mod report;

use serde_json::Number;
use tercet_core::{Diagnostic, Diagnostics, Fields, Finding, Record, Severity};
use tercet_rulefile::{document::DataFile, tooling::Purpose};

pub use report::{Match, PriceEffect, Report};

use crate::{Options, Program, compile::Reads, eval::Evaluator, vocabulary::PARTICIPANT_KEYS};

/// The pricing rules of one file, compiled.
#[derive(Clone, Debug)]
pub struct RuleSet {
    rules: Vec<Rule>,
    fields: Fields,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    id: String,
    condition: String,
    program: Program,
    name: Option<String>,
    price_effect: Option<PriceEffect>,
    amount: Option<Number>,
    amount_pct: Option<Number>,
    per_participant: bool,
}

impl RuleSet {
    /// Loads every pricing rule in a JSON document. If one is invalid, it gives every error.
    pub fn from_json(text: &str) -> Result<Self, Diagnostics> {
        Self::from_json_with(text, Options::new())
    }

    /// The same, with a [`Profile`](crate::Profile) or other [`Options`].
    pub fn from_json_with(text: &str, options: impl Into<Options>) -> Result<Self, Diagnostics> {
        Self::load(text, &options.into(), false).map(|(rules, _)| rules)
    }

    /// Loads the valid rules, and gives the errors of the others. It fails if the file as a whole is at fault.
    pub fn from_json_skipping(
        text: &str,
        options: impl Into<Options>,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        Self::load(text, &options.into(), true)
    }

    /// Every error and warning in a rule file, in file order.
    pub fn check(text: &str, options: impl Into<Options>) -> Vec<Diagnostic> {
        let options = options.into();
        tercet_rulefile::check::with_source(
            load::read(&DataFile::from_json(text, &options.limits), &options, Purpose::Check).0.diagnostics,
            text,
        )
    }

    fn load(
        text: &str,
        options: &Options,
        skip_invalid: bool,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostics> {
        let file = DataFile::from_json(text, &options.limits);
        let (analysis, rules) = load::read(&file, options, Purpose::Run);
        let skipped = analysis.into_skipped(text, skip_invalid)?;
        let mut fields = Fields::default();
        for holder in PARTICIPANT_KEYS {
            fields.visit(["collection", holder]);
        }
        rules.iter().for_each(|rule| fields.merge(rule.program.fields()));
        Ok((Self { rules, fields }, skipped))
    }

    /// The ids of the rules, in file order.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The parts of a booking that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    /// The rules that apply to a booking.
    pub fn run(&self, booking: &impl Record) -> Report {
        self.judge::<false>(booking)
    }

    /// The same report, with a trace on each match.
    pub fn explain(&self, booking: &impl Record) -> Report {
        self.judge::<true>(booking)
    }

    fn judge<const EXPLAIN: bool>(&self, booking: &impl Record) -> Report {
        let everything = Reads { prefixes: [true; 3], participant: true };
        let evaluator = Evaluator::<_, EXPLAIN>::of_booking(booking, everything);
        let mut report = Report::default();
        for rule in &self.rules {
            let outcome = evaluator.satisfying(&rule.program);
            let trace = evaluator.tracer.finish_rule(&rule.condition);
            match outcome {
                Ok(None) => {}
                Ok(Some(participants)) => report.matches.push(Match {
                    rule: rule.id.clone(),
                    name: rule.name.clone(),
                    price_effect: rule.price_effect,
                    amount: rule.amount.clone(),
                    amount_pct: rule.amount_pct.clone(),
                    quantity: if rule.per_participant { participants.len() } else { 1 },
                    participants,
                    trace,
                }),
                Err(cause) => report.findings.push(Finding::unevaluated(&rule.id, Severity::Error, &cause)),
            }
        }
        report
    }
}
