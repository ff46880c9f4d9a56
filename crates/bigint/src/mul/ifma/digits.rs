//! From limbs to digits and back, and the carries that turn sums into digits.
//!
//! A block is 52 bytes of limbs. Two digits share 13 of them, and the second starts in the middle of a byte.

use std::mem::MaybeUninit;

use bytemuck::{cast_slice, cast_slice_mut, must_cast};

use super::{Block, Ifma, byte_table};

/// The largest digit.
pub(crate) const DIGIT_MAX: u64 = (1 << 52) - 1;
/// The bits of a number in one block.
pub(crate) const BLOCK_BITS: usize = 8 * 52;
/// The bytes of a number in one block.
pub(crate) const BLOCK_BYTES: usize = BLOCK_BITS / 8;

/// How far each digit starts from a byte's edge.
const BIT_OFFSETS: Block = must_cast([0u64, 4, 0, 4, 0, 4, 0, 4]);

/// The first packed byte of a digit.
const fn first_byte(digit: usize) -> usize {
    52 * digit / 8
}

/// For each byte of a lane, the packed byte that it takes.
const UNPACKING: Block = byte_table!(|byte| first_byte(byte / 8) + byte % 8);

/// For each packed byte, its source in the even or in the odd digits. Where there is none, it takes a lane's top byte,
/// which is zero.
const PACKING: [Block; 2] = {
    let (mut sources, mut byte) = ([[7u8; 64]; 2], 0);
    while byte < 64 {
        sources[byte / 8 % 2][first_byte(byte / 8) + byte % 8] = byte as u8;
        byte += 1;
    }
    must_cast(sources)
};

/// The blocks that hold `limbs` limbs.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "it compiles to a second multiplication")]
pub(crate) const fn blocks_for(limbs: usize) -> usize {
    // Two blocks are 13 limbs.
    (2 * limbs + 12) / 13
}

/// Takes the next block off `unread`, with zeros for what is missing.
#[inline(always)]
fn next_block(ifma: Ifma, unread: &mut &[u8]) -> Block {
    let packed = ifma.load(unread);
    *unread = &unread[BLOCK_BYTES.min(unread.len())..];
    digits_of(ifma, packed)
}

#[inline(always)]
fn digits_of(ifma: Ifma, packed: Block) -> Block {
    ifma.and(ifma.shr(ifma.pick_bytes(packed, UNPACKING), BIT_OFFSETS), ifma.splat(DIGIT_MAX))
}

/// Fills `blocks` with the lowest digits of `limbs`.
pub(crate) fn unpack(ifma: Ifma, blocks: &mut [Block], limbs: &[u64]) {
    ifma.vectorize(
        #[inline(always)]
        move || {
            let mut unread = cast_slice(limbs);
            for block in blocks {
                *block = next_block(ifma, &mut unread);
            }
        },
    );
}

/// Fills `blocks` with the lowest digits of limbs·256^`shift`, for a shift of less than a block.
#[inline(always)]
pub(crate) fn unpack_shifted(ifma: Ifma, blocks: &mut [Block], limbs: &[u64], shift: usize) {
    let bytes: &[u8] = cast_slice(limbs);
    let mut unread = &bytes[bytes.len().min(BLOCK_BYTES - shift)..];
    blocks[0] = digits_of(ifma, ifma.shift_bytes_up(ifma.load(bytes), shift));
    for block in &mut blocks[1..] {
        *block = next_block(ifma, &mut unread);
    }
}

/// All the digits of `limbs`, at the start of `room`.
#[inline(always)]
pub(super) fn unpack_into<'a>(ifma: Ifma, room: &'a mut [MaybeUninit<Block>], limbs: &[u64]) -> &'a [Block] {
    let (room, mut unread) = (&mut room[..blocks_for(limbs.len())], cast_slice(limbs));
    for block in &mut *room {
        block.write(next_block(ifma, &mut unread));
    }
    // SAFETY: each of these blocks has just been written.
    unsafe { std::slice::from_raw_parts(room.as_ptr().cast(), room.len()) }
}

/// Writes blocks of digits as limbs, from the bottom up, and drops what does not fit.
pub(crate) struct Packer<'a> {
    ifma: Ifma,
    unwritten: &'a mut [u8],
}

