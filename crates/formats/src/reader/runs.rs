//! Getting through strings and numbers sixteen bytes at a time.

use tercet_syntax::text::Slice;
use wide::u8x16;

/// The offset of the first quote, backslash or control character from `from` on, or the end of the text.
#[inline(always)]
pub(crate) fn plain_run(bytes: &[u8], from: usize) -> usize {
    let mut offset = from;
    while let Some(block) = bytes.get(offset..offset.wrapping_add(16)).and_then(<[u8]>::first_chunk::<16>) {
        let block = u8x16::from_array(*block);
        let is_control = block.min(u8x16::splat(0x1f)).simd_eq(block);
        let stops = (block.simd_eq(u8x16::splat(b'"')) | block.simd_eq(u8x16::splat(b'\\')) | is_control)
            .to_bitmask();
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize;
        }
        offset += 16;
    }
    near_the_end(bytes, offset)
}

#[inline(never)]
fn near_the_end(bytes: &[u8], offset: usize) -> usize {
    let tail = bytes.slice(offset..);
    offset + tail.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')).unwrap_or(tail.len())
}

/// The end of the number at `from`, if it is short and has no sign or exponent, as most have not.
#[inline(always)]
pub(super) fn short_number(bytes: &[u8], from: usize) -> Option<usize> {
    let text: &[u8; 16] = bytes.get(from..from.wrapping_add(16))?.first_chunk()?;
    let values = u8x16::from_array(*text) - u8x16::splat(b'0');
    let digits = values.min(u8x16::splat(9)).simd_eq(values).to_bitmask();
    let whole = digits.trailing_ones();
    let fraction =
        if *text.get(whole as usize)? == b'.' { (digits >> (whole + 1)).trailing_ones() } else { 0 };
    let length = (whole + fraction + fraction.min(1)) as usize;
    let has_leading_zero = text[0] == b'0' && whole > 1;
    (!has_leading_zero && !matches!(text.get(length)?, b'.' | b'e' | b'E')).then_some(from + length)
}
