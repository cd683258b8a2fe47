//! Going through the records of a batch, as the command and the bindings both do.

use super::Batch;
use crate::{Reader, Sparse};

/// Which record a report is about.
#[derive(Clone, Copy)]
pub struct Origin<'o> {
    /// From 1, across files.
    pub number: usize,
    pub file: &'o str,
    pub line: usize,
}

/// Some records that follow each other in a file.
pub struct Part<'p> {
    pub batch: &'p Batch,
    pub file: &'p str,
    /// How many records came before, in this file and others.
    pub earlier: usize,
}

impl Part<'_> {
    pub fn starts_file(&self) -> bool {
        self.batch.before == 0
    }

    /// Gives `judge` each record with its text, or why it cannot be read.
    pub fn each(
        &self,
        reader: &Reader,
        mut judge: impl FnMut(Origin<'_>, Result<(&Sparse<'_>, &str), String>),
    ) {
        for (number, (line, text)) in (self.earlier + 1..).zip(self.batch.records()) {
            let (origin, file) = (Origin { number, file: self.file, line }, self.file);
            match text.as_ref().map(|text| (reader.read(text), text)) {
                Ok((Ok(record), text)) => judge(origin, Ok((&record, text))),
                Ok((Err(error), text)) => {
                    let line =
                        line + text.get(..error.span().start()).unwrap_or_default().matches('\n').count();
                    judge(origin, Err(format!("{file}, line {line}: {error}")));
                }
                Err(error) => judge(origin, Err(format!("{file}, line {line}: {error}"))),
            }
        }
    }
}
