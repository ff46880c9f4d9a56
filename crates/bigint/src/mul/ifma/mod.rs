//! Products in radix β = 2^52, on the eight 52-bit multipliers of AVX-512 IFMA.
//!
//! A number is a slice of blocks, each a vector of eight digits. The twelve spare bits of a lane let it sum thousands of
//! half-products, so carries wait until a column is complete.

mod columns;
mod digits;
mod karatsuba;
mod rows;
mod vector;

use std::{mem::MaybeUninit, ops::Range};

use columns::square_columns;
pub(crate) use columns::{MOST_BLOCKS, product_columns};
pub(crate) use digits::{
    BLOCK_BITS, BLOCK_BYTES, Carries, DIGIT_MAX, Packer, blocks_for, pack, unpack, unpack_shifted,
};
pub(super) use karatsuba::{LONGEST_KARATSUBA, karatsuba};
pub(crate) use rows::{add_rows, moved_up};
pub(crate) use vector::{Block, Ifma, byte_table};

use super::{is_square, leaf::LONGEST};

/// Room for the digits of one factor of a leaf.
type Room = [MaybeUninit<Block>; blocks_for(LONGEST)];

/// Sets the `wanted` limbs of `r` to those of a·b, as [`super::leaf::mul_part`] does. No factor is empty.
pub(super) fn mul_part(ifma: Ifma, r: &mut [u64], a: &[u64], b: &[u64], wanted: Range<usize>) {
    // Starting at a column leaves out less than 2^14 units of its top digit, and so less than 2^-38 of the next column.
    let first = (64 * wanted.start / BLOCK_BITS).saturating_sub(1);
    ifma.vectorize(
        #[inline(always)]
        move || {
            let (mut a_room, mut b_room): (Room, Room) =
                ([const { MaybeUninit::uninit() }; _], [const { MaybeUninit::uninit() }; _]);
            let (a, b) = (digits::unpack_into(ifma, &mut a_room, a), digits::unpack_into(ifma, &mut b_room, b));
            let (mut carries, mut packer) = (Carries::new(ifma), Packer::new(ifma, r, first));
            product_columns(
                ifma,
                a,
                b,
                first..blocks_for(wanted.end),
                #[inline(always)]
                |_, column| packer.push(carries.settle(column)),
            );
        },
    );
}

/// Sets `r` to a², where `a` has 1 to [`LONGEST`] limbs.
pub(super) fn square(ifma: Ifma, r: &mut [u64], a: &[u64]) {
    ifma.vectorize(
        #[inline(always)]
        move || {
            let mut room: Room = [const { MaybeUninit::uninit() }; _];
            let (a, columns) = (digits::unpack_into(ifma, &mut room, a), blocks_for(r.len()));
            let (mut carries, mut packer) = (Carries::new(ifma), Packer::new(ifma, r, 0));
            square_columns(
                ifma,
                a,
                columns,
                #[inline(always)]
                |_, column| packer.push(carries.settle(column)),
            );
        },
    );
}

/// Sets `r` to the lowest blocks of a·b: true digits if `EXACT`, and otherwise lanes below β + 2^12.
#[inline]
pub(crate) fn mul_blocks<const EXACT: bool>(ifma: Ifma, r: &mut [Block], a: &[Block], b: &[Block]) {
    if is_square(a, b) {
        ifma.vectorize(
            #[inline(always)]
            move || square_columns(ifma, a, r.len(), carry_into::<EXACT>(ifma, r)),
        );
    } else {
        ifma.vectorize(
            #[inline(always)]
            move || product_columns(ifma, a, b, 0..r.len(), carry_into::<EXACT>(ifma, r)),
        );
    }
}

#[inline(always)]
fn carry_into<const EXACT: bool>(ifma: Ifma, r: &mut [Block]) -> impl FnMut(usize, Block) {
    let mut carries = Carries::new(ifma);
    #[inline(always)]
    move |k, column| r[k] = if EXACT { carries.settle(column) } else { carries.spread(column) }
}
