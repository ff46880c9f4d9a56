//! Random operations, shapes and contexts against the definitions.

use proptest::{collection::vec, prelude::*};
use sunder_harness::property::{any_context, config};

use crate::{
    convolution::check_lengths,
    support::{Case, check_long},
};

/// A shape, and some of its axes in any order.
fn array() -> impl Strategy<Value = (Vec<usize>, Vec<usize>)> {
    prop_oneof![vec(1..700usize, 1), vec(1..60usize, 2), vec(1..9usize, 3..=4)].prop_flat_map(|shape| {
        let axes = proptest::sample::subsequence(Vec::from_iter(0..shape.len()), 1..=shape.len()).prop_shuffle();
        (Just(shape), axes)
    })
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn soak_transforms((shape, axes) in array(), long in 1..30_000usize, operation in 0..5, cx in any_context()) {
        match operation {
            0 => Case::complex(&shape, &axes).check_complex(&cx),
            1 => Case::real(&shape, &axes).check_real(&cx),
            2 => check_long::<f32>(&[long], &cx),
            3 => check_long::<f64>(&[long], &cx),
            _ => check_lengths(shape[0], long / 20, &cx),
        }
    }
}
