//! The workloads of Fourier transforms.

mod buffer;
mod convolution;
mod transforms;

pub use buffer::Buffer;
pub use convolution::Convolution;
use sunder_core::{Context, cutoffs::fft as cutoffs};
use sunder_fft::{Algorithm, Complex, Float, Method};
pub use transforms::{ByName, ComplexTransform, RealTransform};

use crate::{Growth, Probe, Workload};

const HALVING: Growth = Growth::Recurrence { parts: 2, shrink: 2, combine: 1 };
const QUADRATIC: Growth = Growth::Known { exponent: 2.0, logs: 0 };
const C64_BYTES: usize = size_of::<Complex<f64>>();

fn complex<T: Float>(len: usize, cx: &Context) -> ComplexTransform<T> {
    ComplexTransform::new(&[len], 0, cx)
}

fn next_prime(least: usize) -> usize {
    let is_prime = |n: &usize| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    (least.max(2)..).find(is_prime).unwrap_or(least)
}

pub(super) fn workloads() -> Vec<Workload> {
    let sizes = [16, 60, 256, 1000, 4096, 15_120, 1 << 16, 250_000, 1 << 20, 3_600_000];
    let powers = [1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16];
    let by_name = |name, algorithm, growth, sizes: &[usize]| {
        Workload::new("fft", "c64", "points", move |len, _| ByName::new(algorithm, len))
            .by_name(name, growth)
            .with_sizes(sizes)
    };
    let convolve = |name, method, growth, sizes: &[usize]| {
        let make = move |len, _: &Context| Convolution::new(Some(method), len, len);
        Workload::new("fft", "convolve", "values", make).by_name(name, growth).with_sizes(sizes)
    };
    vec![
        Workload::new("fft", "c64", "points", complex::<f64>)
            .growing(HALVING)
            .with_sizes(&sizes)
            .with_quick_sizes(&[1000, 4096, 1 << 18])
            .parallel_at(1 << 22),
        by_name("direct", Algorithm::Direct, QUADRATIC, &[32, 64, 128, 256, 512, 1024]),
        by_name("decimation_in_time", Algorithm::DecimationInTime, HALVING, &powers),
        by_name("decimation_in_frequency", Algorithm::DecimationInFrequency, HALVING, &powers),
        Workload::new("fft", "c32", "points", complex::<f32>)
            .growing(HALVING)
            .with_sizes(&sizes)
            .with_quick_sizes(&[4096]),
        Workload::new("fft", "c64_prime", "points", |len, cx| complex::<f64>(next_prime(len), cx))
            .growing(HALVING)
            .with_sizes(&[101, 1009, 10_007, 65_537, 199_999])
            .with_quick_sizes(&[10_007]),
        Workload::new("fft", "r64", "points", |len, cx| RealTransform::<f64>::new(&[len], cx))
            .growing(HALVING)
            .with_sizes(&sizes)
            .with_quick_sizes(&[4096]),
        Workload::new("fft", "c64_square", "points a side", |side, cx| ComplexTransform::<f64>::new(&[side; 2], 0, cx))
            .growing(Growth::Known { exponent: 2.0, logs: 1 })
            .with_sizes(&[32, 100, 256, 600, 1024])
            .with_quick_sizes(&[256])
            .parallel_at(2048),
        Workload::new("fft", "convolve", "values", |len, _| Convolution::new(None, len, len))
            .growing(HALVING)
            .with_sizes(&[16, 100, 1024, 10_000, 1 << 17, 1_000_000]),
        convolve("direct", Method::Direct, QUADRATIC, &[256, 512, 1024, 2048, 4096, 8192]),
        convolve("fft", Method::Fft, HALVING, &powers[1..]),
        Workload::new("fft", "filter_1000_taps", "values", |len, _| {
            Convolution::new(Some(Method::OverlapSave), len, 1000)
        })
        .by_name("overlap_save", Growth::Known { exponent: 1.0, logs: 0 })
        .with_sizes(&[1 << 16, 200_000, 1 << 19, 2_000_000]),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    // Rounded up, so that the problem is on the cutoff's upper side, to a length with small factors.
    let of_bytes = |bytes: usize| {
        let len = bytes.div_ceil(C64_BYTES);
        len.next_multiple_of((len.next_power_of_two() / 8).max(1))
    };
    vec![
        Probe::new(cutoffs::RADER, &[23, 160], |len, cx| complex::<f64>(next_prime(len), cx)),
        Probe::new(cutoffs::BLOCK, &[4096, 1 << 15, 50_625, 250_000, 1 << 19], complex::<f64>),
        // From 2 MiB only the blocked algorithms keep to the stated bound on memory, so the window ends below that.
        Probe::new(cutoffs::FOUR_STEP, &[1 << 17, 2_000_000], move |bytes, cx| complex::<f64>(of_bytes(bytes), cx))
            .with_witness(move |bytes, cx| complex::<f32>(2 * of_bytes(bytes), cx)),
        Probe::new(cutoffs::STRIP, &[360, 512, 1024], |side, cx| complex::<f64>(side * side, cx))
            .with_witness(|side, cx| ComplexTransform::<f64>::new(&[side; 2], 0, cx)),
        Probe::new(cutoffs::THREADS, &[1 << 16, 1 << 23], move |bytes, cx| {
            ComplexTransform::<f64>::new(&[64, of_bytes(bytes).div_ceil(64)], 0, cx)
        }),
        Probe::new(cutoffs::CONVOLVE, &[8, 512], |taps, _| Convolution::new(None, 20_000, taps)),
        Probe::new(cutoffs::OVERLAP_SAVE, &[3, 128], |times, _| {
            Convolution::new(None, (times * 1000 - 999).max(1000), 1000)
        }),
    ]
}
