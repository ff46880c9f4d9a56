//! Products modulo a word and x^n + 1 through the complex transform.

use proptest::prelude::*;
use sunder_core::Context;
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    polynomials::{any as coefficients, check_product_plus, coefficient, moduli, mul_add, uniform},
    property,
};
use sunder_modular::{
    Modulus,
    fft::{Plan, Product, Shape},
};

use crate::ntt::places;

fn plan(modulus: u64, terms: usize, lengths: [usize; 2], products: usize, cx: &Context) -> (Plan, usize) {
    let shape = Shape::above(terms, cx.arch()).unwrap();
    (Plan::new(Modulus::new(modulus).unwrap(), shape, lengths, products, cx).unwrap(), shape.terms())
}

/// Checks `r` against the sum of the `pairs`' products modulo x^`len` + 1, from `skip` on.
fn assert_window(rng: &mut Rng, r: &[u64], skip: usize, pairs: &[[&[u64]; 2]], len: usize, modulus: u64) {
    for k in places(rng, r.len()) {
        let expected = pairs.iter().fold(0, |sum, [a, b]| {
            let [low, high] = [skip + k, skip + k + len].map(|k| coefficient(a, b, k, modulus));
            mul_add(high, modulus - 1, mul_add(low, 1, sum, modulus), modulus)
        });
        assert_eq!(r[k], expected, "x^{} of {len} modulo {modulus}", skip + k);
    }
}

/// The plan expects factors that are longer than any here, and so it declines none.
fn check_plan(rng: &mut Rng, modulus: u64, terms: usize, cx: &Context) {
    let (plan, len) = plan(modulus, terms, [8 * terms.max(128); 2], 2, cx);
    let factors = [(); 4].map(|()| {
        let len = rng.within(1..=len);
        coefficients(rng, len, modulus)
    });
    let [a, b, c, d] = factors.each_ref().map(Vec::as_slice);
    let known = plan.transform(b, cx).unwrap();
    let cases: [(_, &[_]); 4] = [
        (Product::Pair([a, b]), &[[a, b]]),
        (Product::Pair([c, c]), &[[c, c]]),
        (Product::By(d, &known), &[[d, b]]),
        (Product::Sum([a, b, c, d]), &[[a, b], [c, d]]),
    ];
    for (product, pairs) in cases {
        let skip = rng.log_uniform(0..=len - 1);
        let mut r = poisoned(rng.within(1..=len - skip));
        assert!(plan.mul(&mut r, skip, product, cx).unwrap());
        assert_window(rng, &r, skip, pairs, len, modulus);
    }
}

#[test]
fn every_kind_of_product_wraps_around() {
    let (mut rng, moduli) = (Rng::new(1), moduli().collect::<Vec<_>>());
    each_context(|cx| {
        for most in [700, 12_000] {
            let (modulus, terms) = (rng.pick(&moduli), rng.within(1..=most));
            check_plan(&mut rng, modulus, terms, cx);
        }
    });
}

#[test]
fn moduli_of_every_width_are_cut_and_reduced() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        for bits in 1..64 {
            for modulus in [1 << bits, 1 << bits | rng.word() >> (64 - bits), u64::MAX >> (63 - bits)] {
                check_plan(&mut rng, modulus, 100, cx);
            }
        }
    });
}

#[test]
fn every_number_of_digits_stays_within_its_buffers() {
    let mut rng = Rng::new(3);
    each_isa(|cx| {
        let kinds =
            [(641, 64), (1 << 30, 64), ((1 << 61) - 1, 64), (u64::MAX, 4096), (u64::MAX, 1 << 18), (u64::MAX, 1 << 23)];
        for (digits, (modulus, expected)) in (1..).zip(kinds) {
            let (plan, len) = plan(modulus, 128, [expected; 2], 1, cx);
            assert_eq!(plan.digits(), digits);
            for (tail, edge) in (1..=40).flat_map(|tail| Edge::BOTH.map(|edge| (tail, edge))) {
                let [a, b] = [tail, 9].map(|len| Guarded::new(&uniform(&mut rng, len, modulus), edge));
                let mut r = Guarded::poisoned(tail, edge);
                assert!(plan.mul(&mut r, 3, Product::Pair([&a, &b]), cx).unwrap());
                assert_window(&mut rng, &r, 3, &[[&a, &b]], len, modulus);
            }
        }
    });
}

#[test]
fn roots_beyond_the_tables_are_right() {
    let (mut rng, modulus) = (Rng::new(4), 1_000_000_007);
    each_isa(|cx| {
        for terms in [1 << 14, 1 << 15, 3 << 15, 5 << 14] {
            let (plan, [a, b]) =
                (plan(modulus, terms, [terms; 2], 1, cx).0, [(); 2].map(|()| uniform(&mut rng, terms / 2, modulus)));
            let mut r = poisoned(terms - 1);
            assert!(plan.mul(&mut r, 0, Product::Pair([&a, &b]), cx).unwrap());
            assert_eq!(check_product_plus(&r, &a, &b, &[], modulus), Ok(()));
        }
    });
}

/// With one digit, equal coefficients make the largest sums that their norms allow. They grow until they are declined.
#[test]
fn a_product_is_exact_or_declined() {
    let (mut rng, modulus) = (Rng::new(5), (1 << 21) - 9);
    each_isa(|cx| {
        for terms in [4096, 3 << 10, 5 << 10] {
            let (plan, len) = plan(modulus, terms, [1; 2], 1, cx);
            let accepted = (0..40).map(|step| (modulus / 2) / 40 * (1 + step)).filter(|&value| {
                let ([a, b], mut r) = ([value, modulus - value].map(|value| vec![value; len]), vec![7; len]);
                let is_done = plan.mul(&mut r, 0, Product::Pair([&a, &b]), cx).unwrap();
                if is_done {
                    assert_window(&mut rng, &r, 0, &[[&a, &b]], len, modulus);
                    assert!(len as f64 * (value as f64).powi(2) < 2f64.powi(46));
                } else {
                    assert!(r.iter().all(|&x| x == 7));
                }
                is_done
            });
            assert!((3..10).contains(&accepted.count()));
        }
    });
}

#[test]
fn shapes_are_neighbours_and_end() {
    each_isa(|cx| {
        for terms in (400..5000).step_by(16) {
            let [below, above] = [Shape::below, Shape::above].map(|find| find(terms, cx.arch()).unwrap().terms());
            assert!(below < terms && terms <= above && 3 * above <= 4 * below, "{below} {terms} {above}");
        }
        assert!(Shape::above(usize::MAX, cx.arch()).is_none());
    });
}

proptest! {
    #![proptest_config(property::config(48))]

    #[test]
    fn soak_digit_transforms(cx in property::any_context(), stream: u64) {
        let rng = &mut Rng::new(stream);
        let (modulus, terms) = ((rng.word() >> rng.below(64)).max(2), rng.log_uniform(1..=20_000));
        check_plan(rng, modulus, terms, &cx);
    }
}
