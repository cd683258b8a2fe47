//! The counts of a run, and its summary.

use std::collections::BTreeSet;

use tercet_toolkit::{FindingKind, Report, Severity, text::plural};

use crate::commands::load::Loaded;

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) records: usize,
    /// Those that have an id.
    pub(super) named: usize,
    pub(super) failed: usize,
    pub(super) unreadable: usize,
    /// Findings.
    warnings: usize,
    pub(super) unevaluated: usize,
    /// The warnings about how rules and records fit.
    pub(super) misfits: usize,
    deferred: BTreeSet<String>,
}

impl Tally {
    pub(super) fn count(&mut self, report: &Report, is_named: bool) {
        self.records += 1;
        self.named += usize::from(is_named);
        self.unreadable += usize::from(report.is_unreadable());
        self.failed += usize::from(!report.is_ok() && !report.is_unreadable());
        for finding in report.findings() {
            self.warnings += usize::from(finding.severity == Severity::Warning);
            self.unevaluated += usize::from(finding.kind == FindingKind::Unevaluated);
        }
        for id in report.deferred() {
            if !self.deferred.contains(id) {
                self.deferred.insert(id.clone());
            }
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.records += other.records;
        self.named += other.named;
        self.failed += other.failed;
        self.unreadable += other.unreadable;
        self.warnings += other.warnings;
        self.unevaluated += other.unevaluated;
        self.deferred.extend(other.deferred);
    }

    /// The counts, and then each kind of rule that did not run.
    pub(super) fn summary(&self, loaded: &Loaded) -> Vec<String> {
        let if_any = |count: usize, what: &str| (count > 0).then(|| format!("{count} {what}"));
        let unreadable =
            if_any(self.unreadable, "unreadable").map(|text| format!(", {text}")).unwrap_or_default();
        let sources = [
            if_any(loaded.warnings, "about the rules"),
            if_any(self.misfits, "about their fit to the records"),
        ];
        let sources = sources.into_iter().flatten().collect::<Vec<_>>().join(" and ");
        let counts = format!(
            "{} against {}: {} passed, {} failed{unreadable}; {}{}{}",
            plural(self.records, "record"),
            plural(loaded.rules.ids().len(), "rule"),
            self.records - self.failed - self.unreadable,
            self.failed,
            plural(self.warnings + loaded.warnings + self.misfits, "warning"),
            if sources.is_empty() { sources } else { format!(" ({sources})") },
            if_any(self.unevaluated, "unevaluated").map(|text| format!("; {text}")).unwrap_or_default(),
        );
        [vec![counts], loaded.left_out(self.deferred.iter().cloned())].concat()
    }
}
