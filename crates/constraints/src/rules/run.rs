//! Checking a record against each rule.

use tercet_core::{Finding, Record};
use tercet_syntax::text::quoted;

use super::{report::Report, rule::Rule, set::RuleSet};
use crate::{Context, eval::Evaluator};

impl RuleSet {
    /// Checks a record against every constraint.
    pub fn run(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<false>(record, context)
    }

    /// The same report, with a trace on each finding.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<true>(record, context)
    }

    fn judge<const EXPLAIN: bool>(&self, record: &impl Record, context: &Context) -> Report {
        if let Some(record) = context.with_its_previous(record) {
            return self.judge::<EXPLAIN>(&record, context);
        }
        let evaluator = Evaluator::<_, EXPLAIN>::new(record, context, &self.options.limits);
        let mut report = Report::default();
        for (rule, compiled) in self.rules.iter().zip(&self.compiled) {
            let is_swapped = rule.condition.as_ref().is_some_and(|(flag, _)| context.has_flag(flag));
            let Some(program) = (if is_swapped { &compiled.swapped } else { &compiled.own }) else {
                report.deferred.push(rule.id.clone());
                continue;
            };
            let finding = match evaluator.run(program) {
                Ok(true) => None,
                Ok(false) => Some(violation(rule)),
                Err(cause) => Some(Finding::unevaluated(&rule.id, rule.severity, &cause)),
            };
            let trace = evaluator.tracer.finish_rule(program.source.text().unwrap_or(""));
            report.findings.extend(finding.map(|finding| finding.with_trace(trace)));
            if evaluator.environment.deferred.take() {
                report.deferred.push(rule.id.clone());
            }
        }
        report
    }
}

fn violation(rule: &Rule) -> Finding {
    let message = rule.message.clone().unwrap_or_else(|| format!("{} does not hold", quoted(rule.source())));
    Finding::violation(&rule.id, rule.severity, message)
}
