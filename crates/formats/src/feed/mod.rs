//! Streaming a feed of records through several threads, in bounded memory and in order.

mod boundary;
mod buffer;
mod resume;
mod skim;
mod split;
mod table;

use std::{
    borrow::Cow,
    cell::Cell,
    collections::BTreeMap,
    io::{self, Read},
    ops::Range,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
};

use tercet_core::{Diagnostic, Limits, Span};
use tercet_rulefile::{document::FILE, tooling::Envelope};

use crate::{
    decode::record_text,
    table::{Columns, Hints, Row, Rows},
};
use split::Splitter;

/// How to cut up and share out a feed.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What records may be wrapped in.
    pub envelope: Option<&'static Envelope>,
    pub jobs: usize,
    /// The most records in a batch, which bounds the output that waits to be written.
    pub batch_records: usize,
    pub limits: Limits,
    /// How to read a table.
    pub hints: Hints,
}

/// Some records that follow each other in the feed.
#[derive(Default)]
pub struct Batch {
    /// Those of the table, if the records are its rows.
    columns: Option<Arc<Columns>>,
    remark: Option<String>,
    text: Vec<u8>,
    pieces: Vec<Piece>,
    /// How many records came before.
    pub before: usize,
    /// What is wrong with the feed itself, rather than with one record.
    pub problems: Vec<Diagnostic>,
    warning: Option<Diagnostic>,
    page: Option<Option<Diagnostic>>,
    record_limit: usize,
    has_legacy_text: Cell<bool>,
}

#[derive(Debug)]
struct Piece {
    /// None for a record that is past the limit on size.
    bytes: Option<Range<usize>>,
    line: usize,
}

/// What there is to know of a batch besides its records.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many it has.
    pub records: usize,
    /// What is wrong with the feed itself.
    pub problems: Vec<Diagnostic>,
    /// The warning, if what was passed over may have been a record.
    pub warning: Option<Diagnostic>,
    /// If a service's answer ends in it: the warning, if that says that more pages follow.
    pub page: Option<Option<Diagnostic>>,
    /// What else a user should know, such as that a workbook has more sheets.
    pub remark: Option<String>,
    /// Whether one of those that have been gone through was read as Windows-1252.
    pub has_legacy_text: bool,
}

impl Batch {
    /// What is left to know once its records have been gone through.
    pub fn summary(&self) -> Summary {
        let (problems, page) = (self.problems.clone(), self.page.clone());
        Summary {
            records: self.pieces.len(),
            problems,
            warning: self.warning.clone(),
            page,
            remark: self.remark.clone(),
            has_legacy_text: self.has_legacy_text.get(),
        }
    }

    /// The names of the columns, if the records are the rows of a table.
    pub fn columns(&self) -> Option<impl Iterator<Item = &str>> {
        Some(self.columns.as_ref()?.header.names.iter().map(|(name, _)| name.as_str()))
    }

    /// Each record's first line, and its JSON.
    pub fn records(&self) -> impl ExactSizeIterator<Item = (usize, Result<Cow<'_, str>, Diagnostic>)> {
        let mut table = self
            .columns
            .as_ref()
            .map(|columns| (columns, Rows::new(columns.header.separator), Row::default()));
        let mut json = move |piece: &Piece| {
            let bytes = piece.bytes.clone().and_then(|range| self.text.get(range));
            let bytes = bytes
                .ok_or_else(|| FILE.past_limit("the record", self.record_limit, "bytes", Span::EMPTY))?;
            let text = record_text(bytes)?;
            self.has_legacy_text.update(|has| has || matches!(text, Cow::Owned(_)));
            let Some((columns, rows, row)) = &mut table else { return Ok(text) };
            rows.read(text.as_bytes(), 0, row);
            columns.record(row, &text).map(Cow::Owned)
        };
        self.pieces.iter().map(move |piece| (piece.line, json(piece)))
    }
}

/// Gives each batch to `work` on some thread, and the results to `deliver` in the feed's order.
///
/// It stops at the first error from `deliver`. A failure to read is one of a batch's problems.
pub fn run<T: Send>(
    input: impl Read + Send,
    plan: &Plan,
    work: impl Fn(&Batch) -> T + Sync,
    deliver: impl FnMut(T) -> io::Result<()> + Send,
) -> io::Result<()> {
    let source = Mutex::new((0, Splitter::new(input, plan)));
    let queue = Queue {
        state: Mutex::new(Waiting { next: 0, results: BTreeMap::new(), deliver, error: None }),
        moved: Condvar::new(),
        room: 2 * plan.jobs,
    };
    // Each thread reads its own batch, so that the text is still in its cache when it is judged.
    let worker = || {
        let mut batch = Batch::default();
        loop {
            let turn = {
                let (turns, splitter) = &mut *lock(&source);
                if !splitter.fill(&mut batch) {
                    return;
                }
                std::mem::replace(turns, *turns + 1)
            };
            if !queue.hand_in(turn, work(&batch)) {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..plan.jobs {
            // Where no more threads can be had, the ones that exist do the work.
            drop(std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, worker));
        }
        worker();
    });
    lock(&queue.state).error.take().map_or(Ok(()), Err)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Puts results back in order.
struct Queue<T, D> {
    state: Mutex<Waiting<T, D>>,
    moved: Condvar,
    /// How far a thread may get ahead of the slowest.
    room: usize,
}

struct Waiting<T, D> {
    next: usize,
    results: BTreeMap<usize, T>,
    deliver: D,
    error: Option<io::Error>,
}

impl<T, D: FnMut(T) -> io::Result<()>> Queue<T, D> {
    /// Delivers whatever is now due, and tells whether to go on.
    fn hand_in(&self, turn: usize, result: T) -> bool {
        let mut guard = lock(&self.state);
        let state = &mut *guard;
        state.results.insert(turn, result);
        while state.error.is_none()
            && let Some(due) = state.results.remove(&state.next)
        {
            state.error = (state.deliver)(due).err();
            state.next += 1;
        }
        self.moved.notify_all();
        let is_far_ahead =
            |state: &mut Waiting<T, D>| state.error.is_none() && turn >= state.next + self.room;
        self.moved.wait_while(guard, is_far_ahead).is_ok_and(|state| state.error.is_none())
    }
}
