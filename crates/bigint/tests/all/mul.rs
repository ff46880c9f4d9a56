//! Products against the schoolbook oracle.

use sunder_bigint::limbs;
use sunder_harness::{Rng, contexts::each_context, guarded::poisoned, limbs as oracle};

#[test]
fn small_products_match_the_oracle() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for _ in 0..200 {
            let (m, n) = (rng.within(0..=70), rng.within(0..=70));
            let (a, b) = (oracle::any(&mut rng, m), oracle::any(&mut rng, n));
            let mut r = poisoned(m + n);
            limbs::mul_with(&mut r, &a, &b, cx).unwrap();
            assert_eq!(r, oracle::product(&a, &b));
            oracle::check_product(&r, &a, &b).unwrap();
        }
    });
}
