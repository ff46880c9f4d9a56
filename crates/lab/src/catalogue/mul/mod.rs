//! The workloads of big-integer multiplication.

mod problems;

use sunder_bigint::limbs::MulAlgorithm;
use sunder_core::{Isa, cutoffs::mul as cutoffs};

use problems::Named;
pub use problems::{ModularPower, Product};

use crate::{Growth, Probe, Workload};

/// How many times longer the long factor of a lopsided product is.
const LOPSIDED: usize = 8;

fn balanced(len: usize) -> Product {
    Product::new(len, len)
}

pub(super) fn workloads() -> Vec<Workload> {
    let n_log_n = Growth::Known { exponent: 1.0, logs: 1 };
    let splits = |parts, shrink| Growth::Recurrence { parts, shrink, combine: 1 };
    let named = |name, algorithm, growth, sizes: &[usize]| {
        Workload::new("bigint", "mul", "limbs", move |len, _| Named(algorithm, balanced(len)))
            .by_name(name, growth)
            .with_sizes(sizes)
    };
    let quadratic_sizes = [256, 500, 1024, 2000, 4096, 8000];
    let splitting_sizes = [1024, 2000, 4096, 8000, 16_384, 32_000, 65_536];
    let all_sizes = [1, 4, 12, 32, 100, 256, 1000, 4096, 11_000, 65_536, 600_000];
    vec![
        Workload::new("bigint", "mul", "limbs", |len, _| balanced(len))
            .growing(n_log_n)
            .with_sizes(&all_sizes)
            .with_quick_sizes(&[4, 100, 100_000])
            .parallel_at(500_000),
        Workload::new("bigint", "square", "limbs", |len, _| Product::square(len))
            .growing(n_log_n)
            .with_sizes(&all_sizes),
        Workload::new("bigint", "mul_lopsided", "limbs of the shorter factor", |len, _| {
            Product::new(LOPSIDED * len, len)
        })
        .growing(n_log_n)
        .with_sizes(&[4, 20, 128, 700, 4096, 50_000]),
        Workload::new("bigint", "pow_mod", "bits", |bits, _| ModularPower::new(bits, bits))
            .growing(Growth::Known { exponent: 3.0, logs: 0 })
            .with_sizes(&[256, 1024, 1536, 2048, 3072, 4096])
            .with_quick_sizes(&[2048]),
        named("schoolbook", MulAlgorithm::Schoolbook, Growth::Known { exponent: 2.0, logs: 0 }, &quadratic_sizes),
        named("four_products", MulAlgorithm::FourProducts, splits(4, 2), &quadratic_sizes),
        named("karatsuba", MulAlgorithm::Karatsuba, splits(3, 2), &splitting_sizes).parallel_at(50_000),
        named("toom3", MulAlgorithm::Toom3, splits(5, 3), &[2000, 4096, 8000, 16_384, 32_000, 65_536, 130_000]),
        named("fft", MulAlgorithm::Fft, n_log_n, &[256, 700, 2048, 5000, 16_384, 40_000]),
        named("ntt", MulAlgorithm::Ntt, n_log_n, &[4096, 11_000, 32_768, 100_000, 262_144, 800_000]),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    let by = |algorithm| move |len, _: &_| Named(algorithm, balanced(len));
    vec![
        Probe::new(cutoffs::IFMA, &[9, 32], |len, _| balanced(len)).only_if(|cx| cx.isa() == Isa::Avx512Ifma),
        Probe::new(cutoffs::KARATSUBA, &[17, 200], |len, _| balanced(len)),
        Probe::new(cutoffs::KARATSUBA_SQUARE, &[17, 200], |len, _| Product::square(len)),
        Probe::new(cutoffs::TOOM3, &[50, 2000], |len, _| balanced(len)),
        Probe::new(cutoffs::FFT, &[30, 1000], |len, _| balanced(len)),
        Probe::new(cutoffs::FFT_SQUARE, &[40, 1000], |len, _| Product::square(len)),
        Probe::new(cutoffs::FFT_LOPSIDED, &[16, 500], |len, _| Product::new(4 * LOPSIDED * len, len)),
        Probe::new(cutoffs::NTT, &[1500, 60_000], |len, _| balanced(len)),
        Probe::new(cutoffs::SHORT, &[30, 384], |len, _| ModularPower::modulo_power_of_two(len)),
        Probe::new(cutoffs::POWER_DIVISION, &[30, 800], |len, _| ModularPower::new(64 * len, 64)),
        Probe::new(cutoffs::THREADS, &[128, 8192], by(MulAlgorithm::Karatsuba)),
        Probe::new(cutoffs::FFT_THREADS, &[512, 65_536], |points, _| Named(MulAlgorithm::Fft, balanced(points / 4))),
    ]
}
