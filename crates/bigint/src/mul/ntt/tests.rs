//! Tests of the plans, which are private to the crate, and of products at the edges of the layouts.

use proptest::prelude::*;
use sunder_core::{Context, ErrorKind};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    limbs::{self, Pattern, check_product},
    property,
};

use super::{Plan, Term, layout, mul};

fn assert_product(a: &[u64], b: &[u64], cx: &Context) {
    let mut r = poisoned(a.len() + b.len());
    mul(&mut r, a, b, cx).unwrap();
    assert_eq!(check_product(&r, a, b), Ok(()), "{} by {} limbs", a.len(), b.len());
}

/// Adds or subtracts `b`, extended with zeros, and returns the carry or the borrow.
fn accumulate(sum: &mut [u64], b: &[u64], sign: i128) -> i128 {
    sum.iter_mut().enumerate().fold(0, |carry, (i, limb)| {
        let total = carry + i128::from(*limb) + sign * i128::from(b.get(i).copied().unwrap_or(0));
        *limb = total as u64;
        total >> 64
    })
}

/// The least residue modulo B^n - 1.
fn fold(a: &[u64], n: usize) -> Vec<u64> {
    let mut sum = vec![0; n];
    for part in a.chunks(n) {
        let carry = accumulate(&mut sum, part, 1);
        accumulate(&mut sum, &[carry as u64], 1);
    }
    if sum.iter().all(|&limb| limb == u64::MAX) { vec![0; n] } else { sum }
}

fn check_sum_of_products(rng: &mut Rng, most: usize, cx: &Context) {
    let (a_len, b_len, count) = (rng.log_uniform(0..=most), rng.log_uniform(0..=most), rng.within(1..=3));
    let plan = Plan::product(a_len, b_len, count, cx).unwrap();
    let pattern = rng.pick(&Pattern::ALL);
    let mut expected = vec![0; plan.limbs() + 3];
    let mut spectra = Vec::new();
    for _ in 0..count {
        let (a, b, sign) = (pattern.limbs(rng, a_len), pattern.limbs(rng, b_len), rng.pick(&[1, -1]));
        accumulate(&mut expected, &limbs::product(&a, &b), sign);
        spectra.push((plan.transform(&a, cx).unwrap(), plan.transform(&b, cx).unwrap(), sign));
    }
    let terms: Vec<_> =
        spectra.iter().map(|(a, b, sign)| if *sign > 0 { Term::plus(a, b) } else { Term::minus(a, b) }).collect();
    let skip = rng.log_uniform(0..=expected.len());
    for window in [0..expected.len(), skip..rng.within(skip..=expected.len())] {
        let mut r = poisoned(window.len());
        plan.dot(&mut r, window.start, &terms, cx).unwrap();
        assert!(r == expected[window.clone()], "limbs {window:?} of {count} times {a_len} by {b_len}, {pattern:?}");
    }
}

fn check_cyclic_product(rng: &mut Rng, most: usize, cx: &Context) {
    let least = rng.log_uniform(1..=most);
    let (plan, pattern) = (Plan::cyclic(least, cx).unwrap(), rng.pick(&Pattern::ALL));
    let (n, b_len) = (plan.limbs(), rng.within(0..=plan.limbs()));
    assert!(n >= least);
    let (a, b) = (limbs::any(rng, n), pattern.limbs(rng, b_len));
    let (spectrum, mut whole) = (plan.transform(&b, cx).unwrap(), poisoned(n));
    plan.mul(&mut whole, 0, &a, &spectrum, cx).unwrap();
    assert!(fold(&whole, n) == fold(&limbs::product(&a, &b), n), "modulo B^{n} - 1, {pattern:?}");

    let skip = rng.log_uniform(0..=n);
    let mut r = poisoned(rng.within(0..=n - skip));
    plan.mul(&mut r, skip, &a, &spectrum, cx).unwrap();
    assert!(r == whole[skip..][..r.len()], "{} limbs from {skip} on, modulo B^{n} - 1, {pattern:?}", r.len());
}

