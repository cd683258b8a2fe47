//! Trying each rule on a booking.

use tercet_core::{Budget, Finding, Record, Severity};
use tercet_rulefile::watch::Watch;

use super::{
    report::{Match, Report},
    set::RuleSet,
};
use crate::{compile::Reads, eval::Evaluator, vocabulary::ATP};

impl RuleSet {
    /// The rules that apply to a booking.
    pub fn run(&self, booking: &impl Record) -> Report {
        self.judge::<false>(booking, None)
    }

    /// The same report, with a trace on each match.
    pub fn explain(&self, booking: &impl Record) -> Report {
        self.judge::<true>(booking, None)
    }

    /// The same report, of which a [watch](Self::watch) takes note.
    pub fn run_watched(&self, booking: &impl Record, watch: &mut Watch) -> Report {
        if watch.is_explaining() {
            self.judge::<true>(booking, Some(watch))
        } else {
            self.judge::<false>(booking, Some(watch))
        }
    }

    fn judge<const EXPLAIN: bool>(&self, booking: &impl Record, mut watch: Option<&mut Watch>) -> Report {
        if let Some(unreadable) = Finding::unless_object(booking.view()) {
            watch.into_iter().for_each(Watch::skip_record);
            return Report { findings: vec![unreadable], ..Report::default() };
        }
        watch.iter_mut().for_each(|watch| watch.look(booking, &|_, _| false));
        let everything = Reads { prefixes: [true; 3], participant: true };
        let evaluator = Evaluator::<_, EXPLAIN>::of_booking(booking, everything);
        let mut report = Report::default();
        // The rules of a set share their limits.
        let Some(budget) = self.programs.first().map(|first| Budget::new(ATP, &first.limits)) else {
            return report;
        };
        for (index, (rule, program)) in self.rules.iter().zip(&self.programs).enumerate() {
            let satisfying = evaluator.satisfying(program, &budget);
            let trace = evaluator.tracer.finish_rule(rule.source());
            if let Some(watch) = &mut watch {
                watch.note_result(
                    index,
                    satisfying.as_ref().map(|found| found.is_some().into()),
                    trace.as_ref(),
                );
            }
            match satisfying {
                Ok(None) => {}
                Ok(Some(participants)) => report.matches.push(Match::new(rule, participants, trace)),
                Err(cause) => report.findings.push(Finding::unevaluated(&rule.id, Severity::Error, &cause)),
            }
        }
        report
    }
}
