//! Products of word polynomials through the multi-prime transform.

use proptest::prelude::*;
use sunder_core::{Context, ErrorKind};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    polynomials::{any as coefficients, check_product_plus, coefficient, uniform},
    property,
};
use sunder_modular::ntt::{ModPlan, Term, mul_i64, mul_mod};

/// The largest prime below 2^50 with roots of order 2^16.
const TIGHTEST: u64 = (1 << 50) - (33 << 16) + 1;

/// One prime for each of the first two, then those served directly, then two to four primes, composites among them.
const MODULI: [u64; 16] = [
    2,
    641,
    2_013_265_921,
    (3 << 41) + 1,
    (9 << 43) + 1,
    (63 << 44) + 1,
    TIGHTEST,
    (15 << 44) + 1,
    1_000_000_007,
    (1 << 32) + 1,
    (1 << 43) - 1,
    (7 << 50) + 1,
    (1 << 61) - 1,
    1 << 63,
    u64::MAX - 58,
    u64::MAX,
];

/// Every index of a short result; the ends, the middle and some more of a long one.
pub fn places(rng: &mut Rng, len: usize) -> Vec<usize> {
    if len <= 1000 {
        return (0..len).collect();
    }
    (0..100).map(|_| rng.within(0..=len - 1)).chain([0, len / 2, len - 1]).collect()
}

fn assert_mul_mod(rng: &mut Rng, r: &mut [u64], (a, b): (&[u64], &[u64]), modulus: u64, cx: &Context) {
    mul_mod(r, a, b, modulus, cx).unwrap();
    assert!(r.iter().all(|&x| x < modulus));
    for k in places(rng, r.len()) {
        assert_eq!(r[k], coefficient(a, b, k, modulus), "x^{k} of {} by {} terms modulo {modulus}", a.len(), b.len());
    }
}

fn check_mul_mod(rng: &mut Rng, modulus: u64, cx: &Context) {
    let [a, b] = [9000, 3000].map(|most| {
        let len = rng.log_uniform(1..=most);
        coefficients(rng, len, modulus)
    });
    let low = rng.within(0..=a.len() + b.len() - 1);
    assert_mul_mod(rng, &mut poisoned(a.len() + b.len() - 1), (&a, &b), modulus, cx);
    assert_mul_mod(rng, &mut poisoned(low), (&b, &a), modulus, cx);
    assert_mul_mod(rng, &mut poisoned(2 * b.len() - 1), (&b, &b), modulus, cx);
}

fn check_plan(rng: &mut Rng, modulus: u64, cx: &Context) {
    let (cyclic, a_len, b_len) = (rng.below(2) == 0, rng.log_uniform(1..=600), rng.log_uniform(1..=600));
    let len = if cyclic { a_len.max(b_len).next_power_of_two() } else { a_len + b_len + 200 };
    let plan =
        if cyclic { ModPlan::cyclic(modulus, len, 2, cx) } else { ModPlan::product(modulus, a_len, b_len, 2, cx) };
    let plan = plan.unwrap();
    let factors = [a_len, b_len, b_len, a_len].map(|len| coefficients(rng, len, modulus));
    let [a, b, c, d] = factors.each_ref().map(|factor| plan.transform(factor, cx).unwrap());
    let wide = u128::from(modulus);
    let product = |i: usize, k: usize| {
        let [low, high] = [k, k + len].map(|k| u128::from(coefficient(&factors[i], &factors[i + 1], k, modulus)));
        (low + high) % wide
    };
    let skip = rng.log_uniform(0..=len - 1);
    let mut r = poisoned(rng.within(1..=len - skip));
    let assert_is = |r: &[u64], expected: &dyn Fn(usize) -> u128| {
        for (k, &x) in (skip..).zip(r) {
            assert_eq!(u128::from(x), expected(k) % wide, "x^{k} of {len}, {a_len} by {b_len} terms modulo {modulus}");
        }
    };
    plan.mul(&mut r, skip, &factors[0], &b, cx).unwrap();
    assert_is(&r, &|k| product(0, k));
    plan.dot(&mut r, skip, &[Term::plus(&a, &b), Term::plus(&c, &d)], cx).unwrap();
    assert_is(&r, &|k| product(0, k) + product(2, k));
    plan.dot(&mut r, skip, &[Term::minus(&a, &b), Term::plus(&c, &d)], cx).unwrap();
    assert_is(&r, &|k| wide - product(0, k) + product(2, k));
    plan.dot(&mut r, skip, &[Term::minus(&a, &b), Term::minus(&c, &d)], cx).unwrap();
    assert_is(&r, &|k| 2 * wide - product(0, k) - product(2, k));
}

fn assert_mul_i64(rng: &mut Rng, a: &[i64], b: &[i64], cx: &Context) {
    let mut r = poisoned(a.len() + b.len() - 1);
    mul_i64(&mut r, a, b, cx).unwrap();
    for k in places(rng, r.len()) {
        let (mut low, mut high) = (0u128, 0i64);
        for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            let product = i128::from(a[i]) * i128::from(b[k - i]);
            let (sum, carry) = low.overflowing_add(product as u128);
            (low, high) = (sum, high + i64::from(carry) - i64::from(product < 0));
        }
        assert_eq!(r[k], [low as u64, (low >> 64) as u64, high as u64], "x^{k} of {} by {} terms", a.len(), b.len());
    }
}

