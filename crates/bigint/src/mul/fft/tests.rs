//! Tests of every length, and of how far the rounding errors stay below their bound.

use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    limbs::{self, check_product},
};

use super::{
    Job, LONGEST, Plan, Shape, Spectrum,
    budget::Budget,
    mul,
    pieces::{cheapest, longest_piece},
};

/// A number whose digits of `bits` bits all have nearly the largest magnitude, with the signs that `negative` gives.
fn extreme(len: usize, bits: usize, mut negative: impl FnMut(usize) -> bool) -> Vec<u64> {
    let mut limbs = vec![0; len];
    for digit in 0..64 * len / bits {
        let set = if negative(digit) { bits - 1..bits } else { 0..bits - 1 };
        set.map(|bit| digit * bits + bit).for_each(|bit| limbs[bit / 64] |= 1 << (bit % 64));
    }
    limbs
}

/// Digits of one sign give the largest coefficients, and a tone gathers the whole norm in few points.
#[test]
fn the_fullest_products_of_every_length_are_exact() {
    let mut rng = Rng::new(1);
    each_isa(|cx| {
        for &shape in Shape::above(0, 1).iter().filter(|shape| shape.points() <= 16_384) {
            let (len, plan) = ((shape.limbs() - 1) / 2, Plan::new(shape, false, cx).unwrap());
            let half_period = rng.log_uniform(1..=shape.points());
            let constant = extreme(len, shape.bits(), |_| true);
            let tone = extreme(len, shape.bits(), |digit| (digit / half_period).is_multiple_of(2));
            for a in [constant, tone] {
                let (mut values, mut r) = (plan.allocate().unwrap(), poisoned(2 * len));
                plan.run(&mut values, Some(&a), Job::Square, cx);
                let coefficients = values.parts().into_iter().flatten().map(|value| value / shape.points() as f64);
                assert!(coefficients.into_iter().all(|value| (value - value.round()).abs() < 0.125), "{shape:?}");
                super::carry::write(&mut r, 0, &values, &plan, cx);
                assert_eq!(check_product(&r, &a, &a), Ok(()), "{shape:?}");
            }
        }
    });
}

#[test]
#[ignore = "takes seconds"]
fn large_fullest_products_are_exact() {
    let cx = sunder_core::Context::new();
    for &shape in Shape::above(4000, 1) {
        let (plan, a) = (Plan::new(shape, false, &cx).unwrap(), extreme(shape.limbs() / 2 - 1, shape.bits(), |_| true));
        let mut r = poisoned(2 * a.len());
        plan.finish(&mut r, 0, Some(&a), Job::Square, &cx).unwrap();
        assert_eq!(check_product(&r, &a, &a), Ok(()), "{shape:?}");
    }
}

#[test]
fn every_tail_stays_within_its_buffers() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        for (len, edge) in (0..=170).flat_map(|len| Edge::BOTH.map(|edge| (len, edge))) {
            let [a, b] = [len, len - len / 8].map(|len| Guarded::new(&rng.words(len), edge));
            let mut r = Guarded::poisoned(a.len() + b.len(), edge);
            mul(&mut r, &a, &b, false, cx).unwrap();
            assert!(*r == limbs::product(&a, &b), "{len} limbs");
        }
    });
}

#[test]
fn long_factors_are_cut_into_pieces() {
    let mut rng = Rng::new(3);
    each_context(|cx| {
        for parallel in [false, true] {
            let short = rng.log_uniform(1..=600);
            let long = short + rng.log_uniform(1..=8000);
            let (a, b, mut r) = (limbs::any(&mut rng, long), limbs::any(&mut rng, short), poisoned(long + short));
            mul(&mut r, &a, &b, parallel, cx).unwrap();
            assert_eq!(check_product(&r, &a, &b), Ok(()), "{long} by {short} limbs");
        }
    });
}

