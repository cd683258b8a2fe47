//! Finding the end of a sound record 64 bytes at a time. Anything odd is left to `boundary`, which says what is wrong.

use wide::u8x16;

use crate::block::{Quoting, bits, is, lowest};

/// The end of the object that the text starts with, if that is sound, no deeper than `deepest`, and a block from the text's end.
pub(super) fn end_of_object(text: &[u8], deepest: usize) -> Option<usize> {
    if text.first() != Some(&b'{') {
        return None;
    }
    // Whether each open bracket is a brace, the innermost in the lowest bit.
    let (mut braces, mut depth) = (0_u64, 0);
    // Whether the block before ended in the backslash of an escape.
    let (mut is_escaped, mut quoting) = (0, Quoting::default());
    for (index, block) in text.as_chunks::<64>().0.iter().enumerate() {
        let [quotes, backslashes, line_feeds] =
            [b'"', b'\\', b'\n'].map(|byte| bits(block, |lanes| is(lanes, byte)));
        // Setting this bit makes a square bracket a brace.
        let brackets =
            bits(block, |lanes| is(lanes | u8x16::splat(0x20), b'{') | is(lanes | u8x16::splat(0x20), b'}'));
        // Digits, letters, `_`, and little else.
        let words =
            bits(block, |lanes| lanes.max(u8x16::splat(b'0')).simd_eq(lanes) & !is(lanes, b':')) & !brackets;
        let (mut escaped, mut escapes) = (std::mem::take(&mut is_escaped), backslashes);
        while let Some(first) = lowest(escapes & !escaped) {
            (escaped, is_escaped) = (escaped | 2 << first, u64::from(first == 63));
            escapes &= !1 << first;
        }
        let (strings, after_strings) = quoting.next(quotes & !escaped);
        let odd = line_feeds & strings | backslashes & !strings | words & after_strings;

        let mut left = (brackets & !strings) | odd;
        while let Some(first) = lowest(left) {
            let offset = 64 * index + first;
            left &= left - 1;
            match *text.get(offset).filter(|_| odd >> first & 1 == 0)? {
                b'{' if depth > 0 && !can_open(text.get(..offset)?, braces & 1 == 1) => return None,
                open @ (b'{' | b'[') if depth < deepest.min(64) => {
                    (braces, depth) = (braces << 1 | u64::from(open == b'{'), depth + 1)
                }
                close @ (b'}' | b']') if (close == b'}') == (braces & 1 == 1) => {
                    (braces, depth) = (braces >> 1, depth - 1)
                }
                _ => return None,
            }
            if depth == 0 {
                return Some(offset + 1);
            }
        }
    }
    None
}

/// Whether an object can stand after this text, in an object or in an array.
fn can_open(before: &[u8], in_object: bool) -> bool {
    match before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\r' | b'\n')) {
        Some(b':' | b'[') => true,
        Some(b',') => !in_object,
        _ => false,
    }
}
