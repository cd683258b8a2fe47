//! Comparing two rule sets on a feed, in one pass.

use std::collections::BTreeMap;
use tercet_toolkit::feed::part::{Origin, Part};

use serde::Serialize;
use tercet_toolkit::{
    Context, Difference, Id, Identifier, Reader, Report, Watch,
    feed::Feed,
    text::{clipped, plural},
};

use crate::{
    args::{DiffArgs, Format},
    commands::{load::Loaded, prove::line, records::Streams},
    output::{self, Outcome, Status, note, shown, warn},
};

const EXAMPLES: usize = 3;

#[derive(Serialize)]
struct Line<'l> {
    record: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Id<'l>>,
    old: Judged<'l>,
    new: Judged<'l>,
}

#[derive(Serialize)]
struct Judged<'r> {
    ok: bool,
    #[serde(flatten)]
    report: &'r Report,
}

/// Some records: how many, and what the first few are called.
#[derive(Default)]
struct Records {
    count: usize,
    examples: Vec<String>,
}

impl Records {
    fn add(&mut self, name: impl FnOnce() -> String) {
        self.count += 1;
        self.examples.extend((self.examples.len() < EXAMPLES).then(name));
    }

    fn merge(&mut self, later: Self) {
        self.count += later.count;
        self.examples.extend(later.examples);
        self.examples.truncate(EXAMPLES);
    }
}

/// What becomes of a record that differs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    NewlyFailing,
    NewlyPassing,
    Other,
}

#[derive(Default)]
struct Tally {
    /// For each fate, its number of records, and those with each difference.
    fates: BTreeMap<Fate, (usize, BTreeMap<Difference, Records>)>,
    /// Each example is a cause.
    unreadable: Records,
}

impl Tally {
    fn merge(&mut self, later: Self) {
        self.unreadable.merge(later.unreadable);
        for (fate, (count, differences)) in later.fates {
            let (own_count, own) = self.fates.entry(fate).or_default();
            *own_count += count;
            differences
                .into_iter()
                .for_each(|(difference, records)| own.entry(difference).or_default().merge(records));
        }
    }

    fn count(&self, fate: Fate) -> usize {
        self.fates.get(&fate).map_or(0, |(count, _)| *count)
    }

    /// The commonest differences come first.
    fn for_people(&self) -> String {
        let mut text = String::new();
        for (fate, (count, differences)) in &self.fates {
            let heading = match fate {
                Fate::NewlyFailing => "newly failing",
                Fate::NewlyPassing => "newly passing",
                Fate::Other => "passing or failing as before, but different",
            };
            text += &format!("{heading}: {}\n", plural(*count, "record"));
            let mut differences: Vec<_> = differences.iter().collect();
            differences.sort_by_key(|(_, records)| std::cmp::Reverse(records.count));
            for (difference, Records { count, examples }) in differences {
                text += &line(&format!("  {difference}: {}", plural(*count, "record")));
                text.extend(examples.iter().map(|example| line(&format!("    {example}"))));
            }
        }
        text
    }
}

struct Job<'j> {
    sets: [&'j Loaded; 2],
    /// Its clock stands still, or a rule that stores the time would differ from itself.
    context: Context,
    reader: Reader,
    identifier: Identifier,
    watches: [Watch; 2],
    format: Format,
}

