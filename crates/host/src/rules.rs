//! A rule set with its context.

use std::io::{self, Read};

use serde::Serialize;
use serde_json::{Value, json};
use tercet_toolkit::{
    Context, Diagnostic, Fields, Id, Reader, Record, Report, Span, View,
    feed::{
        Batch,
        part::{Judge, Judged, Part},
    },
};

use crate::{Failure, Request, Source, offsets::with_traces, options::refusal};

pub struct Rules {
    pub judge: Judge,
    /// All that has to be copied of a record.
    pub fields: Fields,
    reader: Reader,
    envelope_keys: Vec<&'static str>,
    text: String,
    request: Request,
}

/// A report as `run --format json` prints it.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Line {
    Plain {
        #[serde(skip_serializing_if = "Option::is_none")]
        record: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<Value>,
        ok: bool,
        #[serde(flatten)]
        report: Report,
    },
    Explained(Value),
}

impl Rules {
    pub fn new(text: String, mut request: Request) -> Result<Self, Failure> {
        let unit = request.unit;
        let context = request.context(request.document(&text).map_err(refusal(&text, unit))?.dialect())?;
        let loaded = request.document(&text).map_err(refusal(&text, unit))?.load();
        let rules = loaded.map_err(|errors| Source::new(&text, unit).refuse(&errors))?;
        let judge = Judge::new(rules, context, request.options.id.as_deref());
        let (mut fields, envelope_keys) = (judge.identifier.fields(), judge.envelope_keys());
        envelope_keys.iter().for_each(|&key| _ = fields.visit([key]));
        let reader = Reader::for_watching(judge.rules.fields(), &fields);
        fields.merge(judge.rules.fields());
        Ok(Self { judge, fields, reader, envelope_keys, text, request })
    }

    /// The errors of the rules that were skipped.
    pub fn skipped(&self) -> Vec<Value> {
        Source::new(&self.text, self.request.unit).diagnostics(self.judge.rules.skipped())
    }

    /// Those about the rules and the context.
    pub fn warnings(&self) -> Vec<Value> {
        let mut own = self.request.document(&self.text).map(|document| document.check()).unwrap_or_default();
        own.retain(|found| !found.is_error());
        [
            Source::new(&self.text, self.request.unit).diagnostics(&own),
            unplaced(self.judge.context.warnings()),
        ]
        .concat()
    }

    pub fn run(&self, record: &impl Record, context: &Context, explain: bool) -> Line {
        let Judge { rules, identifier, .. } = &self.judge;
        let is_around = |key: &&str| {
            matches!(record.member(key).map(Record::view), Some(View::Array(_) | View::Object(_)))
        };
        let report =
            match self.envelope_keys.iter().copied().find(is_around).filter(|_| record.member_count() == 1) {
                Some(key) => Report::unreadable(format!(
                    "this is a service's answer, and no record: take the records from `{key}`"
                )),
                None if explain => rules.explain(record, context),
                None => rules.run(record, context),
            };
        self.line(None, identifier.of(record), report, explain)
    }

    pub fn run_json(&self, record: &str, context: &Context, explain: bool) -> Line {
        match self.reader.read(record.trim_start_matches('\u{feff}')) {
            Ok(record) => self.run(&record, context, explain),
            Err(error) => self.line(None, None, Report::unreadable(error.to_string()), false),
        }
    }

    fn line(&self, record: Option<usize>, id: Option<Id<'_>>, report: Report, explain: bool) -> Line {
        let line = Line::Plain { record, id: id.map(|id| json!(id)), ok: report.is_ok(), report };
        if explain { Line::Explained(with_traces(&line, self.request.unit)) } else { line }
    }

    /// Gives `deliver` the reports on a feed for as long as it says so, and returns the warnings about how rules and records fit.
    ///
    /// It fails, after the reports on what came before, if the feed cannot be read whole.
    pub fn stream(
        &self,
        input: impl Read + Send,
        name: &str,
        Streaming { jobs, explain, failures_only }: Streaming,
        mut deliver: impl FnMut(Vec<Line>) -> bool + Send,
    ) -> Result<Vec<Value>, Failure> {
        let empty = self.judge.rules.watch().explaining(explain);
        let work = |batch: &Batch| {
            let mut lines = Vec::new();
            let watch = self.judge.judge(
                &Part { batch, file: name, earlier: batch.before },
                &empty,
                |Judged { origin, id, report, .. }| {
                    if !failures_only || !report.is_ok() {
                        lines.push(self.line(Some(origin.number), id, report, explain));
                    }
                },
            );
            (lines, watch, batch.summary())
        };
        let (mut watch, mut problems, mut doubt, mut page) = (empty.fork(0), Vec::new(), None, None);
        // The only error is that `deliver` has had enough.
        drop(self.judge.feed(explain).with_jobs(jobs).run(input, work, |(lines, later, summary)| {
            watch.merge(later);
            problems.extend(summary.problems.into_iter().map(|problem| problem.with_place(name)));
            doubt = doubt.take().or(summary.warning);
            page = summary.page.unwrap_or(page.take());
            deliver(lines).then_some(()).ok_or_else(|| io::ErrorKind::BrokenPipe.into())
        }));
        match problems.into_iter().next() {
            Some(problem) => Err(Failure::plain(problem)),
            None => Ok(unplaced(watch.warnings().into_iter().chain(doubt).chain(page).collect())),
        }
    }

    /// What `prove --format json` prints, with `diagnostics` for what is proved wrong.
    pub fn prove(&self) -> Result<Vec<Value>, Failure> {
        let proofs = self.judge.rules.prove(&self.judge.context).map_err(Failure::plain)?;
        let faults = self.request.document(&self.text).map_err(Failure::plain)?.faults(&proofs);
        let mut faults = Source::new(&self.text, self.request.unit).diagnostics(&faults).into_iter();
        let with_faults = |proof| {
            let mut json = json!(proof);
            if let Some((count, keys)) =
                json.get("problems").and_then(Value::as_array).map(Vec::len).zip(json.as_object_mut())
            {
                keys.insert("diagnostics".to_owned(), faults.by_ref().take(count).collect());
            }
            json
        };
        Ok(proofs.iter().map(with_faults).collect())
    }
}

/// How to go through a feed.
#[derive(Clone, Copy)]
pub struct Streaming {
    pub jobs: usize,
    pub explain: bool,
    pub failures_only: bool,
}

/// Diagnostics that are about something other than the rules' text.
fn unplaced(diagnostics: Vec<Diagnostic>) -> Vec<Value> {
    diagnostics
        .into_iter()
        .map(|diagnostic| json!(diagnostic.relocated(|_| Span::EMPTY, |_| Vec::new())))
        .collect()
}
