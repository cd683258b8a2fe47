//! Checking a record against each rule.

use tercet_core::{Finding, Record, View};
use tercet_rulefile::watch::{Outcome, Watch};
use tercet_syntax::text::quoted;

use super::{report::Report, rule::Rule, set::RuleSet};
use crate::{Context, eval::Evaluator};

impl RuleSet {
    /// Checks a record against every constraint.
    pub fn run(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<false>(record, context, None)
    }

    /// The same report, with a trace on each finding.
    pub fn explain(&self, record: &impl Record, context: &Context) -> Report {
        self.judge::<true>(record, context, None)
    }

    /// The same report, of which a [watch](Self::watch) takes note.
    pub fn run_watched(&self, record: &impl Record, context: &Context, watch: &mut Watch) -> Report {
        if matches!(record.view(), View::Object(_)) {
            watch.look(record, &|_, _| false)
        } else {
            watch.skip_record()
        }
        if watch.is_explaining() {
            self.judge::<true>(record, context, Some(watch))
        } else {
            self.judge::<false>(record, context, Some(watch))
        }
    }

    fn judge<const EXPLAIN: bool>(
        &self,
        record: &impl Record,
        context: &Context,
        mut watch: Option<&mut Watch>,
    ) -> Report {
        if let Some(unreadable) = Finding::unless_object(record.view()) {
            return Report { findings: vec![unreadable], ..Report::default() };
        }
        if let Some(record) = context.with_its_previous(record) {
            return self.judge::<EXPLAIN>(&record, context, watch);
        }
        let evaluator = Evaluator::<_, EXPLAIN>::new(record, context, &self.options.limits);
        let mut report = Report::default();
        for (index, (rule, compiled)) in self.rules.iter().zip(&self.compiled).enumerate() {
            let is_swapped = rule.condition.as_ref().is_some_and(|(flag, _)| context.has_flag(flag));
            let Some(program) = (if is_swapped { &compiled.swapped } else { &compiled.own }) else {
                report.deferred.push(rule.id.clone());
                watch.iter_mut().for_each(|watch| watch.note_result(index, Ok(Outcome::Skipped), None));
                continue;
            };
            let verdict = evaluator.run(program);
            let trace = evaluator.tracer.finish_rule(program.source.text().unwrap_or(""));
            if let Some(watch) = &mut watch {
                watch.note_result(index, verdict.as_ref().map(|&holds| holds.into()), trace.as_ref());
                if verdict == Ok(false) {
                    watch.note_violation(index);
                }
            }
            let finding = match verdict {
                Ok(true) => None,
                Ok(false) => Some(violation(rule)),
                Err(cause) => Some(Finding::unevaluated(&rule.id, rule.severity, &cause)),
            };
            report.findings.extend(finding.map(|finding| finding.with_trace(trace)));
            if evaluator.environment.deferred.take() || rule.is_enforced_natively {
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
