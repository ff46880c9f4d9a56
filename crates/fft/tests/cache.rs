//! The cache of plans belongs to the process, so its test has a process to itself.

use sunder_core::scratch::pooled_bytes;
use sunder_fft::{Complex, Mode, cache, convolve, fft, release};

#[test]
fn memory_is_reused_bounded_and_given_back() {
    let transform = |len| fft(&mut vec![Complex::<f64>::ONE; len]);
    transform(500);
    let one_plan = cache::bytes();
    transform(500);
    assert!(one_plan > 0 && cache::bytes() == one_plan);

    let ones = vec![1.0f64; 100_000];
    assert!((convolve(&ones, &ones, Mode::Full)[99_999] - 1e5).abs() < 1e-6);
    assert!(cache::bytes() > one_plan && pooled_bytes() > 0);
    release();
    assert_eq!((cache::bytes(), pooled_bytes()), (0, 0));

    cache::set_limit(100_000);
    for len in (1000..9000).step_by(1000) {
        transform(len);
        assert!((1..=100_000).contains(&cache::bytes()));
    }
}
