//! Scanners for the tokens that the dialects have in common. Each looks at the start of a text.

use crate::text::Slice;

#[inline]
fn run(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    text.iter().position(|&byte| !belongs(byte)).unwrap_or(text.len())
}

/// The length of `[ \t\r\n]*`.
#[inline]
pub fn whitespace(text: &str) -> usize {
    run(text.as_bytes(), |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
}

/// The length of the blanks and comments at the start of the text. A comment starts with `/`.
#[inline]
pub fn trivia(text: &str, comment: fn(&str) -> Option<usize>) -> usize {
    let mut length = whitespace(text);
    while text.as_bytes().get(length) == Some(&b'/')
        && let Some(remark) = text.get(length..).and_then(comment)
    {
        length += remark;
        length += whitespace(text.slice(length..));
    }
    length
}

/// `str::starts_with` for a short `start`, as a loop that ends at the first difference and makes no call.
#[inline(always)]
pub fn starts_with(text: &str, start: &str) -> bool {
    start.bytes().enumerate().all(|(index, byte)| text.as_bytes().get(index) == Some(&byte))
}

/// Whether the text starts with `word`, and not with a longer identifier.
#[inline(always)]
pub fn starts_with_word(text: &str, word: &str) -> bool {
    starts_with(text, word) && !text.as_bytes().get(word.len()).is_some_and(|&next| is_word_byte(next))
}

/// Whether the text starts like `shape`, in which `0` is any digit and `_` any letter.
#[inline]
pub fn fits(text: &str, shape: &str) -> bool {
    text.len() >= shape.len()
        && text.bytes().zip(shape.bytes()).all(|(byte, wanted)| match wanted {
            b'0' => byte.is_ascii_digit(),
            b'_' => byte.is_ascii_alphabetic(),
            _ => byte == wanted,
        })
}

/// The number in a run of at most nine digits, which `fits` has already seen.
#[inline]
pub fn number_in<T: TryFrom<u32>>(text: &str, digits: std::ops::Range<usize>) -> Option<T> {
    let sum = text
        .as_bytes()
        .get(digits)?
        .iter()
        .fold(0_u32, |sum, digit| sum.wrapping_mul(10).wrapping_add(u32::from(digit & 15)));
    sum.try_into().ok()
}

/// Which bytes can be in an identifier. One load is quicker than three ranges.
static IS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let (mut rest, mut byte) = (table.as_mut_slice(), 0_u8);
    while let [entry, others @ ..] = rest {
        *entry = byte.is_ascii_alphanumeric() || byte == b'_';
        (rest, byte) = (others, byte.wrapping_add(1));
    }
    table
};

#[inline]
pub(crate) fn is_word_byte(byte: u8) -> bool {
    IS_WORD.get(usize::from(byte)) == Some(&true)
}

/// `[a-zA-Z_][a-zA-Z0-9_]*`
#[inline]
pub fn identifier(text: &str) -> Option<&str> {
    text.bytes().next().filter(|first| first.is_ascii_alphabetic() || *first == b'_')?;
    text.get(..run(text.as_bytes(), is_word_byte))
}

/// `[signs]? [0-9]+ ( '.' [0-9]+ )?`: its length, and its text.
#[inline]
pub fn decimal<'t>(text: &'t str, signs: &[u8]) -> Option<(usize, &'t str)> {
    let bytes = text.as_bytes();
    let digits = |from: usize| {
        let count = run(bytes.get(from..)?, |byte| byte.is_ascii_digit());
        (count > 0).then_some(from + count)
    };
    let whole = digits(usize::from(signs.contains(bytes.first()?)))?;
    let fraction = (bytes.get(whole) == Some(&b'.')).then(|| digits(whole + 1)).flatten();
    let length = fraction.unwrap_or(whole);
    Some((length, text.slice(..length)))
}

/// A closed string that opens with one of `quotes`: its length, and the text between the quotes.
#[inline]
pub fn string<'t>(text: &'t str, quotes: &[u8], escapes: bool) -> Option<(usize, &'t str)> {
    let bytes = text.as_bytes();
    let quote = *bytes.first().filter(|first| quotes.contains(first))?;
    let mut index = 1;
    loop {
        match *bytes.get(index)? {
            byte if byte == quote => return Some((index + 1, text.get(1..index)?)),
            b'\\' if escapes => index += 2,
            _ => index += 1,
        }
    }
}

/// The inverse of `unescape`, for text between single quotes. A backslash is doubled only where it must be.
pub fn single_quoted(text: &str, escapable: &[char]) -> String {
    let mut quoted = String::from('\'');
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '\'' || c == '\\' && chars.peek().is_none_or(|next| escapable.contains(next)) {
            quoted.push('\\');
        }
        quoted.push(c);
    }
    quoted + "'"
}

/// Removes the backslash before each of the `escapable` characters. Any other backslash stays.
#[inline]
pub fn unescape(content: &str, escapable: &[char]) -> String {
    if !content.as_bytes().contains(&b'\\') {
        return content.to_owned();
    }
    let mut text = String::with_capacity(content.len());
    let mut chars = content.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(chars.next_if(|next| c == '\\' && escapable.contains(next)).unwrap_or(c));
    }
    text
}
