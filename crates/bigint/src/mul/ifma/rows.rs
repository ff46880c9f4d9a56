//! The product of a few digits and a long number, a block at a time, for callers that learn a factor as they go.

use super::{Block, Ifma};

/// Adds to `sum` one block of the product of a number and `digits`, each of which fills all lanes of its vector.
///
/// `moved_up[s]` is that block of the number times β^s, and there is one more of them than digits. A lane gains two
/// half-products for each digit.
#[inline(always)]
pub(crate) fn add_rows(ifma: Ifma, sum: Block, digits: &[Block], moved_up: &[Block]) -> Block {
    // Four short chains, since the next step waits for the result.
    let zero = ifma.splat(0);
    let (mut low, mut high) = ([sum, zero], [zero; 2]);
    for s in 0..digits.len() {
        low[s % 2] = ifma.add_low(low[s % 2], moved_up[s], digits[s]);
        high[s % 2] = ifma.add_high(high[s % 2], moved_up[s + 1], digits[s]);
    }
    ifma.add(ifma.add(low[0], low[1]), ifma.add(high[0], high[1]))
}

/// A block moved up by 0 to 8 lanes, with those of the block below it moved in.
#[inline(always)]
pub(crate) fn moved_up(ifma: Ifma, below: Block, block: Block) -> [Block; 9] {
    macro_rules! windows {
        ($($start:literal)*) => { [block, $(ifma.window::<$start>(below, block),)* below] };
    }
    windows!(7 6 5 4 3 2 1)
}