impl<'a> Packer<'a> {
    /// Starts at the place of block `first`.
    #[inline(always)]
    pub(crate) fn new(ifma: Ifma, limbs: &'a mut [u64], first: usize) -> Self {
        Self { ifma, unwritten: &mut cast_slice_mut(limbs)[first * BLOCK_BYTES..] }
    }

    /// Writes one block, and zeros in the twelve bytes above it.
    #[inline(always)]
    pub(crate) fn push(&mut self, digits: Block) {
        let ifma = self.ifma;
        let placed = ifma.shl(digits, BIT_OFFSETS);
        ifma.store(self.unwritten, ifma.or(ifma.pick_bytes(placed, PACKING[0]), ifma.pick_bytes(placed, PACKING[1])));
        let written = BLOCK_BYTES.min(self.unwritten.len());
        self.unwritten = &mut std::mem::take(&mut self.unwritten)[written..];
    }
}

/// Sets `limbs` to the number with these digits, as far as both reach.
#[inline(always)]
pub(crate) fn pack(ifma: Ifma, limbs: &mut [u64], blocks: &[Block]) {
    let mut packer = Packer::new(ifma, limbs, 0);
    for &block in blocks {
        packer.push(block);
    }
}

/// What one block of sums carries into the next. It takes the blocks of a number from the bottom up.
pub(crate) struct Carries {
    ifma: Ifma,
    /// The excess of each lane of the last block.
    excess: Block,
    /// The carry that rippled out of the last block.
    rippled: u32,
}

impl Carries {
    #[inline(always)]
    pub(crate) fn new(ifma: Ifma) -> Self {
        Self::starting_with(ifma, 0, false)
    }

    /// Carries that add `excess` in the first [`Carries::spread`], and `one` in the first [`Carries::ripple`].
    #[inline(always)]
    pub(crate) fn starting_with(ifma: Ifma, excess: u64, one: bool) -> Self {
        Self { ifma, excess: ifma.splat(excess), rippled: u32::from(one) }
    }

    /// Moves each lane's excess one lane up, which leaves all below β + 2^12.
    #[inline(always)]
    pub(crate) fn spread(&mut self, sums: Block) -> Block {
        let ifma = self.ifma;
        let below = std::mem::replace(&mut self.excess, ifma.excess(sums));
        ifma.add(ifma.and(sums, ifma.splat(DIGIT_MAX)), ifma.window::<7>(below, self.excess))
    }

    /// The lanes that receive a carry, in a radix whose largest digit is `max`. No lane is above twice that.
    ///
    /// A lane above `max` starts a carry, and one that equals it passes one on. That is how the bits of a binary sum
    /// behave, so one addition of two masks finds them all.
    #[inline(always)]
    pub(crate) fn receivers(&mut self, sums: Block, max: Block) -> u8 {
        let (starts, passes) = (u32::from(self.ifma.greater(sums, max)), u32::from(self.ifma.equal(sums, max)));
        let total = 2 * starts + passes + self.rippled;
        self.rippled = total >> 8;
        (total ^ passes) as u8
    }

    /// Turns lanes below 2β - 1 into digits.
    #[inline(always)]
    pub(super) fn ripple(&mut self, sums: Block) -> Block {
        let (ifma, max) = (self.ifma, self.ifma.splat(DIGIT_MAX));
        // Modulo β, to subtract β - 1 is to add 1.
        ifma.and(ifma.sub_where(self.receivers(sums, max), sums, max), max)
    }

    /// Turns any sums into digits.
    #[inline(always)]
    pub(crate) fn settle(&mut self, sums: Block) -> Block {
        let spread = self.spread(sums);
        // Of random lanes, one in 2^40 starts a carry. A branch keeps the masks off the way to the next product.
        let starts = self.ifma.greater(spread, self.ifma.splat(DIGIT_MAX));
        if u32::from(starts) | self.rippled == 0 { spread } else { self.rarely_ripple(spread) }
    }

    #[cold]
    #[inline(always)]
    fn rarely_ripple(&mut self, sums: Block) -> Block {
        self.ripple(sums)
    }
}
