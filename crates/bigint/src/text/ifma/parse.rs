//! From decimal text to limbs: x ← x·10^120 + group, in radix 2^52. A group is eight pieces of 15 digits.

use bytemuck::must_cast;

use super::{Growing, powers};
use crate::mul::ifma::{Block, Carries, Ifma, add_rows, byte_table, moved_up, pack};

const PIECE: usize = 15;
const GROUP: usize = 8 * PIECE;
/// The weight of each piece of a group, and then that of the next group.
const WEIGHTS: [[u64; 8]; 9] = powers(10u64.pow(PIECE as u32), 1 << 52);
/// The digits at the bottom of 10^120 that are zero.
const ZEROS: usize = GROUP / 52;

/// Sets `limbs`, which have room and number at most [`super::LONGEST`], to the value of valid digits.
pub(in crate::text) fn read(ifma: Ifma, limbs: &mut [u64], text: &[u8]) {
    let ((first, groups), mut padded) = (text.as_rchunks(), [0; GROUP]);
    padded[GROUP - first.len()..].copy_from_slice(first);
    limbs.fill(0);
    ifma.vectorize(
        #[inline(always)]
        || {
            let (zero, mut number) = (ifma.splat(0), Growing::new());
            let multiplier = ifma.splat_each(must_cast(WEIGHTS[8]));
            number.push(Carries::new(ifma).settle(value_of(ifma, &padded)));
            for group in groups {
                let (mut addend, mut below, mut carries) = (value_of(ifma, group), zero, Carries::new(ifma));
                number.push(zero);
                for block in number.blocks() {
                    let sums = add_rows(ifma, addend, &multiplier[ZEROS..], &moved_up(ifma, below, *block)[ZEROS..]);
                    (addend, below, *block) = (zero, *block, carries.settle(sums));
                }
            }
            pack(ifma, limbs, number.blocks());
        },
    );
}

/// The value of a group, with no carries done.
#[inline(always)]
fn value_of(ifma: Ifma, group: &[u8; GROUP]) -> Block {
    let zero = ifma.splat(0);
    let (mut low, mut high) = (zero, zero);
    for (piece, weight) in ifma.splat_each(pieces(ifma, group)).into_iter().zip(WEIGHTS) {
        (low, high) = (ifma.add_low(low, piece, must_cast(weight)), ifma.add_high(high, piece, must_cast(weight)));
    }
    ifma.add(low, ifma.window::<7>(zero, high))
}

/// The pieces of a group, the last one first.
#[inline(always)]
fn pieces(ifma: Ifma, group: &[u8; GROUP]) -> Block {
    /// Where a digit of a piece is in the first and the last 64 bytes of the group.
    const fn source(piece: usize, digit: usize) -> usize {
        let at = (7 - piece) * PIECE + digit;
        if at < 64 { at } else { at + 128 - GROUP }
    }
    let (start, end) = (ifma.load(group), ifma.load(&group[GROUP - 64..]));
    let first_eight = ifma.pick_bytes_of_two(start, end, const { byte_table!(|i| source(i / 8, i % 8)) });
    let last_eight = ifma.pick_bytes_of_two(start, end, const { byte_table!(|i| source(i / 8, 7 + i % 8)) });
    // They share a digit.
    let last_seven = ifma.and(last_eight, ifma.splat(!0xff));
    ifma.add_low(value_of_eight(ifma, last_seven), value_of_eight(ifma, first_eight), ifma.splat(10_000_000))
}

/// The value of the eight digits in each lane.
#[inline(always)]
fn value_of_eight(ifma: Ifma, text: Block) -> Block {
    let values = ifma.splat(0x000f_000f_000f_000f);
    let (even, odd) = (ifma.and(text, values), ifma.and(ifma.shr(text, ifma.splat(8)), values));
    let twice = |first: u64, second: u64| (first | second << 16) * (1 | 1 << 32);
    let fours =
        ifma.add(ifma.dot_pairs(even, ifma.splat(twice(1000, 10))), ifma.dot_pairs(odd, ifma.splat(twice(100, 1))));
    ifma.add_low(ifma.shr(fours, ifma.splat(32)), ifma.and(fours, ifma.splat(0xffff)), ifma.splat(10_000))
}