/// Every radix of the top step, with every number of children at a time, on the fullest factors and on lopsided ones.
#[test]
fn products_in_rounds_are_exact() {
    let mut rng = Rng::new(5);
    each_context(|cx| {
        for &shape in &Shape::above(1000, 1)[..6] {
            let (plan, half) = (Plan::new(shape, false, cx).unwrap(), (shape.limbs() - 1) / 2);
            let held = rng.within(1..=plan.roots.layers[0].radix) * plan.roots.layers[1].len;
            let (fullest, short) = (extreme(half, shape.bits(), |_| true), rng.within(1..=half));
            let lopsided = [2 * half - short, short].map(|len| limbs::any(&mut rng, len));
            for [a, b] in [[fullest.clone(), fullest], lopsided] {
                let mut r = poisoned(2 * half);
                plan.mul_in_rounds(&mut r, &a, &b, held, cx).unwrap();
                assert_eq!(check_product(&r, &a, &b), Ok(()), "{held} points of {shape:?}, {} limbs", b.len());
            }
        }
    });
}

/// Products that just overflow a length waste the most of the next, so those are among the sizes.
#[test]
fn every_size_and_shape_has_a_plan_within_eight_times_the_product() {
    let steps = |from: usize| std::iter::successors(Some(from), |len| Some(len + 1 + len / 50));
    let sizes = steps(1001).take_while(|&len| len < 1_000_000).chain(Shape::above(1000, 1).iter().map(|s| s.limbs()));
    each_isa(|cx| {
        for len in sizes.clone() {
            let longest = LONGEST.min(len / 2).min(len - 1000);
            for short in steps(1).take_while(|&short| short < longest).chain([longest]) {
                let (long, shape) = (len - short, cheapest(len - short, short));
                let (budget, spectrum) = (Budget::new(long, short), Spectrum::words(shape.points()));
                let piece = longest_piece(shape, short);
                let beside = if long <= piece {
                    Spectrum::words(budget.held_points(&Plan::new(shape, false, cx).unwrap()))
                } else {
                    budget.runs(shape).max(1) * (spectrum + piece + 2 * short)
                };
                assert!(spectrum + beside <= 8 * len, "{long} by {short} limbs");
            }
        }
    });
}

/// B^n - 1 is -2 modulo B^n + 1, and its top digit wraps around.
#[test]
fn products_wrap_around_with_a_minus() {
    let mut rng = Rng::new(4);
    each_context(|cx| {
        let plan = Plan::wrapping(rng.log_uniform(1..=1500), cx).unwrap().unwrap();
        let n = plan.limbs();
        let factor = plan.transform(&vec![u64::MAX; n], cx).unwrap();
        for a in [vec![], vec![1], limbs::any(&mut rng, n), vec![u64::MAX; n]] {
            let mut r = poisoned(n);
            let top = plan.mul(&mut r, 0, &a, &factor, cx).unwrap();
            let big =
                |limbs: &[u64]| num_bigint::BigInt::from_bytes_le(num_bigint::Sign::Plus, bytemuck::cast_slice(limbs));
            let modulus = (big(&[1]) << (64 * n)) + 1;
            assert_eq!((big(&r) - top + 2 * big(&a)) % modulus, big(&[]), "modulo B^{n} + 1");
        }
    });
}

/// The coefficients may sum to the residue plus any small multiple of B^n + 1.
#[test]
fn a_multiple_of_the_modulus_comes_as_zero() {
    let cx = sunder_core::Context::new();
    let plan = Plan::wrapping(1, &cx).unwrap().unwrap();
    for multiple in [-3.0, -1.0, 1.0, 2.0] {
        let (mut values, mut r, points) = (plan.allocate().unwrap(), poisoned(plan.limbs()), plan.shape.points());
        values.values.fill(0.0);
        let [re, im] = values.points();
        (re[0], im[points - 1]) = (multiple * points as f64, multiple * (points << plan.shape.bits()) as f64);
        assert_eq!(super::carry::write(&mut r, 0, &values, &plan, &cx), 0);
        assert!(r.iter().all(|&limb| limb == 0), "{multiple} times the modulus");
    }
}
