//! The size of a value as JavaScript would serialize it.
//!
//! RFC 8785 differs from `JSON.stringify` only in the order of keys, so one count serves for both.

use std::{borrow::Cow, collections::HashSet};

use tercet_core::View;

use super::Part;

/// Rewrites a string or a key before it is counted.
pub(super) type Normalize = fn(&str) -> Cow<'_, str>;

/// Whether the value takes at most `cap` bytes. False if it is undefined, or two keys normalize alike.
pub(super) fn fits_in(part: Part<'_>, cap: usize, normalize: Normalize) -> bool {
    let mut pending = vec![part];
    let mut size = 0;
    while let Some(next) = pending.pop() {
        let Some(own) = own_size(next, normalize, &mut pending) else { return false };
        size += own;
        if size > cap {
            return false;
        }
    }
    part.view.is_some()
}

/// The bytes of a value less those of its children, which join the `pending` ones.
fn own_size<'p>(part: Part<'p>, normalize: Normalize, pending: &mut Vec<Part<'p>>) -> Option<usize> {
    let brackets_and_commas = |count: usize| count.max(1) + 1;
    // Normalizing takes a table lookup or two for every character.
    let normalize = |text: &'p str| {
        part.charge(if text.is_ascii() { 1 } else { 4 + text.len() });
        normalize(text)
    };
    Some(match part.view {
        Some(View::Bool(value)) => if value { "true" } else { "false" }.len(),
        Some(View::Text(text)) => string_size(&normalize(text)),
        Some(View::Array(array)) => {
            pending.extend(part.items()?);
            brackets_and_commas(array.count())
        }
        Some(View::Object(_)) => {
            let keys = part.keys()?;
            pending.extend(keys.iter().map(|key| part.get(key)));
            let normal: HashSet<Cow<'_, str>> = keys.iter().map(|key| normalize(key)).collect();
            let colons_and_keys: usize = normal.iter().map(|key| 1 + string_size(key)).sum();
            (normal.len() == keys.len()).then_some(brackets_and_commas(keys.len()) + colons_and_keys)?
        }
        _ => part.number().map_or("null".len(), |number| ryu_js::Buffer::new().format(number).len()),
    })
}

fn string_size(text: &str) -> usize {
    let escaped = |byte: u8| match byte {
        b'"' | b'\\' | 0x08 | b'\t' | b'\n' | 0x0c | b'\r' => 2,
        ..b' ' => 6,
        _ => 1,
    };
    2 + text.bytes().map(escaped).sum::<usize>()
}
