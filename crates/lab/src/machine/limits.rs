//! The two ceilings of every kernel, measured: arithmetic and memory.

use std::{hint::black_box, time::Instant};

use sunder_core::{Context, Result, memory};
use sunder_simd::{Simd, Vector, dispatch};

use super::Machine;

/// Independent chains of multiply-adds: three quarters of the registers, which covers latency times ports.
const fn chains<S: Simd>() -> usize {
    S::REGISTERS * 3 / 4
}
const MOST_CHAINS: usize = 24;
/// Steps of each chain in one run, which then takes some milliseconds.
const STEPS: usize = 1 << 20;

/// Other load only ever slows a run, so the fastest of several shows the limit.
fn fastest_of(runs: usize, mut run: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(timed).fold(f64::INFINITY, f64::min)
}

/// Runs the chains and returns how many operations that was.
#[inline(always)]
fn multiply_add<V: Vector>(simd: V::Token, half: V::Scalar) -> usize {
    let (factor, chains) = (V::splat(simd, black_box(half)), chains::<V::Token>());
    // Opaque starts keep the compiler from merging the chains.
    let mut values = [factor; MOST_CHAINS];
    for value in &mut values[..chains] {
        *value = black_box(factor);
    }
    for _ in 0..STEPS {
        for value in &mut values[..chains] {
            *value = value.mul_add(factor, factor);
        }
    }
    let mut sum = factor;
    for &value in &values[..chains] {
        sum = sum + value;
    }
    black_box(sum);
    2 * V::LANES * chains * STEPS
}

#[inline(always)]
fn multiply_add_in<S: Simd>(simd: S, single_precision: bool) -> usize {
    if single_precision { multiply_add::<S::F32>(simd, 0.5) } else { multiply_add::<S::F64>(simd, 0.5) }
}

/// Floating-point operations a second of nothing but multiply-adds, with the instruction set and threads of `cx`.
///
/// It takes about a tenth of a second.
pub fn peak_flops(cx: &Context, single_precision: bool) -> f64 {
    let one_thread = |_| dispatch!(cx.arch(), |simd| multiply_add_in(simd, single_precision));
    let mut operations = 0;
    let seconds = fastest_of(15, || operations = cx.map(cx.threads(), one_thread).into_iter().sum());
    operations as f64 / seconds
}

/// Bytes a second, read and written together, between the threads of `cx` and main memory.
///
/// It is the best of reading, updating and copying a buffer that is far larger than the caches.
///
/// # Errors
/// If that buffer, of 128 MiB to 1 GiB, cannot be allocated.
pub fn memory_bandwidth(cx: &Context) -> Result<f64> {
    let bytes = (8 * Machine::this().caches.last().unwrap_or(&(32 << 20))).clamp(128 << 20, 1 << 30);
    let mut words = memory::zeroed_vec::<u64>(bytes / size_of::<u64>())?;
    let share = words.len().div_ceil(cx.threads());
    let mut rate = |passes: f64, stream: &(dyn Fn(&mut [u64]) + Sync)| {
        passes * bytes as f64 / fastest_of(4, || cx.for_each_chunk(&mut words, share, |_, part| stream(part)))
    };
    // Updating comes first: until a page is written, reading it touches no memory of its own.
    let update = rate(2.0, &|part| dispatch!(cx.arch(), |_simd| increment(part)));
    let read = rate(1.0, &|part| _ = black_box(dispatch!(cx.arch(), |_simd| parity(part))));
    let copy = rate(1.0, &|part| part.copy_within(..part.len() / 2, part.len() / 2));
    Ok(update.max(read).max(copy))
}

#[inline(always)]
fn increment(words: &mut [u64]) {
    for word in words {
        *word = word.wrapping_add(1);
    }
}

#[inline(always)]
fn parity(words: &[u64]) -> u64 {
    let mut parity = 0;
    for word in words {
        parity ^= word;
    }
    parity
}
