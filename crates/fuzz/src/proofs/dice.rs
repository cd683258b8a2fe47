//! Choices that come from bytes, so that a fuzzer can steer them.

pub(super) struct Dice<'b>(pub(super) std::slice::Iter<'b, u8>);

impl Dice<'_> {
    /// A number below `sides`. It is 0 once the bytes are used up.
    pub(super) fn roll(&mut self, sides: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % sides)
    }

    pub(super) fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    pub(super) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.roll(options.len())].clone()
    }
}
