//! Getting through JSON strings sixteen bytes at a time.

use wide::u8x16;

/// The offset of the first quote, backslash or control character from `from` on, or the end of the text.
#[inline(always)]
pub(crate) fn plain_run(bytes: &[u8], from: usize) -> usize {
    let mut offset = from;
    while let Some(block) = bytes.get(offset..).and_then(<[u8]>::first_chunk::<16>) {
        let block = u8x16::from_array(*block);
        let is_control = block.min(u8x16::splat(0x1f)).simd_eq(block);
        let stops = (block.simd_eq(u8x16::splat(b'"')) | block.simd_eq(u8x16::splat(b'\\')) | is_control)
            .to_bitmask();
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize;
        }
        offset += 16;
    }
    let tail = bytes.get(offset..).unwrap_or_default();
    offset + tail.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')).unwrap_or(tail.len())
}
