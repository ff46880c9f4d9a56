//! The context matrix, widened for the algorithms that keep transforms.

use sunder_bigint::Context;
use sunder_harness::contexts::each_context;

/// As [`each_context`]. Where the least cutoffs give everything to the number-theoretic transform, the complex one
/// gets a turn too.
pub fn each_context_and_transform(mut test: impl FnMut(&Context)) {
    each_context(|cx| {
        test(cx);
        if cx.overrides().any(|(name, value)| name == "bigint.mul_ntt" && value < 100) {
            test(&cx.clone().with_cutoff("bigint.mul_ntt", 1 << 20).unwrap());
        }
    });
}
