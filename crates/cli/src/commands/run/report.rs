//! What `run` prints: a report for each record, and a summary of them all.

use std::{
    collections::BTreeSet,
    io::{self, IsTerminal, Write},
};

use anstyle::{AnsiColor, Style};
use serde::Serialize;
use tercet_toolkit::{
    Finding, FindingKind, Report, RuleSet, Severity, Trace, render,
    text::{plural, printable},
};

use crate::{args::Format, output};

/// Which record a report is about.
#[derive(Clone, Copy)]
pub(super) struct Origin<'o> {
    pub(super) number: usize,
    pub(super) file: &'o str,
    pub(super) line: usize,
}

#[derive(Serialize)]
struct Line<'r> {
    record: usize,
    ok: bool,
    #[serde(flatten)]
    report: &'r Report,
}

pub(super) struct Printer {
    format: Format,
    has_colour: bool,
    pub(super) is_on_terminal: bool,
}

impl Printer {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            has_colour: output::has_colour(&io::stdout()),
            is_on_terminal: io::stdout().is_terminal(),
        }
    }

    pub(super) fn print(&self, buffer: &mut Vec<u8>, origin: Origin<'_>, report: &Report) {
        match self.format {
            Format::Json => {
                output::push_json(buffer, &Line { record: origin.number, ok: report.is_ok(), report })
            }
            // Writing to memory cannot fail.
            Format::Human => drop(self.for_people(buffer, origin, report)),
        }
    }

    /// A record about which there is nothing to say takes no room.
    fn for_people(
        &self,
        out: &mut Vec<u8>,
        Origin { number, file, line }: Origin<'_>,
        report: &Report,
    ) -> io::Result<()> {
        let effects = report.effects();
        if report.findings().is_empty() && effects.is_empty() {
            return Ok(());
        }
        let bold = self.style(Style::new().bold());
        writeln!(out, "{bold}record {number}{bold:#} ({file}:{line})")?;
        for finding in report.findings() {
            let colour = match finding.severity {
                Severity::Error => AnsiColor::Red,
                Severity::Warning => AnsiColor::Yellow,
                _ => AnsiColor::Blue,
            };
            self.entry(
                out,
                (&finding.severity.to_string(), colour),
                &describe(finding),
                finding.trace.as_ref(),
            )?;
        }
        effects.iter().try_for_each(|effect| {
            self.entry(out, (effect.kind, AnsiColor::Green), &effect.text, effect.trace)
        })
    }

    fn entry(
        &self,
        out: &mut Vec<u8>,
        (kind, colour): (&str, AnsiColor),
        text: &str,
        trace: Option<&Trace>,
    ) -> io::Result<()> {
        let style = self.style(colour.on_default());
        writeln!(out, "  {style}{kind:<7}{style:#} {}", printable(text))?;
        let drawn = trace.map(|trace| render::trace(trace, self.has_colour)).unwrap_or_default();
        drawn.lines().try_for_each(|line| writeln!(out, "          {line}"))
    }

    fn style(&self, style: Style) -> Style {
        if self.has_colour { style } else { Style::new() }
    }
}

fn describe(finding: &Finding) -> String {
    let rule = finding.rule.as_ref().map(|rule| format!("[{rule}] ")).unwrap_or_default();
    let field = finding
        .field
        .as_ref()
        .filter(|field| !finding.message.starts_with(*field))
        .map(|field| format!("{field}: "))
        .unwrap_or_default();
    let kind = match finding.kind {
        FindingKind::Unevaluated => "not evaluated: ",
        FindingKind::Unreadable => "unreadable: ",
        _ => "",
    };
    format!("{rule}{field}{kind}{}", finding.message)
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) records: usize,
    pub(super) failed: usize,
    pub(super) unreadable: usize,
    warnings: usize,
    deferred: BTreeSet<String>,
    /// Whether a file, or a part of one, could not be read.
    pub(super) is_incomplete: bool,
}

impl Tally {
    pub(super) fn count(&mut self, report: &Report) {
        self.records += 1;
        match report {
            Report::Unreadable { .. } => self.unreadable += 1,
            _ => self.failed += usize::from(!report.is_ok()),
        }
        self.warnings +=
            report.findings().iter().filter(|finding| finding.severity == Severity::Warning).count();
        for id in report.deferred() {
            if !self.deferred.contains(id) {
                self.deferred.insert(id.clone());
            }
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.records += other.records;
        self.failed += other.failed;
        self.unreadable += other.unreadable;
        self.warnings += other.warnings;
        self.deferred.extend(other.deferred);
    }

    /// The counts, and then each kind of rule that did not run.
    pub(super) fn summary(&self, rules: &RuleSet, skipped: &[String]) -> Vec<String> {
        let passed = self.records - self.failed - self.unreadable;
        let unreadable =
            if self.unreadable > 0 { format!(", {} unreadable", self.unreadable) } else { String::new() };
        let (records, failed, warnings) =
            (plural(self.records, "record"), self.failed, plural(self.warnings, "warning"));
        let counts = format!(
            "{records} against {}: {passed} passed, {failed} failed{unreadable}; {warnings}",
            plural(rules.ids().len(), "rule")
        );
        let idle: [(&str, Vec<&str>); 3] = [
            ("deferred, and so not checked here", self.deferred.iter().map(String::as_str).collect()),
            ("switched off, as not published", rules.switched_off()),
            ("skipped as invalid", skipped.iter().map(String::as_str).collect()),
        ];
        let named = idle
            .iter()
            .filter(|(_, ids)| !ids.is_empty())
            .map(|(why, ids)| format!("{} {why}: {}", plural(ids.len(), "rule"), ids.join(", ")));
        [counts].into_iter().chain(named).map(|line| printable(&line).into_owned()).collect()
    }
}
