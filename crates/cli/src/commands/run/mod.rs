//! `run`: loading the rules, and streaming the records past them.

mod report;

use std::{
    fs::File,
    io::{self, Read},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tercet_toolkit::{
    Context, Diagnostic, Reader, Report, RuleSet,
    feed::{Batch, Feed},
    project::{FileError, Projects},
    text::{plural, quoted},
};

use super::expression::{load, load_context};
use crate::{
    args::RunArgs,
    files::RuleFile,
    output::{self, Outcome, Status, complain, complain_of, note, shown, warn_of_legacy},
};
use report::{Origin, Printer, Tally};

/// Work that takes less than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub(crate) fn run(args: &RunArgs) -> Outcome {
    let (rules, skipped) = load_rules(args)?;
    let mut context = load_context(args.context.as_deref(), rules.dialect())?;
    for path in &args.metadata {
        context = load(path, |text| context.with_metadata(text))?;
    }

    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    // Every rule may have a finding for every record, and an explanation is ten times the size.
    let findings_a_batch = if args.explain { 2_000 } else { 20_000 };
    let feed = Feed::new(rules.dialect())
        .with_jobs(args.jobs.map_or(cores.min(16), |jobs| jobs.get().min(256)))
        .with_batch_records((findings_a_batch / rules.ids().len().max(1)).min(1024));
    let stdin = [PathBuf::from("-")];
    let paths = if args.records.is_empty() { &stdin } else { args.records.as_slice() };
    let job = Job {
        reader: Reader::new(rules.fields()),
        printer: Printer::new(args.format),
        rules,
        explain: args.explain,
        context,
        feed,
        progress: progress(paths),
    };

    let mut tally = Tally::default();
    let streamed = paths.iter().try_for_each(|path| job.stream(path, &mut tally));
    job.progress.finish_and_clear();
    streamed?;
    tally.summary(&job.rules, &skipped).into_iter().for_each(note);
    Ok(Status::of(tally.unreadable > 0 || tally.is_incomplete, tally.failed > 0))
}

/// The rules, and the ids of those that were skipped.
fn load_rules(args: &RunArgs) -> Outcome<(RuleSet, Vec<String>)> {
    let settings = args
        .language
        .settings()
        .with_skip_invalid(args.skip_invalid)
        .with_accept_must_hold(args.accept_must_hold);
    let file = RuleFile::open(&args.rules, &settings, &mut Projects::default(), false)
        .map_err(|problem| complain(&problem))?;
    file.warn_if_legacy();
    let text = file.content.text();
    let document = file.document(text).map_err(|problem| complain(&problem))?;
    let rules = document.load().map_err(|errors| {
        let refused = complain_of(Some(&file.path), text, &errors);
        let advice = if errors.iter().all(|error| error.rule().is_some()) {
            "; `--skip-invalid` runs the other rules"
        } else {
            ""
        };
        note(format_args!("{} is refused for {}{advice}", shown(&file.path), plural(errors.len(), "error")));
        refused
    })?;
    let mut skipped: Vec<String> = Vec::new();
    for error in rules.skipped() {
        let id = error.rule().unwrap_or_default();
        note(format_args!(
            "warning: {}: skipping rule {}: {}",
            shown(&file.path),
            quoted(id),
            error.message()
        ));
        skipped.push(id.to_owned());
    }
    skipped.dedup();
    Ok((rules, skipped))
}

fn progress(paths: &[PathBuf]) -> ProgressBar {
    let size = |path: &PathBuf| {
        path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
    };
    let total: Option<u64> = paths.iter().map(size).sum();
    let template = if total.is_some() {
        "{wide_bar} {bytes}/{total_bytes}, {eta} left"
    } else {
        "{spinner} {bytes} read"
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style)
}

struct Job {
    rules: RuleSet,
    context: Context,
    reader: Reader,
    printer: Printer,
    explain: bool,
    feed: Feed,
    progress: ProgressBar,
}

/// What became of one batch of records.
#[derive(Default)]
struct Judged {
    output: Vec<u8>,
    tally: Tally,
    problems: Vec<Diagnostic>,
    has_legacy_text: bool,
}

impl Job {
    fn stream(&self, path: &Path, tally: &mut Tally) -> io::Result<()> {
        let input: Box<dyn Read + Send> =
            match (path == Path::new("-")).then(io::stdin).ok_or_else(|| File::open(path)) {
                Ok(stdin) => Box::new(stdin),
                Err(Ok(file)) => Box::new(file),
                Err(Err(error)) => {
                    complain(&FileError::unreadable(path, &error));
                    tally.is_incomplete = true;
                    return Ok(());
                }
            };
        let (name, earlier, mut has_warned) = (shown(path), tally.records, false);
        let deliver = |judged: Judged| {
            if self.progress.is_hidden() && self.progress.elapsed() > PATIENCE {
                // It stays hidden unless standard error is a terminal.
                self.progress.set_draw_target(ProgressDrawTarget::stderr());
            }
            tally.add(judged.tally);
            tally.is_incomplete |= !judged.problems.is_empty();
            if judged.has_legacy_text && !std::mem::replace(&mut has_warned, true) {
                self.progress.suspend(|| warn_of_legacy(path));
            }
            match self.printer.is_on_terminal && !judged.output.is_empty() {
                true => self.progress.suspend(|| output::write(&judged.output))?,
                false => output::write(&judged.output)?,
            }
            if !judged.problems.is_empty() {
                self.progress.suspend(|| complain_of(Some(path), "", &judged.problems));
            }
            Ok(())
        };
        self.feed.run(self.progress.wrap_read(input), |batch| self.judge(batch, &name, earlier), deliver)
    }

    fn judge(&self, batch: &Batch, file: &str, earlier: usize) -> Judged {
        let mut judged = Judged { problems: batch.problems.clone(), ..Judged::default() };
        for (number, (line, text)) in (earlier + batch.before + 1..).zip(batch.records()) {
            judged.has_legacy_text |= matches!(text, Ok(std::borrow::Cow::Owned(_)));
            let unreadable =
                |line: usize, error: &Diagnostic| Report::unreadable(format!("{file}, line {line}: {error}"));
            let report = match &text {
                Ok(text) => match self.reader.read(text) {
                    Ok(record) => {
                        if self.explain {
                            self.rules.explain(&record, &self.context)
                        } else {
                            self.rules.run(&record, &self.context)
                        }
                    }
                    Err(error) => unreadable(
                        line + text.get(..error.span().start()).unwrap_or_default().matches('\n').count(),
                        &error,
                    ),
                },
                Err(error) => unreadable(line, error),
            };
            judged.tally.count(&report);
            self.printer.print(&mut judged.output, Origin { number, file, line }, &report);
        }
        judged
    }
}
