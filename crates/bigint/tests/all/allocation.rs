//! What must not touch the heap: small values, and refusals.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    hint::black_box,
};

use sunder_bigint::{Context, Integer, Natural};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator, and the counter needs no allocation itself.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the system's allocator.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations_in<R>(task: impl FnOnce() -> R) -> usize {
    Context::global();
    let before = ALLOCATIONS.get();
    black_box(task());
    ALLOCATIONS.get() - before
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
