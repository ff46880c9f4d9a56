//! A product, a gemm, an FFT and a median, each checked against a closed form and timed.

use std::time::Instant;

use sunder::{
    Context,
    bigint::Natural,
    fft::{Complex, Plan},
    matrix::Matrix,
    selection::median,
};

/// Prints the best of a few timings, and returns the result.
fn timed<R>(name: &str, mut work: impl FnMut() -> R) -> R {
    let runs = (0..5).map(|_| {
        let start = Instant::now();
        (work(), start.elapsed())
    });
    let (result, took) = runs.min_by_key(|(_, took)| *took).expect("there are five runs");
    println!("{name:<28} {took:>10.1?}");
    result
}

fn main() -> sunder::Result<()> {
    println!("instruction set: {}", Context::global().isa());

    let (a, b) = (Natural::from(3u32).pow(100_000), Natural::from(7u32).pow(100_000));
    assert_eq!(timed("3^100000 * 7^100000", || &a * &b), Natural::from(21u32).pow(100_000));

    let steps = Matrix::from_fn(300, 300, |row, col| if row <= col { 1.0 } else { 0.0 });
    let paths = Matrix::from_fn(300, 300, |row, col| (col + 1).saturating_sub(row) as f64);
    assert_eq!(timed("300 x 300 matrix product", || &steps * &steps), paths);

    let n = 4096;
    let tone = Vec::from_iter((0..n).map(|j| Complex::cis(std::f64::consts::TAU * f64::from(5 * j) / f64::from(n))));
    let (plan, mut spectrum) = (Plan::new(tone.len()), tone.clone());
    timed("4096-point FFT", || plan.forward_into(&mut spectrum, &tone));
    assert!((spectrum[5] - f64::from(n)).norm() < 1e-9 && spectrum[6].norm() < 1e-9);

    let shuffled = Vec::from_iter((0..1_000_003u64).map(|i| (i * 7919 % 1_000_003) as f64));
    assert_eq!(timed("median of a million", || median(&shuffled))?, 500_001.0);
    Ok(())
}

#[test]
fn the_tour_runs() -> sunder::Result<()> {
    main()
}
