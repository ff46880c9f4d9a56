//! The assembly against the plain Rust, between guard pages, at every length of a loop's tail.

use sunder_harness::{
    Rng,
    contexts::each_isa,
    guarded::{Edge, Guarded},
    limbs,
};

use super::*;

type Operation<'a> = &'a dyn Fn(&mut [u64], &[u64], &[u64], u64) -> u64;

/// Both take a result with old contents, two operands and a limb, and must leave and return the same.
#[track_caller]
fn assert_agree(tested: Operation, expected: Operation) {
    let mut rng = Rng::new(1);
    for (len, edge) in (0..=13).cycle().take(56).flat_map(|len| Edge::BOTH.map(|edge| (len, edge))) {
        let [mut r, a, b] = [(); 3].map(|()| Guarded::new(&limbs::any(&mut rng, len), edge));
        let (mut twin, limb) = (r.to_vec(), limbs::any(&mut rng, 1)[0]);
        assert_eq!((tested(&mut r, &a, &b, limb), &*r), (expected(&mut twin, &a, &b, limb), &twin[..]));
    }
}

#[test]
fn sums_and_differences() {
    // SAFETY: all three slices have one length.
    let plain_add = |r: &mut [u64], a: &[u64], b: &[u64]| unsafe {
        portable::add_n(r.as_mut_ptr(), a.as_ptr(), b.as_ptr(), r.len())
    };
    // SAFETY: all three slices have one length.
    let plain_sub = |r: &mut [u64], a: &[u64], b: &[u64]| unsafe {
        portable::sub_n(r.as_mut_ptr(), a.as_ptr(), b.as_ptr(), r.len())
    };
    assert_agree(&|r, a, b, _| add(r, a, b), &|r, a, b, _| plain_add(r, a, b));
    assert_agree(&|r, a, b, _| sub(r, a, b), &|r, a, b, _| plain_sub(r, a, b));
    assert_agree(&|r, a, _, _| sub_from(r, a), &|r, a, _, _| {
        let old = r.to_vec();
        plain_sub(r, a, &old)
    });
}

#[test]
fn rows() {
    each_isa(|cx| {
        assert_agree(&|r, a, _, x| mul_1(r, a, x, cx), &|r, a, _, x| portable::mul_1(r, a, x));
        assert_agree(&|r, a, _, x| addmul_1(r, a, x, cx), &|r, a, _, x| portable::addmul_1(r, a, x));
        assert_agree(&|r, a, _, x| submul_1(r, a, x, cx), &|r, a, _, x| portable::submul_1(r, a, x));
        assert_agree(&|r, _, _, x| mul_1_assign(r, x, x, cx), &|r, _, _, x| portable::mul_1_assign(r, x, x));
    });
}
