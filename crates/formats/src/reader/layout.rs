//! The order of keys in the first object that was read, which the others in a feed mostly share.
//!
//! Where the text between two values is the same again, one comparison stands for finding the key's
//! end, checking the punctuation, and looking the key up. Anything else takes the ordinary way.

use wide::u8x16;

/// The text from the end of one value to the start of the next, such as `,"City":`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    halves: [u8x16; 2],
    /// A bit for each byte of the text.
    mask: u32,
    length: u32,
    slot: u32,
}

const UNWANTED: u32 = u32::MAX;

/// How many keys in a row an object may lack before the order is lost.
const LOOKAHEAD: usize = 4;

impl Joint {
    /// None if the text is too long to be compared at once.
    pub(super) fn new(text: &[u8], slot: Option<usize>) -> Option<Self> {
        let mut padded = [0; 32];
        padded.get_mut(..text.len())?.copy_from_slice(text);
        let slot = slot.map_or(Some(UNWANTED), |slot| slot.try_into().ok())?;
        Some(Self {
            halves: halves(&padded)?,
            mask: ((1_u64 << text.len()) - 1) as u32,
            length: text.len() as u32,
            slot,
        })
    }

    #[inline(always)]
    fn starts(&self, [low, high]: [u8x16; 2]) -> bool {
        let same = low.simd_eq(self.halves[0]).to_bitmask() | high.simd_eq(self.halves[1]).to_bitmask() << 16;
        same & self.mask == self.mask
    }

    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        self.length as usize
    }

    #[inline(always)]
    pub(super) fn slot(&self) -> Option<usize> {
        (self.slot != UNWANTED).then_some(self.slot as usize)
    }
}

#[inline(always)]
fn halves(text: &[u8; 32]) -> Option<[u8x16; 2]> {
    Some([u8x16::from_array(*text.first_chunk()?), u8x16::from_array(*text.last_chunk()?)])
}

/// If one of the next few `expected` joints is at `offset`, moves past it and gives it.
#[inline(always)]
pub(super) fn predict<'j>(expected: &mut &'j [Joint], bytes: &[u8], offset: usize) -> Option<&'j Joint> {
    let text = halves(bytes.get(offset..offset.wrapping_add(32))?.try_into().ok()?)?;
    let mut candidates = *expected;
    for _ in 0..LOOKAHEAD {
        let (joint, later) = candidates.split_first()?;
        if joint.starts(text) {
            *expected = later;
            return Some(joint);
        }
        candidates = later;
    }
    None
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) joints: Vec<Joint>,
    /// By slot, the index of the joint after that key's.
    resumes: Vec<Option<usize>>,
}

impl Layout {
    /// An object with more keys than this is no typical record.
    pub(super) const LONGEST: usize = 4096;

    pub(super) fn new(joints: Vec<Joint>, slot_count: usize) -> Self {
        let mut resumes = vec![None; slot_count];
        for (next, joint) in (1..).zip(&joints) {
            if let Some(resume) = joint.slot().and_then(|slot| resumes.get_mut(slot)) {
                *resume = Some(next);
            }
        }
        Self { joints, resumes }
    }

    /// What to expect after a wanted key that came as a surprise.
    pub(super) fn after(&self, slot: usize) -> Option<&[Joint]> {
        self.joints.get((*self.resumes.get(slot)?)?..)
    }
}
