//! The shapes of tokens, which Spark's page leaves out. Each function looks at the start of a text.

use tercet_syntax::{scan, text::Slice};

use crate::time::spelling;

/// The name in a `.NAME.`, and the length of the whole.
#[inline]
pub(super) fn dotted(text: &str) -> Option<(usize, &str)> {
    let after_dot = text.strip_prefix('.')?;
    let name = scan::identifier(after_dot)?;
    after_dot.slice(name.len()..).starts_with('.').then_some((name.len() + 2, name))
}

/// A number that is not the start of a date or of a time of day.
#[inline(always)]
pub(super) fn number(text: &str) -> Option<(usize, &str)> {
    let [b'0'..=b'9' | b'+' | b'-', ..] = text.as_bytes() else { return None };
    match scan::decimal(text, b"+-")? {
        (2, _) if spelling::clock_length(text).is_some() => None,
        (4, _) if spelling::iso_length(text).is_some() => None,
        number => Some(number),
    }
}

/// A time of the shape that `length_of` measures, and its text without any `#`.
#[inline]
pub(super) fn time(text: &str, length_of: impl Fn(&str) -> Option<usize>) -> Option<(usize, &str)> {
    let Some(inside) = text.strip_prefix('#') else {
        return length_of(text).map(|length| (length, text.slice(..length)));
    };
    let (time, after) = inside.split_at_checked(length_of(inside)?)?;
    after.starts_with('#').then_some((time.len() + 2, time))
}

/// The length of a comment. A line comment ends before its line does, or with its `]` if it is one of the `MESSAGES`.
pub(super) fn comment<const MESSAGES: bool>(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        let message = if MESSAGES { message_length(text) } else { None };
        return message.or_else(|| text.split(['\n', '\r']).next().map(str::len));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

/// The length of a comment such as `//[Token^text|Block1^TRUE]`.
pub(crate) fn message_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 4096;
    let inside = text.strip_prefix("//[")?;
    inside.get(scan::identifier(inside)?.len()..)?.strip_prefix('^')?;
    // Its text may have brackets of its own, and line breaks. It cannot run into another comment.
    let own = inside.slice(..inside.floor_char_boundary(LONGEST)).split("//[").next()?.split("/*[").next()?;
    let after_condition =
        ["^TRUE]", "^FALSE]"].iter().filter_map(|end| Some(own.find(end)? + end.len())).min();
    Some(3 + after_condition.or_else(|| Some(own.find(']')? + 1))?)
}
