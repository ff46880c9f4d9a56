//! The scratch that products really take. It is counted for the whole process, so this test has one to itself.

use sunder_bigint::limbs;
use sunder_core::scratch;
use sunder_harness::{
    Rng,
    contexts::{THREADS, each_isa},
    guarded::poisoned,
    limbs::check_product,
};

/// Only buffers above 128 KiB are counted, which a transform's are from these sizes on.
#[test]
fn a_large_product_takes_at_most_eight_times_its_size() {
    let mut rng = Rng::new(1);
    each_isa(|cx| {
        let sizes = std::iter::successors(Some(2000), |long| Some(long + long / if *long < 25_000 { 8 } else { 2 }));
        for long in sizes.take_while(|&long| long < 150_000) {
            for short in [long, rng.within(long / 2..=long), rng.log_uniform(long / 20..=long / 2)] {
                let (a, b, mut r) = (rng.words(long), rng.words(short), poisoned(long + short));
                let threads = THREADS[rng.within(0..=THREADS.len() - 1)];
                scratch::take_peak_bytes();
                limbs::mul_with(&mut r, &a, &b, &cx.clone().with_threads(threads)).unwrap();
                let share = scratch::take_peak_bytes() as f64 / size_of_val(&*r) as f64;
                assert!(share <= 8.0, "{share} times {long} by {short} limbs, on {threads} threads");
                assert_eq!(check_product(&r, &a, &b), Ok(()), "{long} by {short} limbs");
            }
        }
    });
}
