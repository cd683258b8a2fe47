//! Texts between constants, and of given sizes.

use tercet_rulefile::logic::{Universe, Value};

/// Longer constants are only varied at their start and their end.
const VARIED: usize = 12;

/// `a` to `z`, and then `z26` and so on.
pub(super) fn word(index: usize) -> Value {
    Value::text(('a'..='z').nth(index).map_or_else(|| format!("z{index}"), String::from))
}

/// In each gap between the texts among `anchors`, `spare` texts, of this size if one is given.
pub(super) fn around(
    anchors: &[Value],
    spare: usize,
    size: Option<usize>,
    universe: &Universe<'_>,
) -> Vec<Value> {
    let mut texts: Vec<&str> = anchors.iter().filter_map(Value::as_str).chain([""]).collect();
    texts.sort_by_cached_key(|text| universe.units(text));
    texts.dedup();
    if texts.len() == 1 && size.is_none() {
        return Vec::new();
    }
    let mut values = vec![Value::text("")];
    let most_gaps = size.map_or(usize::MAX, |size| 1 + (1 << 14) / size.max(1));
    for (index, lower) in texts.iter().enumerate().take(most_gaps) {
        let higher = texts.get(index + 1).copied();
        let chain = std::iter::successors(between(lower, higher, size, universe), |lower| {
            between(lower, higher, size, universe)
        });
        values.extend(chain.take(spare).map(Value::text));
    }
    values
}

/// A plain text that lies strictly between two others.
fn between(
    lower: &str,
    higher: Option<&str>,
    size: Option<usize>,
    universe: &Universe<'_>,
) -> Option<String> {
    let (low, high) = (universe.units(lower), higher.map(|higher| universe.units(higher)));
    let is_inside = |text: &String| {
        let own = universe.units(text);
        low < own && high.as_ref().is_none_or(|high| own < *high) && size.is_none_or(|size| own.len() == size)
    };
    let stems: Vec<(&str, Option<char>)> = [lower].into_iter().chain(higher).flat_map(prefixes).collect();
    // Letters and digits come first, and control characters last.
    let plain = |next: Option<char>| {
        [next.filter(char::is_ascii_alphanumeric), Some('a'), Some('A'), Some('0'), Some('z'), None]
    };
    let odd = |next: Option<char>| [next, Some('!'), Some(' '), Some('\u{1}'), Some('\0'), None];
    for (endings, padding) in [(plain as fn(_) -> _, 'a'), (odd, '!'), (odd, '\0')] {
        for &(stem, own) in &stems {
            for ending in endings(own.and_then(|own| (own..=char::MAX).nth(1))) {
                let mut text: String = stem.chars().chain(ending).collect();
                let missing = size.unwrap_or(0).saturating_sub(universe.units(&text).len());
                text.extend(std::iter::repeat_n(padding, missing));
                if is_inside(&text) {
                    return Some(text);
                }
            }
        }
    }
    None
}

/// The starts of a text, each with the character that follows it.
fn prefixes(text: &str) -> Vec<(&str, Option<char>)> {
    let proper = text.char_indices().filter_map(|(offset, next)| Some((text.get(..offset)?, Some(next))));
    let (first, last) = (proper.clone().take(VARIED), proper.rev().take(VARIED));
    first.chain([(text, None)]).chain(last).collect()
}

/// Texts of a size that are blank, have characters of two units, or start with a given text.
pub(super) fn odd(stems: &[Value], size: usize, universe: &Universe<'_>) -> Vec<Value> {
    let mut texts = vec![" ".repeat(size), "\t".repeat(size)];
    if universe.is_utf16 {
        texts.push("\u{1f600}".repeat(size / 2) + &"a".repeat(size % 2));
    }
    for stem in stems.iter().cloned().chain(joined(stems)).take(VARIED) {
        let padded = universe
            .size(&stem)
            .and_then(|own| Some(stem.as_str()?.to_owned() + &"a".repeat(size.checked_sub(own)?)));
        texts.extend(padded);
    }
    texts.into_iter().map(Value::text).collect()
}

/// Texts that hold two of these, and all of them.
pub(super) fn joined(values: &[Value]) -> Vec<Value> {
    let mut texts: Vec<&str> =
        values.iter().filter_map(Value::as_str).filter(|text| (1..100).contains(&text.len())).collect();
    texts.sort_unstable();
    texts.dedup();
    texts.truncate(VARIED);
    let pairs = texts
        .iter()
        .enumerate()
        .flat_map(|(index, a)| texts.iter().skip(index + 1).map(move |b| format!("{a} {b}")));
    [texts.join(" ")]
        .into_iter()
        .chain(pairs)
        .chain(texts.iter().map(|text| format!("{text}?")))
        .map(Value::text)
        .collect()
}

/// Texts that come just after a constant, and hold one of the `seeds`.
pub(super) fn continued(anchors: &[Value], seeds: &[Value]) -> Vec<Value> {
    let short =
        |values| <[Value]>::iter(values).filter_map(Value::as_str).filter(|text| text.len() < 100).take(4);
    short(anchors)
        .flat_map(|start| short(seeds).map(move |end| Value::text(format!("{start} {end}"))))
        .collect()
}
