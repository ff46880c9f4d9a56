//! Square roots, judged by their definition in num-bigint.

use proptest::prelude::*;
use sunder_bigint::{Context, ErrorKind, limbs};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa, run_under},
    guarded::poisoned,
    limbs::{any, normalized, strategy},
    property,
};

use crate::oracle::big;

fn check(a: &[u64], cx: &Context) {
    let (mut s, mut r) = (poisoned(a.len().div_ceil(2)), poisoned(a.len() / 2 + 1));
    limbs::sqrt_rem_with(&mut s, &mut r, a, cx).unwrap();
    let (s, r) = (big(&s), big(&r));
    assert!(&s * &s + &r == big(a) && r <= s * 2u32, "the root of {a:x?}");
}

#[test]
fn squares_and_their_neighbours_have_the_right_roots() {
    let mut rng = Rng::new(40);
    each_context(|cx| {
        for len in 1..=24 {
            let square = (big(&normalized(&mut rng, len)) >> rng.below(64) | big(&[1])).pow(2);
            for a in [&square - 1u32, &square + 1u32, square] {
                check(&a.to_u64_digits(), cx);
            }
            check(&any(&mut rng, len - 1), cx);
        }
    });
}

#[test]
fn a_size_past_every_default_cutoff_has_the_right_root() {
    each_isa(|cx| check(&Rng::new(41).words(8501), cx));
}

#[test]
fn wrong_lengths_are_errors() {
    let error = limbs::sqrt_rem_with(&mut [0], &mut [0], &[1, 2], &Context::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Shape);
}

proptest! {
    #![proptest_config(property::config(200))]

    #[test]
    fn soak_square_root(a in strategy(0..=600), cx in property::any_context()) {
        run_under(&cx, |cx| check(&a, cx));
    }
}
