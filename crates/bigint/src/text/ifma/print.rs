//! From limbs to decimal text: x ← x·2^368 + group, in radix T = 10^14. A group is eight fields of 46 bits.
//!
//! Each constant c comes with ⌊c·2^52/T⌋, so a high half estimates what x·c carries into the next lane, and low halves
//! give what stays. Only the low 52 bits of a lane count, which hold 45 T:
//!
//! | A lane, after | Is below |
//! |---|---|
//! | a step | 1.04 T |
//! | up to 16 products, less T times their estimates, each of which is short by less than 1.03 | 16.5 T |
//! | taking in the estimates of the lane below, eight under 1.04 T and eight under 0.71 T | 31 T |
//! | carrying ⌊45·lane/2^52⌋, which is short by less than 1.03, and taking in at most 31 | 1.04 T |

use bytemuck::{cast_slice, must_cast};

use super::{Growing, powers};
use crate::mul::ifma::{Block, Carries, DIGIT_MAX, Ifma, byte_table, moved_up};

/// The digits of a lane, and of a block.
const PIECE: usize = 14;
const TEXT: usize = 8 * PIECE;
const T: u64 = 10u64.pow(PIECE as u32);
/// The bits of a field, and so the bytes of a group.
const FIELD: usize = 46;

/// The weight of each field of a group, and then that of the next group.
const WEIGHTS: [[u64; 8]; 9] = powers(1 << FIELD, T);
/// The same, times 2^52/T.
const SCALED_WEIGHTS: [[u64; 8]; 9] = {
    let (mut scaled, mut i) = (WEIGHTS, 0);
    while i < 9 * 8 {
        scaled[i / 8][i % 8] = (((WEIGHTS[i / 8][i % 8] as u128) << 52) / T as u128) as u64;
        i += 1;
    }
    scaled
};

/// Fills `text`, which has room, with zeros and the digits of at most [`super::LONGEST`] limbs.
pub(in crate::text) fn write(ifma: Ifma, text: &mut [u8], limbs: &[u64]) {
    ifma.vectorize(
        #[inline(always)]
        || {
            let (bytes, mut number): (&[u8], _) = (cast_slice(limbs), Growing::new());
            for start in (0..bytes.len().div_ceil(FIELD)).rev() {
                number.push(ifma.splat(0));
                step(ifma, number.blocks(), ifma.load(&bytes[start * FIELD..]));
            }
            let (mut carries, mut padded) = (Carries::new(ifma), [b'0'; TEXT]);
            let ((first, rest), mut blocks) = (text.as_rchunks_mut(), number.blocks().iter());
            for text in rest.iter_mut().rev().chain([&mut padded]) {
                let lanes = ifma.and(blocks.next().copied().unwrap_or(ifma.splat(0)), ifma.splat(DIGIT_MAX));
                let lanes = ifma.sub_where(carries.receivers(lanes, ifma.splat(T - 1)), lanes, ifma.splat(u64::MAX));
                write_block(ifma, text, ifma.sub_where(ifma.greater(lanes, ifma.splat(T - 1)), lanes, ifma.splat(T)));
            }
            first.copy_from_slice(&padded[TEXT - first.len()..]);
        },
    );
}

/// Sums of products: their low halves, and the estimates of their quotients by T.
#[derive(Clone, Copy)]
struct Sums {
    low: Block,
    quotients: Block,
}

impl Sums {
    /// Adds the products of the first eight of `x` with constants.
    #[inline(always)]
    fn add(mut self, ifma: Ifma, x: &[Block], constants: &[Block], scaled: &[Block]) -> Self {
        for s in 0..8 {
            self.low = ifma.add_low(self.low, x[s], constants[s]);
            self.quotients = ifma.add_high(self.quotients, x[s], scaled[s]);
        }
        self
    }

