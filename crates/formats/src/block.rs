//! 64 bytes at a time, with a bit for each.

use wide::u8x16;

/// The bits of the bytes whose lanes `test` sets.
#[inline(always)]
pub(crate) fn bits(block: &[u8; 64], test: impl Fn(u8x16) -> u8x16) -> u64 {
    let parts = block.as_chunks::<16>().0.iter().enumerate();
    parts.fold(0, |bits, (index, &part)| {
        bits | u64::from(test(u8x16::from_array(part)).to_bitmask()) << (16 * index)
    })
}

#[inline(always)]
pub(crate) fn is(lanes: u8x16, byte: u8) -> u8x16 {
    lanes.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
pub(crate) fn lowest(bits: u64) -> Option<usize> {
    (bits != 0).then(|| bits.trailing_zeros() as usize)
}

/// Which bytes are between quotes, from block to block.
#[derive(Default)]
pub(crate) struct Quoting {
    /// All ones if the block before ended between quotes.
    is_open: u64,
    was_closed: u64,
}

impl Quoting {
    /// The bytes from each opening quote up to its closing one, and those just after a closing quote.
    #[inline(always)]
    pub(crate) fn next(&mut self, quotes: u64) -> (u64, u64) {
        let inside =
            [1, 2, 4, 8, 16, 32].iter().fold(quotes, |parity, shift| parity ^ parity << shift) ^ self.is_open;
        let closers = quotes & !inside;
        let after = closers << 1 | self.was_closed;
        (self.is_open, self.was_closed) = (0_u64.wrapping_sub(inside >> 63), closers >> 63);
        (inside, after)
    }
}
