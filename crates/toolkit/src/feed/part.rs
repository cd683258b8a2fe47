//! Going through the records of a batch, as the command and the bindings both do.

use super::{Batch, Feed};
use crate::{Context, Fields, Id, Identifier, Reader, Report, RuleSet, Sparse, Watch};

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

/// A rule set with all that it takes to run it on records that come as text.
#[derive(Debug)]
pub struct Judge {
    pub rules: RuleSet,
    pub context: Context,
    pub identifier: Identifier,
    pub reader: Reader,
}

/// The report on one record of a feed.
pub struct Judged<'j> {
    pub origin: Origin<'j>,
    pub id: Option<Id<'j>>,
    pub report: Report,
    pub watch: &'j Watch,
}

impl Judge {
    /// `id` is the field that names a record, if it is none of the usual ones.
    pub fn new(rules: RuleSet, context: Context, id: Option<&str>) -> Self {
        let identifier = Identifier::new(rules.dialect(), id);
        Self {
            reader: Reader::for_watching(rules.fields(), &identifier.fields()),
            rules,
            context,
            identifier,
        }
    }

    /// The keys under which a service sends records, unless the rules take them for fields.
    pub fn envelope_keys(&self) -> Vec<&'static str> {
        let keys =
            self.rules.dialect().language().envelope().into_iter().flat_map(|own| [own.list, own.wrapper]);
        keys.filter(|key| self.rules.fields().keys().all(|(read, _)| read != *key)).collect()
    }

    pub fn feed(&self, is_explaining: bool) -> Feed {
        // Every rule may have a finding for every record, and an explanation is ten times the size.
        let findings_a_batch = if is_explaining { 2_000 } else { 20_000 };
        Feed::new(self.rules.dialect())
            .for_rules(&[&self.rules], &self.context, &self.identifier.fields())
            .with_batch_records((findings_a_batch / self.rules.ids().len().max(1)).min(1024))
    }

    /// Gives `each` the reports on a part, and returns the fork of `watch` that has seen them.
    pub fn judge(&self, part: &Part<'_>, watch: &Watch, mut each: impl FnMut(Judged<'_>)) -> Watch {
        let mut watch = watch.fork(part.earlier);
        part.each(&self.reader, |origin, record| {
            let (id, report) = match record {
                Ok((record, text)) => {
                    let report = self.rules.run_watched(record, &self.context, &mut watch);
                    if part.batch.before == 0 && watch.wants_whole_record() {
                        Reader::new(&Fields::everything())
                            .read(text)
                            .iter()
                            .for_each(|whole| watch.look_for_records_in(whole));
                    }
                    (self.identifier.of(record), report)
                }
                Err(cause) => {
                    watch.skip_record();
                    (None, Report::unreadable(cause))
                }
            };
            each(Judged { origin, id, report, watch: &watch });
        });
        watch
    }
}
