//! The workloads of polynomial arithmetic and of the generic power.

mod big;
mod exact;
mod modular;
mod power;

use sunder_core::cutoffs::poly as cutoffs;
use sunder_poly::modular::{DivAlgorithm, EvalAlgorithm, InterpolateAlgorithm, MulAlgorithm};

pub use self::modular::{Modular, Operation};
use self::{
    exact::Exact,
    power::{Form, Power},
};
use crate::{Growth, Probe, Workload};

/// A prime that is transformed directly.
pub const DIRECT: u64 = 998_244_353;
/// A prime of 30 bits with no roots of unity to speak of.
pub const NARROW: u64 = 1_000_000_007;
/// A prime of 61 bits with no roots of unity to speak of.
pub const WIDE: u64 = (1 << 61) - 1;

const QUADRATIC: Growth = Growth::Known { exponent: 2.0, logs: 0 };
const TRANSFORM: Growth = Growth::Recurrence { parts: 2, shrink: 2, combine: 1 };
const TREE: Growth = Growth::Known { exponent: 1.0, logs: 2 };

const SHORT: &[usize] = &[256, 500, 1024, 2000, 4096, 8000];
const LONG: &[usize] = &[1024, 3000, 16_384, 50_000, 262_144, 1_000_000];
const ALL: &[usize] = &[64, 200, 1024, 3000, 16_384, 100_000, 524_288, 4_000_000];
const POINTS: &[usize] = &[1000, 4096, 15_000, 65_536, 250_000];

fn workload(name: &'static str, operation: Operation, prime: u64, sizes: &[usize]) -> Workload {
    let unit = if matches!(operation, Operation::Evaluate(_) | Operation::Interpolate(_)) { "points" } else { "terms" };
    Workload::new("poly", name, unit, move |n, _| Modular::new(operation, n, prime)).with_sizes(sizes)
}

