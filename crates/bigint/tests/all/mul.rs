//! Products on limbs, through every algorithm, against the schoolbook oracle and residues.

use proptest::{prelude::*, sample::select};
use sunder_bigint::{
    Context, ErrorKind,
    limbs::{self, MulAlgorithm},
};
use sunder_harness::{
    Rng,
    contexts::{self, each_context, each_isa, run_under},
    guarded::{Edge, Guarded, poisoned},
    limbs::{self as oracle, Pattern},
    property,
};

/// Every algorithm by name, and `None` for the chooser.
fn methods() -> Vec<Option<MulAlgorithm>> {
    MulAlgorithm::ALL.iter().copied().map(Some).chain([None]).collect()
}

fn product(method: Option<MulAlgorithm>, a: &[u64], b: &[u64], cx: &Context) -> Vec<u64> {
    let mut r = poisoned(a.len() + b.len());
    match method {
        Some(algorithm) => limbs::mul_by(algorithm, &mut r, a, b, cx).unwrap(),
        None => limbs::mul_with(&mut r, a, b, cx).unwrap(),
    }
    r
}

#[track_caller]
fn assert_all_give(expected: &[u64], a: &[u64], b: &[u64], cx: &Context) {
    for method in methods() {
        assert!(product(method, a, b, cx) == expected, "{method:?} on {} x {} limbs", a.len(), b.len());
    }
}

/// The sum of ±2^bit in `len` limbs, where the first term is the only positive one.
fn power_minus(len: usize, bit: usize, minus: &[usize]) -> Vec<u64> {
    let power = |bit: usize| (0..len).map(|i| u64::from(i == bit / 64) << (bit % 64)).collect::<Vec<_>>();
    let mut limbs = power(bit);
    minus.iter().for_each(|&bit| assert_eq!(limbs::sub_assign(&mut limbs, &power(bit)), 0));
    limbs
}

#[test]
fn the_textbook_example_through_every_algorithm() {
    each_context(|cx| {
        assert_all_give(&[5_332_114, 0], &[1234], &[4321], cx);
        // A decimal digit a limb, so that each algorithm really splits. The columns are those of the paper method.
        let columns = [4, 11, 20, 30, 20, 11, 4, 0];
        assert_eq!(columns.iter().rev().fold(0, |high, column| 10 * high + column), 5_332_114);
        assert_all_give(&columns, &[4, 3, 2, 1], &[1, 2, 3, 4], cx);
    });
}

#[test]
fn long_runs_of_ones_carry_all_the_way() {
    let a = power_minus(10, 607, &[304, 0]);
    each_context(|cx| {
        assert_all_give(&oracle::product(&a, &a), &a, &a, cx);
        for len in [13, 26, 77, 130] {
            let (ones, twin) = (vec![u64::MAX; len], vec![u64::MAX; len]);
            let expected = oracle::product(&ones, &ones);
            assert_all_give(&expected, &ones, &ones, cx);
            assert_all_give(&expected, &ones, &twin, cx);
            for narrow in [&twin[..1], &twin[..2]] {
                assert_all_give(&oracle::product(&ones, narrow), &ones, narrow, cx);
            }
        }
    });
}

#[test]
fn sparse_and_zero_factors() {
    let (power, square) = (power_minus(1563, 100_000, &[]), power_minus(3126, 200_000, &[]));
    each_isa(|cx| assert_all_give(&square, &power, &power, cx));
    each_context(|cx| {
        assert_all_give(&[0; 70], &[0; 40], &[u64::MAX; 30], cx);
        assert_all_give(&[0; 500], &[7; 500], &[], cx);
        assert_all_give(&[], &[], &[], cx);
    });
}

#[test]
fn every_small_shape_through_every_algorithm() {
    let mut rng = Rng::new(1);
    for cx in contexts::profiles() {
        run_under(&cx, |cx| {
            for (m, n) in (0..=27).flat_map(|m| (0..=m).map(move |n| (m, n))) {
                let (a, b) = (oracle::any(&mut rng, m), oracle::any(&mut rng, n));
                let (first, second) = if rng.below(2) == 0 { (&a, &b) } else { (&b, &a) };
                assert_all_give(&oracle::product(&a, &b), first, second, cx);
                // Slices that start at one address are no square unless they are equally long.
                assert_all_give(&oracle::product(&a, &a[..n]), &a, &a[..n], cx);
            }
        });
    }
}

