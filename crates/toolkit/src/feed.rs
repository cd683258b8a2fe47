//! Streaming a feed of records through several threads, in bounded memory and in order.

use std::io::{self, Read};

use tercet_core::Limits;
pub use tercet_formats::feed::Batch;
use tercet_formats::feed::{self, Plan};

use crate::Dialect;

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
}
