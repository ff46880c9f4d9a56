//! Decimal leaves by Horner's rule on IFMA: Θ(n²), with over a hundred digits a step and no division.

mod parse;
mod print;

use std::mem::MaybeUninit;

pub(super) use parse::read;
pub(super) use print::write;

use crate::mul::ifma::Block;

/// The most limbs of a leaf.
pub(super) const LONGEST: usize = 1024;

/// A number on the stack that grows by a block a step.
struct Growing {
    /// No step takes in fewer than five limbs.
    room: [MaybeUninit<Block>; LONGEST / 5],
    len: usize,
}

impl Growing {
    #[inline(always)]
    fn new() -> Self {
        Self { room: [const { MaybeUninit::uninit() }; _], len: 0 }
    }

    #[inline(always)]
    fn push(&mut self, block: Block) {
        self.room[self.len].write(block);
        self.len += 1;
    }

    #[inline(always)]
    fn blocks(&mut self) -> &mut [Block] {
        // SAFETY: `push` has written each of these blocks.
        unsafe { std::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.len) }
    }
}

/// The digits in `radix` of factor^0 to factor^8, which all fit a block.
const fn powers(factor: u64, radix: u64) -> [[u64; 8]; 9] {
    let (mut powers, mut exponent) = ([[1, 0, 0, 0, 0, 0, 0, 0]; 9], 1);
    while exponent < 9 {
        let (mut carry, mut i) = (0, 0);
        while i < 8 {
            carry += powers[exponent - 1][i] as u128 * factor as u128;
            powers[exponent][i] = (carry % radix as u128) as u64;
            (carry, i) = (carry / radix as u128, i + 1);
        }
        assert!(carry == 0);
        exponent += 1;
    }
    powers
}
