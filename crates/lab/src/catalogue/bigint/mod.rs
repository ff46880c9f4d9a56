//! The workloads of the big-integer algorithms above multiplication.

mod division;
mod factorial;
mod gcd;
mod text;

pub use division::Division;
use division::SquareRoot;
use factorial::Factorial;
use gcd::ExtendedGcd;
pub use gcd::Gcd;
use sunder_bigint::limbs::{DivAlgorithm, GcdAlgorithm};
use sunder_core::cutoffs::bigint as cutoffs;
use sunder_harness::limbs::trimmed;
pub use text::{Parsing, Printing};

use crate::{Growth, Probe, Problem, Workload};

const QUADRATIC: Growth = Growth::Known { exponent: 2.0, logs: 0 };
/// A fixed number of products, each n log n.
const LIKE_A_PRODUCT: Growth = Growth::Known { exponent: 1.0, logs: 1 };
/// A product's worth of work at each of log n levels.
const TREE_OF_PRODUCTS: Growth = Growth::Known { exponent: 1.0, logs: 2 };

const SIZES: &[usize] = &[16, 64, 200, 1024, 3000, 16_384, 50_000, 262_144];
const QUADRATIC_SIZES: &[usize] = &[64, 200, 512, 1500, 4096, 10_000];
const LARGE_SIZES: &[usize] = &[2048, 5000, 16_384, 50_000, 131_072];

fn ensure(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

fn is_below(a: &[u64], b: &[u64]) -> bool {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_lt()
}

fn on_limbs<P: Problem + 'static>(name: &'static str, make: impl Fn(usize) -> P + Send + Sync + 'static) -> Workload {
    Workload::new("bigint", name, "limbs", move |n, _| make(n)).with_sizes(SIZES)
}

pub(super) fn workloads() -> Vec<Workload> {
    let divide = |algorithm| on_limbs("divide", move |n| Division::new(n, n, algorithm));
    let gcd = |algorithm| on_limbs("gcd", move |n| Gcd::new(n, algorithm));
    vec![
        divide(None).growing(LIKE_A_PRODUCT).with_quick_sizes(&[64, 1000, 16_000]).parallel_at(500_000),
        divide(Some(DivAlgorithm::Schoolbook)).by_name("schoolbook", QUADRATIC).with_sizes(QUADRATIC_SIZES),
        divide(Some(DivAlgorithm::DivideAndConquer)).by_name("recursive", TREE_OF_PRODUCTS).with_sizes(LARGE_SIZES),
        divide(Some(DivAlgorithm::Newton)).by_name("newton", LIKE_A_PRODUCT).with_sizes(LARGE_SIZES),
        on_limbs("print", Printing::new).growing(TREE_OF_PRODUCTS).with_quick_sizes(&[64, 8000]).parallel_at(250_000),
        on_limbs("parse", Parsing::new).growing(TREE_OF_PRODUCTS).with_quick_sizes(&[64, 8000]).parallel_at(250_000),
        gcd(None).growing(TREE_OF_PRODUCTS).with_quick_sizes(&[64, 2000]),
        gcd(Some(GcdAlgorithm::Lehmer)).by_name("lehmer", QUADRATIC).with_sizes(QUADRATIC_SIZES),
        gcd(Some(GcdAlgorithm::HalfGcd)).by_name("half_gcd", TREE_OF_PRODUCTS).with_sizes(LARGE_SIZES),
        on_limbs("extended_gcd", ExtendedGcd::new).growing(TREE_OF_PRODUCTS).with_sizes(&SIZES[..7]),
        on_limbs("sqrt", SquareRoot::new).growing(LIKE_A_PRODUCT),
        Workload::new("bigint", "factorial", "factors", |n, _| Factorial::new(n))
            .growing(TREE_OF_PRODUCTS)
            .with_sizes(&[100, 1000, 10_000, 100_000, 1_000_000]),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    let newton = Some(DivAlgorithm::Newton);
    vec![
        // The products of the level below the top count as equal factors of a fifth of the number's limbs.
        Probe::new(cutoffs::KEPT_TRANSFORM, &[24, 1024], |n, _| Parsing::new(5 * n)),
        Probe::new(cutoffs::DIV_STRIPS, &[4, 128], |n, _| Division::new(n, 24, None)),
        Probe::new(cutoffs::DIV_RECURSIVE, &[8, 768], |n, _| Division::new(n, n, None)),
        // A quotient far shorter than the divisor is one block, with a reciprocal of its length.
        Probe::new(cutoffs::RECIPROCAL_NEWTON, &[6, 512], move |n, _| Division::new(n, 4 * n, newton)),
        Probe::new(cutoffs::DIV_NEWTON_LONG, &[12, 4096], |n, _| Division::new(6 * n, n, None)),
        Probe::new(cutoffs::DIV_NEWTON, &[32, 8192], |n, _| Division::new(n, n, None)),
        Probe::new(cutoffs::PARSE_RECURSIVE, &[8, 768], |n, _| Parsing::new(n)),
        Probe::new(cutoffs::PRINT_RECURSIVE, &[4, 768], |n, _| Printing::new(n)),
        // Only a long number has fractions to split, and its leaves are shorter than the cutoff.
        Probe::new(cutoffs::PRINT_FRACTION, &[16, 384], |n, _| Printing::new(128 * n)),
        Probe::new(cutoffs::PRINT_SCALED, &[64, 32_768], |n, _| Printing::new(n)),
        // A gcd takes the half-gcd of its top third.
        Probe::new(cutoffs::HALF_GCD, &[16, 512], |n, _| Gcd::new(3 * n + 3, Some(GcdAlgorithm::HalfGcd))),
        Probe::new(cutoffs::GCD_RECURSIVE, &[48, 2048], |n, _| Gcd::new(n, None)),
        Probe::new(cutoffs::GCD_TRANSFORM, &[24, 1024], |n, _| Gcd::new(6 * n + 18, Some(GcdAlgorithm::HalfGcd))),
        Probe::new(cutoffs::TREE_THREADS, &[100, 10_000], |n, _| Printing::new(n)),
        // With a short quotient, the shifts and copies are most of a division.
        Probe::new(cutoffs::PASS_THREADS, &[2048, 524_288], |n, _| Division::new(1, n, None)),
    ]
}
