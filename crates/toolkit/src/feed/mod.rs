//! Streaming a feed of records through several threads, in bounded memory and in order.

#[doc(hidden)]
pub mod part;

use std::{
    io::{self, Read},
    sync::{Arc, Mutex, PoisonError},
};

use tercet_core::Limits;
use tercet_formats::{
    feed::{self, Plan},
    table::Hints,
};
use tercet_rulefile::{codes::FileCode, document::FILE};

use crate::{Context, Diagnostic, Dialect, Fields, Reader, RuleSet, Schema, Sparse, columns::hints};

pub use tercet_formats::feed::{Batch, Summary};

/// How to cut up and share out the records of a stream, which is JSON, CSV or a workbook.
#[derive(Clone, Debug)]
pub struct Feed(Plan);

impl Feed {
    /// A feed of records for rules of this dialect, on one thread.
    pub fn new(dialect: Dialect) -> Self {
        Self(Plan {
            envelope: dialect.language().envelope(),
            jobs: 1,
            batch_records: 1024,
            limits: Limits::default(),
            hints: Hints::default(),
        })
    }

    /// Reads a table for these rule sets: only the columns that they read, and `extra`, as the types that they expect.
    #[must_use]
    pub fn for_rules(self, sets: &[&RuleSet], context: &Context, extra: &Fields) -> Self {
        Self(Plan { hints: hints(sets, context, extra), ..self.0 })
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
        feed::run(input, &self.0, work, deliver)
    }

    /// Adds the records to a [sample](Schema::sample), and gives their number. A table gives only the names of its columns.
    pub fn learn(&self, input: impl Read + Send, sample: &mut Schema) -> Result<usize, Diagnostic> {
        self.each_batch(input, |batch| match batch.columns() {
            Some(columns) => {
                columns.for_each(|name| Arc::make_mut(&mut sample.0).learn_column(name));
                Ok(())
            }
            None => read_whole(batch, |record| sample.learn(record)),
        })
    }

    /// Gives `each` every record whole, in order. It stops at the first error, and otherwise gives their number.
    pub fn for_each(
        &self,
        input: impl Read + Send,
        mut each: impl FnMut(&Sparse<'_>) + Send,
    ) -> Result<usize, Diagnostic> {
        self.each_batch(input, |batch| read_whole(batch, &mut each))
    }

    fn each_batch(
        &self,
        input: impl Read + Send,
        each: impl FnMut(&Batch) -> Result<(), Diagnostic> + Send,
    ) -> Result<usize, Diagnostic> {
        let each = Mutex::new(each);
        let work = |batch: &Batch| {
            each.lock().unwrap_or_else(PoisonError::into_inner)(batch)?;
            batch.problems.first().map_or(Ok(batch.summary().records), |problem| Err(problem.clone()))
        };
        let mut total = Ok(0);
        let deliver = |count: Result<usize, Diagnostic>| {
            total = count.and_then(|count| Ok(count + total.clone()?));
            if total.is_ok() { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
        };
        drop(self.clone().with_jobs(1).run(input, work, deliver));
        total
    }
}

fn read_whole(batch: &Batch, mut each: impl FnMut(&Sparse<'_>)) -> Result<(), Diagnostic> {
    let reader = Reader::new(&Fields::everything());
    for (line, text) in batch.records() {
        let read = text.and_then(|text| reader.read(&text).map(|record| each(&record)));
        read.map_err(|error| FILE.error(FileCode::InvalidRecord, format!("line {line}: {error}")))?;
    }
    Ok(())
}
