//! Splitting feeds and reading records.

use std::io::Read;

use serde_json::Value;
use tercet_core::{Fields, Record};
use tercet_toolkit::{
    Dialect, Reader,
    feed::{self, Feed},
};

use crate::assert_sound;

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'b>(&'b [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

/// The line and the text of each record in a feed that comes `step` bytes at a time, and how many other problems it has.
pub fn split(bytes: &[u8], envelopes: bool, step: usize) -> (Vec<(usize, Option<String>)>, usize) {
    let (mut records, mut problems) = (Vec::new(), 0);
    let feed = Feed::new(if envelopes { Dialect::Rets } else { Dialect::Atp }).with_batch_records(3);
    let copy = |batch: &feed::Batch| {
        (
            batch.records().map(|(line, text)| (line, text.ok().map(String::from))).collect::<Vec<_>>(),
            batch.problems.len(),
        )
    };
    feed.run(Trickle(bytes, step), copy, |(more, found)| {
        records.extend(more);
        problems += found;
        Ok(())
    })
    .unwrap();
    (records, problems)
}

/// A feed splits the same however it arrives, and the reader agrees with `serde_json` on each record.
pub fn feed(bytes: &[u8]) {
    for envelopes in [false, true] {
        let whole = split(bytes, envelopes, usize::MAX);
        assert_eq!(split(bytes, envelopes, 3), whole);
        reader_agrees(&whole.0.iter().filter_map(|(_, text)| text.as_deref()).collect::<Vec<&str>>());
    }
}

/// One reader over several texts accepts what `serde_json` does, whatever it skips, and keeps the same values.
pub fn reader_agrees(texts: &[&str]) {
    let mut some = Fields::default();
    some.read(["a"]);
    some.read(["b", "a"]);
    let [whole, partial, none] =
        [Fields::everything(), some, Fields::default()].map(|fields| Reader::new(&fields));
    for text in texts {
        let expected = match serde_json::from_str::<Value>(text) {
            // serde_json stops one level short of the limit here.
            Err(error) if error.to_string().contains("recursion limit") => continue,
            parsed => parsed.ok().filter(Value::is_object),
        };
        let kept = |reader: &Reader| {
            reader
                .read(text)
                .map(|record| record.view().to_json())
                .inspect_err(|error| assert_sound(error, text))
                .ok()
        };
        let expected = expected.map(|value| value.view().to_json());
        assert_eq!(kept(&whole), expected, "{text}");
        assert_eq!(kept(&none).is_some(), expected.is_some(), "{text}");
        let wanted = |value: Value| ["/a", "/b/a"].map(|pointer| value.pointer(pointer).cloned());
        assert_eq!(kept(&partial).map(wanted), expected.map(wanted), "{text}");
    }
}
