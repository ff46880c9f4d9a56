use sunder_harness::{Rng, contexts::each_context, polynomials as oracle};
use sunder_poly::{Context, modular};

use crate::{modulus, written};

/// Goes to the values at the powers of `root`, of order `n`, and back.
fn check(rng: &mut Rng, root: u64, n: usize, m: u64, cx: &Context) {
    let points: Vec<u64> = (0..n as u64).map(|k| oracle::power(root, k, m)).collect();
    let len = rng.within(0..=2 * n);
    let a = oracle::any(rng, len, m);
    let values = written(n, |r| modular::evaluate_at_roots_with(r, &a, root, modulus(m), cx));
    oracle::check_values(&values, &a, &points, m).unwrap();

    let mut wrapped = vec![0; n];
    a.iter()
        .enumerate()
        .for_each(|(i, &coefficient)| wrapped[i % n] = oracle::mul_add(1, wrapped[i % n], coefficient, m));
    assert!(written(n, |r| modular::interpolate_at_roots_with(r, &values, root, modulus(m), cx)) == wrapped);
}

#[test]
fn transforms_of_any_order_give_the_values_at_roots_of_unity() {
    let cases: [(u64, &[usize]); 6] = [
        (2, &[1]),
        (641, &[2, 5, 128, 640]),
        (998_244_353, &[4, 7, 16, 32, 64, 119, 1024]),
        (1_000_000_007, &[1, 2]),
        ((1 << 61) - 1, &[3, 450]),
        (0xffff_ffff_0000_0001, &[8, 257, 512]),
    ];
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for (m, orders) in cases {
            for &n in orders {
                // Not the root that the library would find, where 11 is no factor of the order.
                let root = oracle::power(modulus(m).root_of_unity(n).unwrap(), 11, m);
                check(&mut rng, root, n, m, cx);
            }
        }
    });
}

#[test]
fn a_principal_root_serves_a_composite_modulus() {
    let (mut rng, m) = (Rng::new(1), 257 * 641);
    let root = (2..m).find(|&root| oracle::power(root, 64, m) == m - 1).unwrap();
    each_context(|cx| check(&mut rng, root, 128, m, cx));
}