pub(super) fn compare(sets @ [old, new]: [&Loaded; 2], args: &DiffArgs) -> Outcome {
    let (identifier, mut fields) =
        (Identifier::new(new.rules.dialect(), args.id.as_deref()), new.rules.fields().clone());
    fields.merge(old.rules.fields());
    let feed = Feed::new(new.rules.dialect()).for_rules(
        &[&new.rules, &old.rules],
        &new.context,
        &identifier.fields(),
    );
    let mut streams = Streams::new(
        feed.with_batch_records(10_000 / new.rules.ids().len().clamp(10, 10_000)),
        args.jobs,
        &args.records,
    );
    let (reader, watches) =
        (Reader::for_watching(&fields, &identifier.fields()), sets.map(|loaded| loaded.rules.watch()));
    let job =
        Job { sets, context: new.context.clone().frozen(), reader, identifier, watches, format: args.format };
    let (mut tally, mut watches) = (Tally::default(), job.watches.clone());
    for path in &args.records {
        let deliver = |(lines, own, later): (Vec<u8>, Tally, [Watch; 2])| {
            tally.merge(own);
            watches.iter_mut().zip(later).for_each(|(watch, later)| watch.merge(later));
            lines
        };
        streams.stream(path, |part| job.judge(part), deliver)?;
    }
    let (records, is_incomplete, of_files) =
        (streams.records, streams.is_incomplete, streams.into_warnings());
    if args.format == Format::Human {
        output::write(tally.for_people())?;
    }
    let [of_old, of_new] = watches.map(|watch| watch.warnings());
    let only_of_old =
        of_old.iter().filter(|warning| !of_new.contains(warning)).map(|warning| (&args.old, warning));
    let warnings = only_of_old
        .chain(of_new.iter().map(|warning| (&args.new, warning)))
        .chain(of_files.iter().map(|(path, warning)| (path, warning)))
        .filter(|(_, warning)| !new.file.settings.allows(warning));
    let warned = warnings.map(|(path, warning)| warn(&shown(path), warning)).count();
    tally.unreadable.examples.iter().for_each(|cause| note(line(&format!("error: {cause}")).trim_end()));
    let [failing, passing, other] =
        [Fate::NewlyFailing, Fate::NewlyPassing, Fate::Other].map(|fate| tally.count(fate));
    let unreadable = if tally.unreadable.count > 0 {
        format!(", {} unreadable", tally.unreadable.count)
    } else {
        String::new()
    };
    note(format_args!(
        "{}: {failing} newly failing, {passing} newly passing, {other} different otherwise{unreadable}",
        plural(records, "record")
    ));
    Ok(Status::of(
        is_incomplete || tally.unreadable.count > 0,
        !tally.fates.is_empty() || args.deny_warnings && warned > 0,
    ))
}

impl Job<'_> {
    fn judge(&self, part: &Part<'_>) -> (Vec<u8>, Tally, [Watch; 2]) {
        let (mut lines, mut tally, mut watches) =
            (Vec::new(), Tally::default(), self.watches.each_ref().map(|watch| watch.fork(part.earlier)));
        part.each(&self.reader, |origin, record| {
            let record = match record {
                Ok((record, _)) => record,
                Err(cause) => {
                    watches.iter_mut().for_each(Watch::skip_record);
                    return tally.unreadable.add(|| cause);
                }
            };
            let [of_old, of_new] = &mut watches;
            let [old, new] = [(self.sets[0], of_old), (self.sets[1], of_new)]
                .map(|(loaded, watch)| loaded.rules.run_watched(record, &self.context, watch));
            if let Some(finding) = [&old, &new]
                .into_iter()
                .find(|report| report.is_unreadable())
                .and_then(|report| report.findings().first())
            {
                return tally
                    .unreadable
                    .add(|| format!("{}, line {}: {}", origin.file, origin.line, finding.message));
            }
            let (differences, id) = (new.differences(&old), self.identifier.of(record));
            if differences.is_empty() {
                return;
            }
            let fate = match (old.is_ok(), new.is_ok()) {
                (true, false) => Fate::NewlyFailing,
                (false, true) => Fate::NewlyPassing,
                _ => Fate::Other,
            };
            let (count, by_difference) = tally.fates.entry(fate).or_default();
            *count += 1;
            differences
                .into_iter()
                .for_each(|difference| by_difference.entry(difference).or_default().add(|| name(origin, id)));
            if self.format == Format::Json {
                let [old, new] = [&old, &new].map(|report| Judged { ok: report.is_ok(), report });
                output::push_json(&mut lines, &Line { record: origin.number, id, old, new });
            }
        });
        (lines, tally, watches)
    }
}

fn name(Origin { number, file, line }: Origin<'_>, id: Option<Id<'_>>) -> String {
    let id = id.map(|id| format!(", {}", clipped(&id.to_string(), 80))).unwrap_or_default();
    format!("record {number}{id} ({file}:{line})")
}
