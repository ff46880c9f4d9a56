//! Sizes that take gigabytes.

use sunder_fft::Context;

use crate::support::check_long;

#[test]
#[ignore = "takes 7 GiB"]
fn large_transform_of_two_to_the_27_points() {
    check_long::<f64>(&[1 << 27], &Context::new());
}

#[test]
#[ignore = "takes 4 GiB"]
fn large_transform_of_a_prime_length() {
    check_long::<f64>(&[16_777_259], &Context::new());
}
