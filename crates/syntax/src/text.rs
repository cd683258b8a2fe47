//! Cutting text at known offsets, and the wording of lists and suggestions.

use std::{fmt, slice::SliceIndex};

pub use tercet_core::text::{clipped, is_unprintable, plural, printable, quoted};

/// Cutting at offsets that are known to be right, because they come from the same text.
pub trait Slice<R> {
    /// The part in `range`. A wrong range is a bug, which tests and fuzzing trip over; a release gives nothing.
    fn slice(&self, range: R) -> &Self;
}

impl<R: SliceIndex<str, Output = str>> Slice<R> for str {
    #[inline]
    #[track_caller]
    fn slice(&self, range: R) -> &str {
        let part = self.get(range);
        debug_assert!(part.is_some(), "a range is outside its text, or inside a character");
        part.unwrap_or("")
    }
}

impl<T, R: SliceIndex<[T], Output = [T]>> Slice<R> for [T] {
    #[inline]
    #[track_caller]
    fn slice(&self, range: R) -> &[T] {
        let part = self.get(range);
        debug_assert!(part.is_some(), "a range is outside its slice");
        part.unwrap_or(&[])
    }
}

/// The items with `separator` between them.
pub fn joined<T: fmt::Display>(
    items: impl IntoIterator<Item = T> + Clone,
    separator: &str,
) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        for (index, item) in items.clone().into_iter().enumerate() {
            f.write_str(if index == 0 { "" } else { separator })?;
            item.fmt(f)?;
        }
        Ok(())
    })
}

/// `a, b or c`.
pub fn one_of(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let Some(last) = items.pop() else { return String::new() };
    if items.is_empty() { last } else { format!("{} or {last}", items.join(", ")) }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    nearest_within(word.len().div_ceil(3).min(4), word, candidates)
}

/// The closest candidate within `edits` edits of `word`, letter case aside.
pub fn nearest_within<'c>(
    edits: usize,
    word: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    // Edit distance is quadratic, and no one misspells a name this long.
    if word.len() > 128 {
        return None;
    }
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= edits)
        .map(|candidate| (strsim::osa_distance(&word.to_lowercase(), &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= edits && distance < word.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
