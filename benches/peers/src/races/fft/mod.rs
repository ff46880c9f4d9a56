//! Fourier transforms against the peers: forward, in natural order, and for sunder out of place with the input intact.

mod accuracy;
mod fftw;
mod peers;

use std::hint::black_box;

use sunder_fft::{Float, Plan};
use sunder_lab::{
    Problem,
    catalogue::fft::{ComplexTransform, RealTransform},
};

use crate::{
    heat::{Heat, Outcome},
    row::{Case, Row, Settings},
};

const POWERS: [usize; 13] = [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 1 << 14, 1 << 15, 1 << 16];
/// FFTW measures these in minutes at most. Many other long lengths take it a quarter of an hour.
const LARGE: [usize; 10] =
    [1 << 18, 388_800, 1 << 19, 705_600, 1_000_000, 1 << 20, 1_594_323, 1 << 22, 5_764_801, 1 << 24];
const SMOOTH: [usize; 12] = [24, 60, 100, 243, 360, 1000, 1001, 3125, 6000, 15_120, 44_100, 200_000];
const PRIMES: [usize; 8] = [17, 47, 127, 257, 1009, 10_007, 65_537, 199_999];
const LARGE_FACTOR: [usize; 6] = [2 * 37, 16 * 31, 6 * 251, 71 * 73, 64 * 257, 10 * 10_007];
const REAL: [usize; 12] = [32, 100, 256, 1000, 1024, 1215, 4096, 10_000, 1 << 16, 99_225, 1 << 20, 1_000_000];
const SQUARES: [usize; 6] = [32, 100, 256, 360, 1000, 1024];
const CUBES: [usize; 4] = [16, 30, 64, 100];
/// Where the system's allocator puts a large `Vec`.
const VEC_OFFSET: usize = 16;

type Race = fn(&[usize], &Settings) -> Result<Outcome, String>;

fn complex<T: Float>(shape: &[usize], settings: &Settings) -> Result<Outcome, String> {
    peers::heat(ComplexTransform::<T>::new(shape, 0, &settings.cx), shape, settings.threads).run(settings)
}

fn real<T: Float>(shape: &[usize], settings: &Settings) -> Result<Outcome, String> {
    peers::heat(RealTransform::<T>::new(shape, &settings.cx), shape, settings.threads).run(settings)
}

/// The peer is sunder itself on aligned buffers.
fn unaligned<T: Float>(shape: &[usize], settings: &Settings) -> Result<Outcome, String> {
    let (mut heat, cx) = (Heat::new(ComplexTransform::<T>::new(shape, VEC_OFFSET, &settings.cx)), settings.cx.clone());
    heat.peer_with(
        "aligned",
        ComplexTransform::<T>::new(shape, 0, &cx),
        move |aligned, _| aligned.solve(&cx),
        |aligned, problem| problem.output.copy_from_slice(&aligned.output),
    );
    heat.run(settings)
}

/// The peer is the planning, so the ratio is its cost in transforms.
fn planning<T: Float>(shape: &[usize], settings: &Settings) -> Result<Outcome, String> {
    let (mut heat, cx) = (Heat::new(ComplexTransform::<T>::new(shape, 0, &settings.cx)), settings.cx.clone());
    let (shape, plan) = (shape.to_vec(), &heat.problem().plan);
    let memory =
        (plan.table_bytes() as f64 / size_of::<[T; 2]>() as f64 + plan.scratch_len() as f64) / plan.len() as f64;
    let replan = move |cx: &mut _, _: &mut _| drop(black_box(Plan::<T>::new_with(&*shape, cx)));
    heat.peer_with("planning", cx, replan, |cx, problem| problem.solve(cx));
    let outcome = heat.run(settings)?;
    let notes = vec![("planning_in_transforms", outcome.ratio.unwrap_or(f64::NAN)), ("memory_over_data", memory)];
    Ok(Outcome { ratio: None, notes, ..outcome })
}

fn errors<T: Float>(shape: &[usize], settings: &Settings) -> Result<Outcome, String> {
    accuracy::errors::<T>(shape[0], settings)
}

/// A row whose size is the side of an array of `rank`.
fn row(name: &'static str, sizes: &[usize], rank: usize, kinds: &[(&'static str, Race)]) -> Row {
    let kinds = kinds.to_vec();
    Row::new(name, sizes, move |side| {
        let case = |&(kind, race): &(&str, Race)| {
            let label = format!("{kind} {}", vec![side.to_string(); rank].join("x"));
            Case::new(label, move |settings| race(&vec![side; rank], settings))
        };
        kinds.iter().map(case).collect()
    })
}

pub fn rows() -> Vec<Row> {
    let complex: [(_, Race); 2] = [("c32", complex::<f32>), ("c64", complex::<f64>)];
    let real: [(_, Race); 2] = [("r32", real::<f32>), ("r64", real::<f64>)];
    let (others, both) = ([&SMOOTH[..], &PRIMES, &LARGE_FACTOR].concat(), [complex, real].concat());
    let every = [&POWERS[..], &others, &LARGE].concat();
    let some = [64, 1000, 1024, 4096, 15_120, 1 << 16, 1_000_000, 1 << 20];
    vec![
        row("powers of two", &POWERS, 1, &complex),
        row("large", &LARGE, 1, &complex),
        row("other lengths", &others, 1, &complex),
        row("real", &REAL, 1, &real),
        row("2-D", &SQUARES, 2, &both),
        row("3-D", &CUBES, 3, &both),
        row("unaligned against aligned", &some, 1, &[("c32", unaligned::<f32>), ("c64", unaligned::<f64>)]),
        row("planning", &[1 << 18, 1 << 20, 1 << 22], 1, &[("c32", planning::<f32>), ("c64", planning::<f64>)]),
        row("accuracy", &every, 1, &[("c32", errors::<f32>), ("c64", errors::<f64>)]),
    ]
}
