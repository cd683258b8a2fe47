//! Finding the record after a broken one, in an array that has no line breaks to go by.

use serde::de::IgnoredAny;
use serde_json::Deserializer;

/// How much of the text is looked at.
pub(super) const WINDOW: usize = 4 << 20;
/// A run of this many objects is taken for records, wherever it ends.
const CONVINCING: usize = 256;
const MOST_TRIES: usize = 64;

/// The offset of the next record in `text`, which starts with a broken one.
///
/// An array inside the broken record has objects too. Records are those that run on to the end of the line, past the
/// `depth` objects of an envelope, or as far as another broken record.
pub(super) fn next_record(text: &[u8], depth: usize) -> Option<usize> {
    let line = text.get(..memchr::memchr(b'\n', text).unwrap_or(text.len()))?;
    let follows_comma =
        |&start: &usize| line.get(..start).is_some_and(|before| before.trim_ascii_end().ends_with(b","));
    let mut from = 1;
    for _ in 0..MOST_TRIES {
        let start = memchr::memchr_iter(b'{', line.get(from..)?).map(|at| from + at).find(follows_comma)?;
        let (objects, rest) = objects(text.get(start..)?);
        from = match rest.strip_prefix(b"]") {
            _ if objects == 0 => start + 1,
            Some(after) if !closes(after, depth) => text.len() - after.len(),
            _ => return Some(start),
        };
    }
    None
}

/// The number of whole objects at the start, with commas between, and the text after them.
fn objects(mut text: &[u8]) -> (usize, &[u8]) {
    let mut count = 0;
    while count < CONVINCING && text.starts_with(b"{") {
        let mut values = Deserializer::from_slice(text).into_iter::<IgnoredAny>();
        let Some((Ok(_), rest)) = values.next().zip(text.get(values.byte_offset()..)) else { break };
        let rest = rest.trim_ascii_start();
        (count, text) = (count + 1, rest.strip_prefix(b",").unwrap_or(rest).trim_ascii_start());
    }
    (count, text)
}

/// Whether the rest of the line is just what closes so many objects.
fn closes(text: &[u8], depth: usize) -> bool {
    let line = text.split(|&byte| byte == b'\n').next().unwrap_or(text);
    let whole = [b"{\"\":".repeat(depth).as_slice(), b"0", line].concat();
    serde_json::from_slice::<IgnoredAny>(&whole).is_ok()
}
