//! Trying each rule on a booking.

use tercet_core::{Finding, Record, Severity};

use super::{
    report::{Match, Report},
    set::RuleSet,
};
use crate::{compile::Reads, eval::Evaluator};

impl RuleSet {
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
        for (rule, program) in self.rules.iter().zip(&self.programs) {
            let satisfying = evaluator.satisfying(program);
            let trace = evaluator.tracer.finish_rule(rule.source());
            match satisfying {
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
