//! Streaming files of records through several threads, for any command that judges them.

use std::{
    fs::File,
    io::{self, Read},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tercet_toolkit::{
    Diagnostic,
    feed::{Batch, Feed, part::Part},
    project::FileError,
};

use crate::output::{self, complain, complain_of, warn_of_legacy};

/// Work that takes less than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// The files that are named, or else standard input.
pub(super) fn or_stdin(paths: &[PathBuf]) -> Vec<PathBuf> {
    if paths.is_empty() { vec![PathBuf::from("-")] } else { paths.to_vec() }
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>, FileError> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| FileError::unreadable(path, &error))?))
}

/// The files of one command, and what has become of them so far.
pub(super) struct Streams {
    feed: Feed,
    progress: ProgressBar,
    pub(super) records: usize,
    /// Whether a file, or a part of one, could not be read.
    pub(super) is_incomplete: bool,
    /// The warning, if the last answer of a service has said that more pages follow.
    partial_page: Option<(PathBuf, Diagnostic)>,
    /// The first of each file about what was passed over.
    warnings: Vec<(PathBuf, Diagnostic)>,
}

impl Streams {
    pub(super) fn new(feed: Feed, jobs: Option<NonZeroUsize>, paths: &[PathBuf]) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let feed = feed.with_jobs(jobs.map_or(cores.min(16), |jobs| jobs.get().min(256)));
        Self {
            feed,
            progress: progress(paths),
            records: 0,
            is_incomplete: false,
            partial_page: None,
            warnings: Vec::new(),
        }
    }

    /// Gives each part of a file to `work` on some thread, and the results to `deliver` in order, which says what to print.
    ///
    /// It tells whether the file was read without a problem of its own.
    pub(super) fn stream<T: Send>(
        &mut self,
        path: &Path,
        work: impl Fn(&Part<'_>) -> T + Sync,
        mut deliver: impl FnMut(T) -> Vec<u8> + Send,
    ) -> io::Result<bool> {
        let Ok(input) = open(path).map_err(|problem| complain(&problem)) else {
            self.is_incomplete = true;
            return Ok(false);
        };
        let (file, earlier, progress) = (output::shown(path), self.records, &self.progress);
        let (mut is_whole, mut has_warned, is_on_terminal) =
            (true, false, io::IsTerminal::is_terminal(&io::stdout()));
        let work = |batch: &Batch| {
            let result = work(&Part { batch, file: &file, earlier: earlier + batch.before });
            (result, batch.summary())
        };
        self.feed.run(progress.wrap_read(input), work, |(result, batch)| {
            if progress.is_hidden() && progress.elapsed() > PATIENCE {
                // It stays hidden unless standard error is a terminal.
                progress.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.records += batch.records;
            let placed = |warning: Diagnostic| (path.to_owned(), warning);
            self.partial_page = batch.page.map_or(self.partial_page.take(), |page| page.map(placed));
            if self.warnings.last().is_none_or(|(last, _)| last != path) {
                self.warnings.extend(batch.warning.map(placed));
            }
            if let Some(remark) = &batch.remark {
                progress.suspend(|| output::remark(path, remark));
            }
            if batch.has_legacy_text && !std::mem::replace(&mut has_warned, true) {
                progress.suspend(|| warn_of_legacy(path));
            }
            match deliver(result) {
                bytes if is_on_terminal && !bytes.is_empty() => progress.suspend(|| output::write(bytes))?,
                bytes => output::write(bytes)?,
            }
            if !batch.problems.is_empty() {
                is_whole = false;
                progress.suspend(|| complain_of(Some(path), "", &batch.problems));
            }
            Ok(())
        })?;
        self.is_incomplete |= !is_whole;
        Ok(is_whole)
    }

    /// The warnings about the files themselves. It takes the progress bar away.
    pub(super) fn into_warnings(mut self) -> Vec<(PathBuf, Diagnostic)> {
        self.warnings.drain(..).chain(self.partial_page.take()).collect()
    }

    /// Runs `print` with the progress bar out of the way.
    pub(super) fn interrupt(&self, print: impl FnOnce()) {
        self.progress.suspend(print);
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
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