pub(super) fn workloads() -> Vec<Workload> {
    let mul = |name, prime| workload(name, Operation::Mul(None), prime, ALL).growing(TRANSFORM);
    let mul_by = |by, sizes| workload("mul", Operation::Mul(Some(by)), DIRECT, sizes);
    let div = |by, sizes| workload("div_rem", Operation::Div(by), DIRECT, sizes);
    let evaluate = |by, sizes| workload("evaluate", Operation::Evaluate(by), DIRECT, sizes);
    let interpolate = |by, sizes| workload("interpolate", Operation::Interpolate(by), DIRECT, sizes);
    let power =
        |form, sizes| Workload::new("poly", "power", "factors", move |n, _| Power::new(form, n)).with_sizes(sizes);
    // All bits are set, so that the number of products is just twice the logarithm.
    let exponents = &[0xff, 0xfff, 0xffff, 0xf_ffff, 0xff_ffff, 0xfff_ffff];
    let halving = Growth::Recurrence { parts: 1, shrink: 2, combine: 0 };
    vec![
        mul("mul", DIRECT).with_quick_sizes(&[64, 3000, 100_000]).parallel_at(1 << 21),
        mul("mul_30bit", NARROW).with_quick_sizes(&[3000]),
        mul("mul_61bit", WIDE).with_quick_sizes(&[3000]).parallel_at(1 << 19),
        mul_by(MulAlgorithm::Schoolbook, SHORT).by_name("schoolbook", QUADRATIC),
        mul_by(MulAlgorithm::Karatsuba, &[1024, 2000, 4096, 8000, 16_384, 32_000])
            .by_name("karatsuba", Growth::Recurrence { parts: 3, shrink: 2, combine: 1 }),
        mul_by(MulAlgorithm::Fft, &[256, 1000, 4096, 10_000, 32_768, 100_000]).by_name("fft", TRANSFORM),
        mul_by(MulAlgorithm::Ntt, LONG).by_name("ntt", TRANSFORM),
        workload("square", Operation::Square, DIRECT, ALL).growing(TRANSFORM),
        Workload::new("poly", "mul_i64", "terms", |n, _| Exact::new(n)).with_sizes(LONG).growing(TRANSFORM),
        Workload::new("poly", "mul_big", "terms", |n, _| big::Big::new(n)).with_sizes(&LONG[..4]).growing(TRANSFORM),
        div(None, LONG).growing(TRANSFORM),
        div(Some(DivAlgorithm::Long), SHORT).by_name("long", QUADRATIC),
        div(Some(DivAlgorithm::Newton), LONG).by_name("newton", TRANSFORM),
        workload("evaluate_at_roots", Operation::Transform, DIRECT, &[1 << 10, 1 << 13, 1 << 16, 1 << 19])
            .growing(TRANSFORM),
        evaluate(None, POINTS).growing(TREE).with_quick_sizes(&[1000, 15_000]).parallel_at(1 << 19),
        evaluate(Some(EvalAlgorithm::Horner), &SHORT[..5]).by_name("horner", QUADRATIC),
        evaluate(Some(EvalAlgorithm::ProductTree), POINTS).by_name("product_tree", TREE),
        interpolate(None, POINTS).growing(TREE).with_quick_sizes(&[1000]).parallel_at(1 << 19),
        interpolate(Some(InterpolateAlgorithm::Lagrange), &SHORT[..5]).by_name("lagrange", QUADRATIC),
        interpolate(Some(InterpolateAlgorithm::ProductTree), POINTS).by_name("product_tree", TREE),
        power(Form::Linear, &exponents[..4]).by_name("linear", Growth::Known { exponent: 1.0, logs: 0 }),
        power(Form::Recursive, exponents).by_name("recursive", halving),
        power(Form::Iterative, exponents).by_name("iterative", halving),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    let probe = |cutoff, sizes: &[usize], operation, prime| {
        Probe::new(cutoff, sizes, move |n, _| Modular::new(operation, n, prime))
    };
    let (mul, karatsuba) = (Operation::Mul(None), Operation::Mul(Some(MulAlgorithm::Karatsuba)));
    vec![
        probe(cutoffs::VECTORS, &[2, 48], mul, NARROW),
        probe(cutoffs::TILES, &[2, 48], mul, WIDE),
        probe(cutoffs::KARATSUBA_NARROW, &[32, 768], karatsuba, NARROW),
        probe(cutoffs::KARATSUBA_WIDE, &[16, 256], karatsuba, WIDE),
        probe(cutoffs::FFT_NARROW, &[32, 768], mul, NARROW),
        probe(cutoffs::FFT_WIDE, &[16, 256], mul, WIDE),
        probe(cutoffs::NTT_DIRECT, &[24, 768], mul, DIRECT)
            .with_witness(|n, _| Modular::new(Operation::Evaluate(None), 4 * n, DIRECT)),
        probe(cutoffs::NTT_EVEN, &[256, 16_000], mul, WIDE),
        probe(cutoffs::NTT, &[16_000, 300_000], mul, NARROW),
        Probe::new(cutoffs::NTT_EXACT, &[16, 1024], |n, _| Exact::new(n)),
        probe(cutoffs::FFT_ROW, &[16_000, 100_000], mul, NARROW),
        probe(cutoffs::NTT_BLOCK, &[30_000, 200_000], mul, DIRECT),
        Probe::new(cutoffs::KRONECKER, &[2, 64], |n, _| big::Big::new(n)),
        probe(cutoffs::NEWTON, &[8, 512], Operation::Div(None), DIRECT),
        probe(cutoffs::TREE_LEAF, &[1000, 6000], Operation::Interpolate(None), DIRECT),
        probe(cutoffs::EVALUATE_TREE, &[16, 256], Operation::Evaluate(None), DIRECT),
        probe(cutoffs::INTERPOLATE_TREE, &[8, 128], Operation::Interpolate(None), DIRECT),
        // The grain counts the terms of the product.
        Probe::new(cutoffs::THREADS, &[1 << 11, 1 << 18], move |n, _| Modular::new(mul, n / 2 + 1, DIRECT)),
    ]
}
