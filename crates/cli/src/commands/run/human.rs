//! Reports for people.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use anstyle::{AnsiColor, Style};
use tercet_toolkit::{
    Finding, FindingKind, Outcome, Severity, Trace, render,
    text::{clipped, plural, printable},
};

use super::report::{Block, Cause, Printed, RuleTrace};
use tercet_toolkit::feed::part::{Judged, Origin};

pub(super) struct Human {
    pub(super) has_colour: bool,
}

impl Human {
    /// A record about which there is nothing to say takes no room.
    pub(super) fn print(
        &self,
        printed: &mut Printed,
        judged: &Judged<'_>,
        traces: &[RuleTrace<'_>],
    ) -> io::Result<()> {
        let (findings, effects) = (judged.report.findings(), judged.report.effects());
        if findings.is_empty() && effects.is_empty() && traces.is_empty() {
            return Ok(());
        }
        let (out, Origin { number, file, line }) = (&mut printed.bytes, judged.origin);
        let (start, bold) = (out.len(), self.style(Style::new().bold()));
        let id =
            judged.id.map(|id| format!(", {}", printable(&clipped(&id.to_string(), 80)))).unwrap_or_default();
        writeln!(out, "{bold}record {number}{id}{bold:#} ({file}:{line})")?;

        let (heading_end, mut causes) = (out.len(), Vec::new());
        for finding in findings {
            let colour = match finding.severity {
                Severity::Error => AnsiColor::Red,
                Severity::Warning => AnsiColor::Yellow,
                _ => AnsiColor::Blue,
            };
            let from = out.len();
            self.entry(
                out,
                (&finding.severity.to_string(), colour),
                &describe(finding),
                finding.trace.as_ref(),
            )?;
            causes.extend(cause(finding).map(|cause| (from..out.len(), cause)));
        }
        for effect in &effects {
            let rule = effect.rule.map(|rule| format!("[{rule}] ")).unwrap_or_default();
            self.entry(out, (effect.kind, AnsiColor::Green), &(rule + &effect.text), effect.trace)?;
        }
        let is_shown = |rule: &str| {
            let mut cited = findings
                .iter()
                .map(|finding| finding.rule.as_deref())
                .chain(effects.iter().map(|effect| effect.rule));
            cited.any(|cited| cited == Some(rule))
        };
        for RuleTrace { rule, outcome, trace } in traces.iter().filter(|traced| !is_shown(traced.rule)) {
            let trace = trace.filter(|_| *outcome != Outcome::Skipped);
            self.entry(out, (&outcome.to_string(), AnsiColor::Blue), &format!("[{rule}]"), trace)?;
        }
        printed.blocks.extend((!causes.is_empty()).then_some(Block {
            whole: start..out.len(),
            heading_end,
            causes,
        }));
        Ok(())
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

/// A message shows a value in single quotes or as digits, and all that follows may differ from record to record.
fn cause(finding: &Finding) -> Option<Cause> {
    let rule = finding.rule.clone().filter(|_| finding.kind == FindingKind::Unevaluated)?;
    let general = finding.message.split(|c: char| c == '\'' || c.is_ascii_digit()).next()?;
    let ellipsis = if general.len() < finding.message.len() { "…" } else { "" };
    Some((rule, format!("{general}{ellipsis}")))
}

/// How often each cause has come up.
#[derive(Default)]
pub(super) struct Repeats(BTreeMap<Cause, usize>);

impl Repeats {
    const SHOWN: usize = 10;

    /// The reports, less the findings whose cause has been shown often enough.
    pub(super) fn thin(&mut self, Printed { bytes, blocks }: Printed) -> Vec<u8> {
        let mut dropped = Vec::new();
        for Block { whole, heading_end, causes } in blocks {
            let mut is_repeat = |cause: Cause| {
                let count = self.0.entry(cause).or_default();
                *count += 1;
                *count > Self::SHOWN
            };
            let own: Vec<_> =
                causes.into_iter().filter_map(|(range, cause)| is_repeat(cause).then_some(range)).collect();
            let is_all = own.iter().map(ExactSizeIterator::len).sum::<usize>() == whole.end - heading_end;
            dropped.extend(if is_all { vec![whole] } else { own });
        }
        if dropped.is_empty() {
            return bytes;
        }
        let starts = [0].into_iter().chain(dropped.iter().map(|range| range.end));
        let ends = dropped.iter().map(|range| range.start).chain([bytes.len()]);
        starts.zip(ends).filter_map(|(start, end)| bytes.get(start..end)).flatten().copied().collect()
    }

    pub(super) fn conclusion(&self) -> Vec<u8> {
        let lines = self.0.iter().filter(|(_, count)| **count > Self::SHOWN).map(|((rule, cause), count)| {
            let line =
                format!("[{rule}] not evaluated on {}: {cause}", plural(count - Self::SHOWN, "more record"));
            printable(&line).into_owned() + "\n"
        });
        lines.collect::<String>().into_bytes()
    }
}