fn check_mul_i64(rng: &mut Rng, cx: &Context) {
    let [a, b] = [4000, 1500].map(|most| {
        let (len, shift, kind) = (rng.log_uniform(1..=most), rng.below(64), rng.below(3) as usize);
        (0..len).map(|_| [i64::MIN, i64::MAX, rng.word() as i64][kind] >> shift).collect::<Vec<_>>()
    });
    assert_mul_i64(rng, &a, &b, cx);
}

#[test]
fn products_modulo_a_word() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for modulus in [rng.pick(&MODULI), rng.pick(&MODULI)] {
            check_mul_mod(&mut rng, modulus, cx);
        }
    });
    each_isa(|cx| MODULI.into_iter().for_each(|modulus| check_mul_mod(&mut rng, modulus, cx)));
}

#[test]
fn every_truncation_and_tail_stays_within_its_buffers() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        for len in (1..=90).chain((91..=2100).step_by(31)) {
            let (modulus, edge) = (rng.pick(&MODULI), rng.pick(&Edge::BOTH));
            let [a, b] = [len, len + 1].map(|len| Guarded::new(&coefficients(&mut rng, len, modulus), edge));
            assert_mul_mod(&mut rng, &mut Guarded::poisoned(2 * len, edge), (&a, &b), modulus, cx);
        }
    });
}

/// The moduli rise in steps of 4%, so the largest coefficient comes close to the room of one, two and three primes.
#[test]
fn the_largest_coefficients_on_either_side_of_a_prime_more() {
    let mut rng = Rng::new(3);
    each_isa(|cx| {
        for (len, middle) in [(64, 1u64 << 20), (64, 1 << 43), (256, 1 << 42), (256, 1 << 20), (1024, 1 << 63)] {
            for modulus in (15..45).map(|step| middle / 25 * step) {
                // As signed residues these have the least norm, the greatest, and about that of evenly spread ones.
                for value in [modulus - 1, modulus / 2, modulus / 100 * 29] {
                    let [a, b] = [value, modulus - value].map(|value| vec![value; len]);
                    assert_mul_mod(&mut rng, &mut poisoned(2 * len - 1), (&a, &a), modulus, cx);
                    assert_mul_mod(&mut rng, &mut poisoned(2 * len - 1), (&a, &b), modulus, cx);
                }
            }
        }
    });
}

#[test]
fn direct_transforms_with_roots_beyond_the_tables() {
    let mut rng = Rng::new(6);
    each_isa(|cx| {
        for modulus in [TIGHTEST, 2_013_265_921] {
            let ([a, b], mut r) = ([50_000, 25_001].map(|len| uniform(&mut rng, len, modulus)), poisoned(75_000));
            mul_mod(&mut r, &a, &b, modulus, cx).unwrap();
            assert_eq!(check_product_plus(&r, &a, &b, &[], modulus), Ok(()));
        }
    });
}

#[test]
fn plans_share_transforms() {
    let mut rng = Rng::new(4);
    each_context(|cx| {
        for modulus in [rng.pick(&MODULI), rng.pick(&MODULI), rng.pick(&MODULI)] {
            check_plan(&mut rng, modulus, cx);
        }
    });
}

#[test]
fn signed_products_are_exact() {
    let mut rng = Rng::new(5);
    each_context(|cx| {
        assert_mul_i64(&mut rng, &[314_159_265], &[314_159_265], cx);
        assert_mul_i64(&mut rng, &[2], &[1 << 62], cx);
        assert_mul_i64(&mut rng, &[i64::MIN; 300], &[i64::MIN; 300], cx);
        (0..4).for_each(|_| check_mul_i64(&mut rng, cx));
    });
}

#[test]
fn bad_input_is_refused_and_leaves_the_output() {
    let (cx, mut r) = (Context::new(), [7; 4]);
    assert!(mul_mod(&mut r[..1], &[0], &[0], 1, &cx).is_err() && mul_mod(&mut r[..1], &[0], &[0], 0, &cx).is_err());
    assert_eq!(mul_mod(&mut r, &[1, 2], &[3, 4], 5, &cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!(mul_mod(&mut r[..1], &[1, 2], &[], 5, &cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!(r, [7; 4]);
    let kind = |plan: sunder_core::Result<ModPlan>| plan.err().map(|error| error.kind());
    assert_eq!(kind(ModPlan::cyclic(5, 96, 1, &cx)), Some(ErrorKind::InvalidArgument));
    assert_eq!(kind(ModPlan::product(5, usize::MAX, usize::MAX, 1, &cx)), Some(ErrorKind::TooLarge));
}

proptest! {
    #![proptest_config(property::config(48))]

    #[test]
    fn soak_word_transforms(cx in property::any_context(), stream: u64) {
        let rng = &mut Rng::new(stream);
        let any = (rng.word() >> rng.below(64)).max(2);
        let modulus = if rng.below(2) == 0 { any } else { rng.pick(&MODULI) };
        match rng.below(3) {
            0 => check_mul_mod(rng, modulus, &cx),
            1 => check_plan(rng, modulus, &cx),
            _ => check_mul_i64(rng, &cx),
        }
    }
}
