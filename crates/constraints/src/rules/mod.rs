//! Constraint files.

mod lint;
pub(crate) mod load;
mod report;

use tercet_core::{Diagnostic, Diagnostics, Fields, Finding, Limits, Record, Severity};
use tercet_rulefile::{document::DataFile, tooling::Purpose};

pub use report::Report;

use crate::{Context, Options, Program, eval::Evaluator};

/// The constraints of one file, compiled.
#[derive(Clone, Debug)]
pub struct RuleSet {
    rules: Vec<Rule>,
    fields: Fields,
    limits: Limits,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    id: String,
    severity: Severity,
    message: String,
    /// None for a rule that holds prose.
    expression: Option<Expression>,
    /// A feature flag, and the expression that it swaps in.
    condition: Option<(String, Expression)>,
}

#[derive(Clone, Debug)]
struct Expression {
    source: String,
    program: Program,
}

impl RuleSet {
    /// Loads a constraint file. If a rule is invalid, it gives every error.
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
        for rule in &rules {
            let expressions = rule.expression.iter().chain(rule.condition.iter().map(|(_, swapped)| swapped));
            expressions.for_each(|expression| fields.merge(expression.program.fields()));
        }
        Ok((Self { rules, fields, limits: options.limits }, skipped))
    }

    /// The ids of the rules, deferred ones too, in file order.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The parts of a record that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    /// Checks a record against every constraint.
    pub fn run(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<false>(record, context)
    }

    /// The same report, with a trace on each finding.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<true>(record, context)
    }

    fn judge<const EXPLAIN: bool>(&self, record: &impl Record, context: &Context) -> Report {
        let evaluator = Evaluator::<_, EXPLAIN>::new(record, context, &self.limits);
        let mut report = Report::default();
        for rule in &self.rules {
            let swapped = rule
                .condition
                .as_ref()
                .filter(|(flag, _)| context.has_flag(flag))
                .map(|(_, swapped)| swapped);
            let Some(expression) = swapped.or(rule.expression.as_ref()) else {
                report.deferred.push(rule.id.clone());
                continue;
            };
            let finding = match evaluator.run(&expression.program) {
                Ok(true) => None,
                Ok(false) => Some(Finding::violation(&rule.id, rule.severity, rule.message.clone())),
                Err(cause) => Some(Finding::unevaluated(&rule.id, rule.severity, &cause)),
            };
            let trace = evaluator.tracer.finish_rule(&expression.source);
            report.findings.extend(finding.map(|finding| finding.with_trace(trace)));
            if evaluator.environment.deferred.take() {
                report.deferred.push(rule.id.clone());
            }
        }
        report
    }
}