#[test]
fn leaves_stay_inside_their_slices() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        for cx in [cx.clone(), cx.clone().with_cutoff("bigint.mul_ifma", 1).unwrap()] {
            let shapes = (1..=16).flat_map(|m| (1..=16).map(move |n| (m, n)));
            let longer = (10..=40).chain(76..=90).flat_map(|m| [m, 1 + m % 17, 1, 2].map(|n| (m, n)));
            for ((m, n), edge) in shapes.chain(longer).flat_map(|shape| Edge::BOTH.map(|edge| (shape, edge))) {
                let (a, b) = (Guarded::new(&rng.words(m), edge), Guarded::new(&rng.words(n), edge));
                for b in [&b, &a] {
                    let mut r = Guarded::poisoned(a.len() + b.len(), edge);
                    limbs::mul_with(&mut r, &a, b, &cx).unwrap();
                    assert!(*r == oracle::product(&a, b), "{m} x {} limbs", b.len());
                }
            }
        }
    });
}

#[test]
fn balanced_and_lopsided_shapes_in_every_context() {
    let mut rng = Rng::new(3);
    each_context(|cx| {
        for (m, n) in [(64, 64), (101, 67), (151, 150), (270, 135), (391, 3), (777, 2), (900, 1), (700, 45)] {
            let (a, b) = (oracle::any(&mut rng, m), oracle::any(&mut rng, n));
            assert_all_give(&oracle::product(&a, &b), &a, &b, cx);
            assert_all_give(&oracle::product(&b, &b), &b, &b, cx);
        }
    });
}

/// Around the longest factors of a leaf and of Karatsuba in radix 2^52, whose sums are then nearest to overflow.
#[test]
fn the_largest_sums_do_not_overflow() {
    let mut rng = Rng::new(4);
    each_isa(|cx| {
        let deep = cx.clone().with_cutoff("bigint.mul_karatsuba", 14).unwrap();
        for (len, pattern) in [390, 391, 1657, 1658].into_iter().flat_map(|len| Pattern::ALL.map(|each| (len, each))) {
            let (a, b) = (pattern.limbs(&mut rng, len), pattern.limbs(&mut rng, len));
            let algorithm = if len < 1000 { MulAlgorithm::Schoolbook } else { MulAlgorithm::Karatsuba };
            oracle::check_product(&product(Some(algorithm), &a, &b, &deep), &a, &b).unwrap();
            oracle::check_product(&product(Some(algorithm), &a, &a, cx), &a, &a).unwrap();
        }
    });
}

#[test]
fn a_wrong_length_is_refused_and_leaves_the_output() {
    for len in [0, 2, 4] {
        let mut r = vec![9; len];
        assert_eq!(limbs::mul_with(&mut r, &[1, 2], &[3], &Context::new()).unwrap_err().kind(), ErrorKind::Shape);
        for &algorithm in MulAlgorithm::ALL {
            let refusal = limbs::mul_by(algorithm, &mut r, &[1, 2], &[3], &Context::new());
            assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Shape);
        }
        assert_eq!(r, vec![9; len]);
    }
}

#[test]
#[ignore = "needs many gigabytes"]
fn large_product_of_two_numbers_of_2_to_the_32_bits() {
    let (a, b) = (Rng::new(7).words(1 << 26), Rng::new(8).words(1 << 26));
    oracle::check_product(&product(None, &a, &b, Context::global()), &a, &b).unwrap();
}

proptest! {
    #![proptest_config(property::config(300))]

    #[test]
    fn soak_products(
        a in oracle::strategy(0..=900),
        b in oracle::strategy(0..=500),
        method in select(methods()),
        cx in property::any_context(),
    ) {
        prop_assert!(product(method, &a, &b, &cx) == oracle::product(&a, &b));
        prop_assert!(product(method, &b, &b, &cx) == oracle::product(&b, &b));
    }
}
