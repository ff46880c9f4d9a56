//! What must not touch the heap: small values, and refusals.

use sunder_bigint::{Context, Integer, Natural};
use sunder_harness::allocator::{self, Watched};

#[global_allocator]
static ALLOCATOR: Watched = Watched;

fn allocations_in<R>(task: impl FnOnce() -> R) -> usize {
    Context::global();
    allocator::allocations_in(task)
}

#[test]
fn values_up_to_128_bits_need_no_heap() {
    let (a, b) = (Integer::from(u128::MAX / 3), Integer::new(-1 << 100));
    assert_eq!(allocations_in(|| [&a + &b, &a - &b, &a * 3, &a / &b, &a % &b, &a ^ &b, &b << 27, -&a >> 5]), 0);
    assert_eq!(allocations_in(|| (a.clone() + &a - 1, Integer::new(3).pow(80), a.sqrt(), a.to_f64())), 0);
    assert_eq!(allocations_in(|| "340282366920938463463374607431768211455".parse::<Natural>()), 0);
    assert!(allocations_in(|| &a * &b) > 0);
}

#[test]
fn refusals_allocate_nothing() {
    let (large, text, cx) = (Natural::new(5).pow(1000), "1".repeat(5000) + "x", Context::global());
    assert_eq!(allocations_in(|| large.div_rem_with(&Natural::ZERO, cx).unwrap_err()), 0);
    assert_eq!(allocations_in(|| large.pow_mod_with(&large, &Natural::ZERO, cx).unwrap_err()), 0);
    assert_eq!(allocations_in(|| large.pow_with(999_999_999_999_999, cx).unwrap_err()), 0);
    assert_eq!(allocations_in(|| large.try_shl(1 << 54).unwrap_err()), 0);
    assert_eq!(allocations_in(|| text.parse::<Natural>().unwrap_err()), 0);
}