#[test]
fn products_of_every_pattern_and_shape() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for pattern in Pattern::ALL {
            let (long, short) = (rng.log_uniform(1..=12_000), rng.log_uniform(1..=4000));
            let (a, b) = (pattern.limbs(&mut rng, long), pattern.limbs(&mut rng, short));
            assert_product(&a, &b, cx);
            assert_product(&b, &b, cx);
        }
    });
}

#[test]
fn every_tail_stays_within_its_buffers() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        for len in (1..=90).chain(220..=310).chain((600..=690).step_by(3)) {
            let edge = rng.pick(&Edge::BOTH);
            let [a, b] = [len, len - len / 8].map(|len| Guarded::new(&rng.words(len), edge));
            let mut r = Guarded::poisoned(a.len() + b.len(), edge);
            mul(&mut r, &a, &b, cx).unwrap();
            assert_eq!(check_product(&r, &a, &b), Ok(()), "{len} limbs");
        }
    });
}

/// All-ones factors reach the bound on a coefficient, and the last length of each format comes nearest the primes' room.
#[test]
fn the_longest_factors_of_each_format_are_exact() {
    each_isa(|cx| {
        let format = |len: usize| layout::windowed(len, len, cx).unwrap().0.format();
        let mut seen = Vec::new();
        for len in (1..30_000).rev() {
            if format(len) != format(len + 1) && !seen.contains(&format(len)) {
                seen.push(format(len));
                let ones = vec![u64::MAX; len];
                assert_product(&ones, &ones, cx);
            }
        }
        assert!(seen.len() >= 6, "only {seen:?}");
    });
}

#[test]
fn roots_beyond_the_tables() {
    let mut rng = Rng::new(3);
    each_isa(|cx| assert_product(&rng.words(50_000), &rng.words(41_000), cx));
}

#[test]
fn sums_of_products_and_their_windows() {
    let mut rng = Rng::new(4);
    each_context(|cx| (0..8).for_each(|_| check_sum_of_products(&mut rng, 1200, cx)));
}

#[test]
fn cyclic_products_and_their_windows() {
    let mut rng = Rng::new(5);
    each_context(|cx| (0..8).for_each(|_| check_cyclic_product(&mut rng, 1500, cx)));
}

#[test]
fn layouts_reach_the_size_limit_and_refuse_the_absurd() {
    let (cx, half) = (Context::new(), crate::MAX_LIMBS / 2);
    assert!(layout::windowed(half, half, &cx).is_ok() && Plan::product(half, half, 2, &cx).is_ok());
    assert!(Plan::cyclic(half, &cx).is_ok_and(|plan| plan.limbs() >= half));
    assert_eq!(
        Plan::product(usize::MAX, usize::MAX, 1, &cx).err().map(|error| error.kind()),
        Some(ErrorKind::TooLarge)
    );
    assert_eq!(Plan::cyclic(usize::MAX, &cx).err().map(|error| error.kind()), Some(ErrorKind::TooLarge));
}

#[test]
#[ignore = "takes seconds and a gigabyte"]
fn large_products() {
    let mut rng = Rng::new(6);
    for (long, short) in [(10_000_000, 10_000_000), (5_500_001, 5_400_000), (20_000_000, 30_000)] {
        for pattern in [Pattern::Uniform, Pattern::Ones] {
            assert_product(&pattern.limbs(&mut rng, long), &pattern.limbs(&mut rng, short), &Context::new());
        }
    }
}

proptest! {
    #![proptest_config(property::config(48))]

    #[test]
    fn soak_ntt(cx in property::any_context(), stream: u64) {
        let rng = &mut Rng::new(stream);
        let (long, short) = (rng.log_uniform(1..=20_000), rng.log_uniform(1..=20_000));
        match rng.below(3) {
            0 => assert_product(&limbs::any(rng, long), &limbs::any(rng, short), &cx),
            1 => check_sum_of_products(rng, 2500, &cx),
            _ => check_cyclic_product(rng, 2500, &cx),
        }
    }
}
