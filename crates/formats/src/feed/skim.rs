//! Finding the end of a sound record 64 bytes at a time. Anything odd is left to `boundary`, which says what is wrong.

use wide::u8x16;

/// A bit for each byte of a block.
#[derive(Default)]
struct Masks {
    quotes: u64,
    backslashes: u64,
    line_feeds: u64,
    brackets: u64,
    /// Digits, letters, `_`, and little else.
    words: u64,
}

impl Masks {
    #[inline(always)]
    fn of(block: &[u8; 64]) -> Self {
        let mut masks = Self::default();
        for (index, &part) in block.as_chunks::<16>().0.iter().enumerate() {
            let bytes = u8x16::from_array(part);
            let bits = |lanes: u8x16| u64::from(lanes.to_bitmask()) << (16 * index);
            let is = |lanes: u8x16, byte: u8| lanes.simd_eq(u8x16::splat(byte));
            // Setting this bit makes a square bracket a brace.
            let folded = bytes | u8x16::splat(0x20);
            masks.quotes |= bits(is(bytes, b'"'));
            masks.backslashes |= bits(is(bytes, b'\\'));
            masks.line_feeds |= bits(is(bytes, b'\n'));
            masks.brackets |= bits(is(folded, b'{') | is(folded, b'}'));
            masks.words |= bits(bytes.max(u8x16::splat(b'0')).simd_eq(bytes) & !is(bytes, b':'));
        }
        masks.words &= !masks.brackets;
        masks
    }
}

/// Each bit tells whether an odd number of those up to it are set.
#[inline(always)]
fn parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ bits << shift)
}

/// The end of the object that the text starts with, if that is sound, no deeper than `deepest`, and a block from the text's end.
pub(super) fn end_of_object(text: &[u8], deepest: usize) -> Option<usize> {
    if text.first() != Some(&b'{') {
        return None;
    }
    // Whether each open bracket is a brace, the innermost in the lowest bit.
    let (mut braces, mut depth) = (0_u64, 0);
    // What the last byte of the block before leaves to this one.
    let (mut is_escaped, mut in_string, mut was_closed) = (0, 0_u64, 0);
    for (index, block) in text.as_chunks::<64>().0.iter().enumerate() {
        let Masks { quotes, backslashes, line_feeds, brackets, words } = Masks::of(block);
        let (mut escaped, mut escapes) = (std::mem::take(&mut is_escaped), backslashes);
        while let Some(first) = lowest(escapes & !escaped) {
            (escaped, is_escaped) = (escaped | 2 << first, u64::from(first == 63));
            escapes &= !1 << first;
        }
        let quotes = quotes & !escaped;
        let strings = parity(quotes) ^ in_string;
        let closers = quotes & !strings;
        let odd = line_feeds & strings | backslashes & !strings | words & (closers << 1 | was_closed);
        (in_string, was_closed) = (0_u64.wrapping_sub(strings >> 63), closers >> 63);

        let mut left = (brackets & !strings) | odd;
        while let Some(first) = lowest(left) {
            let offset = 64 * index + first as usize;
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

#[inline(always)]
fn lowest(bits: u64) -> Option<u32> {
    (bits != 0).then(|| bits.trailing_zeros())
}

/// Whether an object can stand after this text, in an object or in an array.
fn can_open(before: &[u8], in_object: bool) -> bool {
    match before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\r' | b'\n')) {
        Some(b':' | b'[') => true,
        Some(b',') => !in_object,
        _ => false,
    }
}
