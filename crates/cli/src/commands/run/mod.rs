//! `run`: streaming records past a rule set, and saying how they fit.

mod csv;
mod human;
mod report;
mod stats;
mod tally;

use std::path::Path;

use tercet_toolkit::{
    Namespace, Settings, Watch,
    feed::part::{Judge, Part},
    text::{printable, quoted},
};

use super::{
    load::load_rules,
    records::{Streams, or_stdin},
};
use crate::{
    args::{RunArgs, RunFormat},
    codes::Code,
    output::{self, Abort, Outcome, Status, note, shown, warn},
};
use human::Repeats;
use report::{Printed, Printer};
use tally::Tally;

pub(crate) fn run(args: &RunArgs) -> Outcome {
    let loaded = load_rules(&args.rules, &args.loading, &args.only)?;
    let (rules, settings) = (&loaded.rules, &loaded.file.settings);
    if let Some(unknown) = args.only.iter().find(|id| !rules.ids().contains(&id.as_str())) {
        note(format_args!(
            "error: {} has no rule {} to run",
            shown(&args.rules),
            printable(&quoted(unknown))
        ));
        return Err(Abort::Reported);
    }
    let paths = or_stdin(&args.records);
    let job = Job {
        settings,
        judge: Judge::new(rules.clone(), loaded.context.clone(), args.id.as_deref()),
        printer: (!args.stats).then(|| Printer::new(args.format, args.explain && !args.only.is_empty())),
        watch: rules.watch().explaining(args.explain && !args.stats),
    };
    let mut streams = Streams::new(job.judge.feed(args.explain), args.jobs, &paths);
    if args.format == RunFormat::Csv && !args.stats {
        output::write(csv::HEADER)?;
    }
    let mut totals =
        Totals { watch: job.watch.fork(0), tally: Tally::default(), repeats: Repeats::default() };
    paths.iter().try_for_each(|path| job.stream(path, &mut streams, &mut totals))?;
    let (is_incomplete, of_files) = (streams.is_incomplete, streams.into_warnings());

    let Totals { watch, mut tally, repeats } = totals;
    output::write(if args.stats { stats::table(watch.stats(), args.format) } else { repeats.conclusion() })?;
    let unnamed = args.id.as_ref().filter(|_| tally.named == 0 && tally.records > 0).map(|field| {
        Namespace::FILE
            .warning(Code::MissingField, format!("no record has {}, which `--id` names", quoted(field)))
    });
    for warning in
        watch.warnings_of_parts().into_iter().chain(unnamed).filter(|warning| !settings.allows(warning))
    {
        warn(&shown(&args.rules), &warning);
        tally.misfits += 1;
    }
    for (path, warning) in of_files.iter().filter(|(_, warning)| !settings.allows(warning)) {
        warn(&shown(path), warning);
        tally.misfits += 1;
    }
    tally.summary(&loaded).into_iter().for_each(note);
    let is_denied = args.deny_warnings && loaded.warnings + tally.misfits + tally.unevaluated > 0;
    Ok(Status::of(tally.unreadable > 0 || is_incomplete, tally.failed > 0 || is_denied))
}

struct Job<'j> {
    settings: &'j Settings,
    judge: Judge,
    /// None if no reports are wanted.
    printer: Option<Printer>,
    /// An empty one, to fork.
    watch: Watch,
}

struct Totals {
    watch: Watch,
    tally: Tally,
    repeats: Repeats,
}

impl Job<'_> {
    fn stream(&self, path: &Path, streams: &mut Streams, totals: &mut Totals) -> std::io::Result<()> {
        let (mut own, unreadable) = (self.watch.fork(streams.records), totals.tally.unreadable);
        let deliver = |(printed, tally, watch): (Printed, Tally, Watch)| {
            own.merge(watch);
            totals.tally.add(tally);
            totals.repeats.thin(printed)
        };
        let is_whole = streams.stream(path, |part| self.judge(part), deliver)?;
        let misplaced = own.misplaced().filter(|warning| !self.settings.allows(warning));
        if let Some(warning) = misplaced.filter(|_| is_whole && totals.tally.unreadable == unreadable) {
            streams.interrupt(|| warn(&shown(path), &warning));
            totals.tally.misfits += 1;
        }
        totals.watch.merge(own);
        Ok(())
    }

    fn judge(&self, part: &Part<'_>) -> (Printed, Tally, Watch) {
        let (mut printed, mut tally) = (Printed::default(), Tally::default());
        let watch = self.judge.judge(part, &self.watch, |judged| {
            tally.count(&judged.report, judged.id.is_some());
            if let Some(printer) = &self.printer {
                printer.print(&mut printed, &judged);
            }
        });
        (printed, tally, watch)
    }
}
