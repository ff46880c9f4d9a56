//! Signals, the DFT and convolution by their definitions, and a check of large transforms in linear time.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::{Complex, Complex64};
use num_traits::Float;

use crate::Rng;

/// `len` values in [-1, 1).
pub fn real<T: Float>(rng: &mut Rng, len: usize) -> Vec<T> {
    (0..len).map(|_| T::from(rng.signed_unit()).unwrap_or_else(T::nan)).collect()
}

/// `len` values whose parts lie in [-1, 1).
pub fn complex<T: Float>(rng: &mut Rng, len: usize) -> Vec<Complex<T>> {
    let mut part = || T::from(rng.signed_unit()).unwrap_or_else(T::nan);
    (0..len).map(|_| Complex::new(part(), part())).collect()
}

/// A real or complex value in double precision.
pub fn widen<T: Float>(value: impl Into<Complex<T>>) -> Complex64 {
    let Complex { re, im } = value.into();
    Complex::new(re.to_f64().unwrap_or(f64::NAN), im.to_f64().unwrap_or(f64::NAN))
}

/// Real or complex values in double precision.
pub fn widen_all<T: Float, S: Copy + Into<Complex<T>>>(values: &[S]) -> Vec<Complex64> {
    values.iter().map(|&value| widen(value)).collect()
}

/// e^(2πik/n). The quadrant is taken in integers, so the error does not grow with k.
pub fn root(k: usize, n: usize) -> Complex64 {
    let quarters = 4 * (k % n);
    Complex64::cis(FRAC_PI_2 * (quarters % n) as f64 / n as f64) * Complex::i().powu((quarters / n) as u32)
}

/// A sum with Kahan's compensation.
fn sum(terms: impl Iterator<Item = Complex64>) -> Complex64 {
    let step = |(total, lost): (Complex64, Complex64), term| {
        let next = total + (term - lost);
        (next, (next - total) - (term - lost))
    };
    terms.fold(Default::default(), step).0
}

/// The unscaled forward DFT of a row-major array along `axes`, by its definition.
pub fn dft(values: &[Complex64], shape: &[usize], axes: &[usize]) -> Vec<Complex64> {
    axes.iter().fold(values.to_vec(), |values, &axis| {
        let (n, stride) = (shape[axis], shape[axis + 1..].iter().product::<usize>());
        let roots: Vec<_> = (0..n).map(|k| root(k, n).conj()).collect();
        let output = |i: usize| {
            let k = i / stride % n;
            let powers = std::iter::successors(Some(0), |&power| Some(power + k - if power + k >= n { n } else { 0 }));
            sum(powers.take(n).enumerate().map(|(j, power)| values[i - k * stride + j * stride] * roots[power]))
        };
        (0..values.len()).map(output).collect()
    })
}

/// The full convolution, by its definition.
pub fn convolution(a: &[Complex64], b: &[Complex64]) -> Vec<Complex64> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    (0..len).map(|k| convolution_at(k, a, b)).collect()
}

/// Output `k` of the full convolution.
pub fn convolution_at(k: usize, a: &[Complex64], b: &[Complex64]) -> Complex64 {
    sum(((k + 1).saturating_sub(b.len())..a.len().min(k + 1)).map(|j| a[j] * b[k - j]))
}

/// e^(πim/2n) for m below 4n, as the product of two entries of short tables.
struct Circle {
    bits: u32,
    coarse: Vec<Complex64>,
    fine: Vec<Complex64>,
}

impl Circle {
    fn new(n: usize) -> Self {
        let bits = (4 * n).ilog2() / 2;
        let coarse = (0..=(4 * n) >> bits).map(|m| root(m << bits, 4 * n)).collect();
        Self {
            bits,
            coarse,
            fine: (0..1 << bits).map(|m| Complex64::cis(PI * f64::from(m) / (2 * n) as f64)).collect(),
        }
    }

    fn at(&self, m: usize) -> Complex64 {
        self.coarse[m >> self.bits] * self.fine[m % (1 << self.bits)]
    }
}

/// A weighted sum of all outputs of a forward transform, which the inputs give in linear time.
///
/// With z = e^(2πi(m + ½)/n), the geometric series gives Σ X(k) z^k = Σ x(j) (1 + i cot(π(m + ½ - j)/n)). Several axes
/// have the product of such weights. Every output has a weight of size 1, so none can be wrong unnoticed.
pub struct Fingerprint {
    /// The length, m and the roots of each axis.
    axes: Vec<(usize, usize, Circle)>,
    expected: Complex64,
    /// The root of the sum of the outputs' squares.
    norm: f64,
}

impl Fingerprint {
    /// The fingerprint of the transform along all axes of the array whose entry `i` is `input(i)`.
    pub fn new(rng: &mut Rng, shape: &[usize], input: impl Fn(usize) -> Complex64) -> Self {
        let axes: Vec<_> = shape.iter().map(|&n| (n, rng.within(0..=n - 1), Circle::new(n))).collect();
        let expected = contract(&axes, 0, &input, &|(n, m, circle), j| {
            // The odd number of half steps from j to m + ½, taken the short way round.
            let half_steps = 2 * if j <= *m { m - j } else { m + n - j } + 1;
            let angle = if half_steps <= *n { circle.at(half_steps) } else { circle.at(2 * n - half_steps).conj() };
            Complex::new(1.0, angle.re / angle.im)
        });
        let len: usize = shape.iter().product();
        Self { axes, expected, norm: (len as f64 * (0..len).map(|i| input(i).norm_sqr()).sum::<f64>()).sqrt() }
    }

    /// Judges the transform in precision `T` whose entry `i` is `output(i)`.
    ///
    /// # Errors
    /// If it differs from the true one by more than rounding explains.
    pub fn check<T: Float>(&self, output: impl Fn(usize) -> Complex64) -> Result<(), String> {
        let actual = contract(&self.axes, 0, &output, &|(n, m, circle), k| circle.at(2 * ((2 * m + 1) * k % (2 * n))));
        let (error, bound) = ((actual - self.expected).norm(), 64.0 * widen(T::epsilon()).re * self.norm);
        if error <= bound { Ok(()) } else { Err(format!("a sum of the outputs is off by {error:e}, above {bound:e}")) }
    }
}

/// The sum of the entries of slice `index` of an array, each times its weights along `axes`.
fn contract<A>(
    axes: &[(usize, usize, A)],
    index: usize,
    entry: &impl Fn(usize) -> Complex64,
    weight: &impl Fn(&(usize, usize, A), usize) -> Complex64,
) -> Complex64 {
    match axes {
        [] => entry(index),
        [axis] => sum((0..axis.0).map(|j| entry(index * axis.0 + j) * weight(axis, j))),
        [axis, rest @ ..] => {
            sum((0..axis.0).map(|j| contract(rest, index * axis.0 + j, entry, weight) * weight(axis, j)))
        }
    }
}

/// Entry `i` of the whole spectrum of a real array, from the half with n/2 + 1 entries on the last axis.
pub fn whole_spectrum<T: Float>(half: &[Complex<T>], shape: &[usize], i: usize) -> Complex64 {
    let (&n, outer) = shape.split_last().expect("a real transform has an axis");
    let (mut row, k, bins) = (i / n, i % n, n / 2 + 1);
    if k < bins {
        return widen::<T>(half[row * bins + k]);
    }
    let (mut mirrored, mut stride) = (0, 1);
    for &len in outer.iter().rev() {
        (mirrored, stride, row) = (mirrored + (len - row % len) % len * stride, stride * len, row / len);
    }
    widen::<T>(half[mirrored * bins + n - k]).conj()
}
