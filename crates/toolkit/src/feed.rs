//! Streaming a feed of records through several threads, in bounded memory and in order.

use std::{
    io::{self, Read},
    sync::{Mutex, PoisonError},
};

use tercet_core::Limits;
use tercet_formats::feed::{self, Plan};
use tercet_rulefile::{codes::FileCode, document::FILE};

use crate::{Diagnostic, Dialect, Fields, Reader, Sparse};

pub use tercet_formats::feed::{Batch, Summary};

/// How to cut up and share out the records of a stream.
#[derive(Clone, Copy, Debug)]
pub struct Feed(Plan);

impl Feed {
    /// A feed of records for rules of this dialect, on one thread.
    pub fn new(dialect: Dialect) -> Self {
        Self(Plan {
            envelope: dialect.language().envelope(),
            jobs: 1,
            batch_records: 1024,
            limits: Limits::default(),
        })
    }

    /// Sets the number of threads.
    #[must_use]
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self(Plan { jobs: jobs.max(1), ..self.0 })
    }

    /// Sets the most records in a batch, which bounds the results that wait to be delivered.
    #[must_use]
    pub fn with_batch_records(self, records: usize) -> Self {
        Self(Plan { batch_records: records.max(1), ..self.0 })
    }

    /// Gives each batch to `work` on some thread, and the results to `deliver` in the feed's order.
    ///
    /// It stops at the first error from `deliver`. A failure to read is one of a batch's problems.
    pub fn run<T: Send>(
        &self,
        input: impl Read + Send,
        work: impl Fn(&Batch) -> T + Sync,
        deliver: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        feed::run(input, self.0, work, deliver)
    }

    /// Gives `each` every record whole, in order. It stops at the first error, and otherwise gives their number.
    pub fn for_each(
        &self,
        input: impl Read + Send,
        each: impl FnMut(&Sparse<'_>) + Send,
    ) -> Result<usize, Diagnostic> {
        let (reader, each) = (Reader::new(&Fields::everything()), Mutex::new(each));
        let work = |batch: &Batch| {
            let mut each = each.lock().unwrap_or_else(PoisonError::into_inner);
            for (line, text) in batch.records() {
                let text = text?;
                let on_its_line =
                    |error: Diagnostic| FILE.error(FileCode::InvalidRecord, format!("line {line}: {error}"));
                each(&reader.read(&text).map_err(on_its_line)?);
            }
            batch.problems.first().map_or(Ok(batch.records().len()), |problem| Err(problem.clone()))
        };
        let mut total = Ok(0);
        let deliver = |count: Result<usize, Diagnostic>| {
            total = count.and_then(|count| Ok(count + total.clone()?));
            if total.is_ok() { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
        };
        drop(self.with_jobs(1).run(input, work, deliver));
        total
    }
}
