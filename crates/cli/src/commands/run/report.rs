//! The report on one record, in the form that was asked for.

use std::{io, ops::Range};
use tercet_toolkit::feed::part::Judged;

use serde::Serialize;
use tercet_toolkit::{Id, Outcome, Report, Trace};

use super::{csv, human::Human};
use crate::{args::RunFormat, output};

/// The reports on some records.
#[derive(Default)]
pub(super) struct Printed {
    pub(super) bytes: Vec<u8>,
    /// Those for people that have unevaluated findings, which may be left out as repeats.
    pub(super) blocks: Vec<Block>,
}

/// Where the report on one record stands, and where its heading ends.
pub(super) struct Block {
    pub(super) whole: Range<usize>,
    pub(super) heading_end: usize,
    pub(super) causes: Vec<(Range<usize>, Cause)>,
}

/// A rule, and its message less the values in it.
pub(super) type Cause = (String, String);

#[derive(Serialize)]
struct Line<'r> {
    record: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Id<'r>>,
    ok: bool,
    #[serde(flatten)]
    report: &'r Report,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    traces: Vec<RuleTrace<'r>>,
}

/// How one rule came out, and why.
#[derive(Serialize)]
pub(super) struct RuleTrace<'r> {
    pub(super) rule: &'r str,
    pub(super) outcome: Outcome,
    #[serde(flatten)]
    pub(super) trace: Option<&'r Trace>,
}

pub(super) struct Printer {
    format: RunFormat,
    human: Human,
    traces_each_rule: bool,
}

impl Printer {
    pub(super) fn new(format: RunFormat, traces_each_rule: bool) -> Self {
        Self { format, human: Human { has_colour: output::has_colour(&io::stdout()) }, traces_each_rule }
    }

    pub(super) fn print(&self, printed: &mut Printed, judged: &Judged<'_>) {
        let &Judged { origin, id, ref report, watch } = judged;
        let traces = match self.traces_each_rule {
            true => watch.latest().map(|(rule, outcome, trace)| RuleTrace { rule, outcome, trace }).collect(),
            false => Vec::new(),
        };
        match self.format {
            RunFormat::Json => {
                let line = Line { record: origin.number, id, ok: report.is_ok(), report, traces };
                output::push_json(&mut printed.bytes, &line);
            }
            RunFormat::Csv => csv::push_report(&mut printed.bytes, judged),
            // Writing to memory cannot fail.
            RunFormat::Human => drop(self.human.print(printed, judged, &traces)),
        }
    }
}