    /// The lanes, once each has handed its quotient up. `below` has the quotients of the block below, and gets these.
    #[inline(always)]
    fn carry(self, ifma: Ifma, below: &mut Block) -> Block {
        let carried_in = ifma.window::<7>(std::mem::replace(below, self.quotients), self.quotients);
        ifma.add(ifma.add_low(self.low, self.quotients, ifma.splat(T.wrapping_neg())), carried_in)
    }
}

/// Sets `number`, whose top block is zero, to number·2^368 plus the first bytes of `group`.
#[inline(always)]
fn step(ifma: Ifma, number: &mut [Block], group: Block) {
    let (weights, scaled): ([Block; 9], [Block; 9]) = (must_cast(WEIGHTS), must_cast(SCALED_WEIGHTS));
    let (multiplier, scaled_multiplier) = (ifma.splat_each(weights[8]), ifma.splat_each(scaled[8]));
    let words = ifma.pick_bytes(group, const { byte_table!(|i| i / 8 * FIELD / 8 + i % 8) });
    let offsets = const { byte_table!(|i| if i % 8 == 0 { i / 8 * FIELD % 8 } else { 0 }) };
    let fields = ifma.and(ifma.shr(words, offsets), ifma.splat((1 << FIELD) - 1));

    let zero = ifma.splat(0);
    let nothing = Sums { low: zero, quotients: zero };
    let mut addend = nothing.add(ifma, &ifma.splat_each(fields), &weights, &scaled);
    let (mut below, mut first_carries, mut second_carries) = (zero, zero, zero);
    for block in number {
        let sums = addend.add(ifma, &moved_up(ifma, below, *block), &multiplier, &scaled_multiplier);
        let lanes = sums.carry(ifma, &mut first_carries);
        let sums = Sums { low: lanes, quotients: ifma.add_high(zero, lanes, ifma.splat((1 << 52) / T)) };
        (addend, below, *block) = (nothing, *block, sums.carry(ifma, &mut second_carries));
    }
}

/// Writes eight pieces below T, the top lane first.
#[inline(always)]
fn write_block(ifma: Ifma, text: &mut [u8; TEXT], pieces: Block) {
    /// Where a byte of the text is in the upper halves of the pieces, followed by the lower ones.
    const fn source(at: usize) -> usize {
        at % PIECE / 7 * 64 + (7 - at / PIECE) * 8 + 6 - at % 7
    }
    // The reciprocal is rounded up, and moves a quotient by less than T/2^75, which is below 10^-7.
    let scaled = ifma.add_high(ifma.splat(0), pieces, ifma.splat((1u128 << 75).div_ceil(10_000_000) as u64));
    let upper = ifma.shr(scaled, ifma.splat(75 - 52));
    let lower = ifma.add_low(pieces, upper, ifma.splat(10_000_000u64.wrapping_neg()));
    let (upper, lower) = (seven_digits(ifma, upper), seven_digits(ifma, lower));
    ifma.store(text, ifma.pick_bytes_of_two(upper, lower, const { byte_table!(|i| source(i)) }));
    let end = ifma.pick_bytes_of_two(upper, lower, const { byte_table!(|i| source(TEXT - 64 + i)) });
    ifma.store(&mut text[TEXT - 64..], end);
}

/// The digits of lanes below 10^7, the last in the lowest byte. They come out of a fraction that is rounded up.
#[inline(always)]
fn seven_digits(ifma: Ifma, x: Block) -> Block {
    let (zero, ten) = (ifma.splat(0), ifma.splat(10));
    let (mut fraction, mut digits) = (ifma.add_low(zero, x, ifma.splat((1u64 << 52).div_ceil(10_000_000))), zero);
    for _ in 0..7 {
        digits = ifma.add_high(ifma.shl(digits, ifma.splat(8)), fraction, ten);
        fraction = ifma.add_low(zero, fraction, ten);
    }
    ifma.or(digits, ifma.splat(u64::from_ne_bytes([b'0'; 8])))
}
