//! The schoolbook product of blocks, one column of eight digits at a time.
//!
//! Column k takes the pairs of blocks a\[i\], b\[j\] with i + j = k. A pair is sixteen instructions: the whole of a\[i\]
//! times digit s of b\[j\] belongs s lanes further up, and its high halves s + 1. Instead of moving operands, the column
//! keeps nine sums, one for each distance, and moves each sum once when it is complete. So every load is aligned, no
//! multiplication is spent on padding, and nine independent chains hide the multiplier's latency.
//!
//! A lane of a column sums fewer than 2n half-products, where the shorter factor has n digits. It cannot overflow for
//! n ≤ 2048.

use std::ops::Range;

use bytemuck::must_cast_ref;

use super::{Block, Ifma};

/// The most blocks in the shorter factor, with room left for a caller to add a few digits to a lane.
pub(crate) const MOST_BLOCKS: usize = 2048 / 8 - 1;

/// The sums of one column, by the number of lanes that each has to move up.
struct Sums {
    ifma: Ifma,
    by_distance: [Block; 9],
}

impl Sums {
    #[inline(always)]
    fn new(ifma: Ifma) -> Self {
        Self { ifma, by_distance: [ifma.splat(0); 9] }
    }

    /// Adds the product of `x` and the first `digits` digits of `y`, rounded up to an even number.
    #[inline(always)]
    fn add_product(&mut self, x: Block, y: &Block, digits: usize) {
        let (ifma, sums, y) = (self.ifma, &mut self.by_distance, must_cast_ref::<_, [u64; 8]>(y));
        macro_rules! two_digits {
            ($s:literal) => {
                let (even, odd) = (ifma.splat(y[$s]), ifma.splat(y[$s + 1]));
                sums[$s] = ifma.add_low(sums[$s], x, even);
                sums[$s + 1] = ifma.add_low(sums[$s + 1], x, odd);
                sums[$s + 2] = ifma.add_high(sums[$s + 2], x, odd);
                sums[$s + 1] = ifma.add_high(sums[$s + 1], x, even);
                if digits <= $s + 2 {
                    return;
                }
            };
        }
        two_digits!(0);
        two_digits!(2);
        two_digits!(4);
        two_digits!(6);
    }

    /// Adds a\[k - j\]·b\[j\] for each j from `lowest` to k that both factors have.
    ///
    /// A top block supplies the digits that are broadcast, so that its zeros cost nothing. That of `b` has `b_top`
    /// digits, and that of `a` has `a_top`, if it is worth a look.
    #[inline(always)]
    fn add_pairs(
        &mut self,
        (a, a_top): (&[Block], Option<usize>),
        (b, b_top): (&[Block], usize),
        k: usize,
        lowest: usize,
    ) {
        let (lowest, mut j) = (lowest.max((k + 1).saturating_sub(a.len())), b.len().min(k + 1));
        // SAFETY: it is used for `lowest <= j < min(b.len(), k + 1)`, where k - j is below `a.len()`.
        let pair = |j: usize| unsafe { (a.get_unchecked(k - j), b.get_unchecked(j)) };
        if j > lowest && j == b.len() {
            j -= 1;
            self.add_product(*pair(j).0, pair(j).1, b_top);
        }
        let a_top = a_top.filter(|_| j > lowest && k + 1 - lowest == a.len());
        // From the bottom of `a` up, since its top may still be on the way from the step before.
        while j > lowest + usize::from(a_top.is_some()) {
            j -= 1;
            self.add_product(*pair(j).0, pair(j).1, 8);
        }
        if let Some(a_top) = a_top {
            self.add_product(*pair(lowest).1, pair(lowest).0, a_top);
        }
    }

    /// The column: each sum moved up, with the lanes that the column below moved out.
    #[inline(always)]
    fn aligned(&self, below: &Sums) -> Block {
        let (ifma, own, below) = (self.ifma, &self.by_distance, &below.by_distance);
        let first = ifma.add(ifma.add(own[0], below[8]), ifma.window::<7>(below[1], own[1]));
        let second = ifma.add(ifma.window::<6>(below[2], own[2]), ifma.window::<5>(below[3], own[3]));
        let third = ifma.add(ifma.window::<4>(below[4], own[4]), ifma.window::<3>(below[5], own[5]));
        let fourth = ifma.add(ifma.window::<2>(below[6], own[6]), ifma.window::<1>(below[7], own[7]));
        ifma.add(ifma.add(first, second), ifma.add(third, fourth))
    }
}

/// The digits of the top block, up to its highest that is not zero.
#[inline(always)]
fn top_digits(ifma: Ifma, blocks: &[Block]) -> usize {
    8 - ifma.nonzero(blocks[blocks.len() - 1]).leading_zeros() as usize
}

/// Calls `take(k, column)` for these columns of a·b, with no carries done.
///
/// If they start above 0, the top lane of the first is still complete. What is missing from the lanes below it, and
/// the columns left out, come to less than 2^14 units of that lane.
#[inline(always)]
pub(crate) fn product_columns(
    ifma: Ifma,
    a: &[Block],
    b: &[Block],
    columns: Range<usize>,
    mut take: impl FnMut(usize, Block),
) {
    debug_assert!(a.len().min(b.len()) <= MOST_BLOCKS);
    let (a_top, b_top, mut below) = (top_digits(ifma, a), top_digits(ifma, b), Sums::new(ifma));
    // Of the column below the first, only the sum that moves a whole block up reaches its top lane.
    for j in columns.start.saturating_sub(a.len())..columns.start.min(b.len()) {
        let digit = ifma.splat(must_cast_ref::<_, [u64; 8]>(&b[j])[7]);
        below.by_distance[8] = ifma.add_high(below.by_distance[8], a[columns.start - 1 - j], digit);
    }
    for k in columns {
        let mut sums = Sums::new(ifma);
        sums.add_pairs((a, Some(a_top)), (b, b_top), k, 0);
        take(k, sums.aligned(&below));
        below = sums;
    }
}

/// Calls `take(k, column)` for the first `columns` columns of a², with no carries done.
#[inline(always)]
pub(super) fn square_columns(ifma: Ifma, a: &[Block], columns: usize, mut take: impl FnMut(usize, Block)) {
    debug_assert!(a.len() <= MOST_BLOCKS);
    let (top, mut below) = (top_digits(ifma, a), Sums::new(ifma));
    for k in 0..columns {
        let mut sums = Sums::new(ifma);
        sums.add_pairs((a, None), (a, top), k, k / 2 + 1);
        for sum in &mut sums.by_distance {
            *sum = ifma.add(*sum, *sum);
        }
        if k % 2 == 0 {
            // Hidden from the compiler, which would spend shuffles on digits that a load can broadcast for free.
            let block = std::hint::black_box(&a[k / 2]);
            sums.add_product(a[k / 2], block, if k / 2 + 1 == a.len() { top } else { 8 });
        }
        take(k, sums.aligned(&below));
        below = sums;
    }
}
