//! Convolution and correlation of real and complex signals.

mod blocks;
mod direct;
mod pieces;
mod sample;

use std::ops::Range;

pub use sample::Sample;
use sunder_core::{
    Context, OrPanic, Result, Scratch,
    cutoffs::fft::{CONVOLVE, OVERLAP_SAVE},
    memory,
};

use crate::launch::check_len;

/// Which outputs to compute, as in NumPy. Inputs of n ≥ m values may come in either order; if one is empty, so is the
/// result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// All n + m - 1 outputs.
    #[default]
    Full,
    /// The middle n outputs.
    Same,
    /// The n - m + 1 outputs to which all of the shorter input contributes.
    Valid,
}

impl Mode {
    /// How many outputs inputs of these lengths have.
    pub fn output_len(self, a_len: usize, b_len: usize) -> usize {
        self.window(a_len, b_len, false).len()
    }

    /// The outputs, as positions in the full result. The middle of an odd surplus lies `late` or early.
    fn window(self, a_len: usize, b_len: usize, late: bool) -> Range<usize> {
        let (long, short) = (a_len.max(b_len), a_len.min(b_len));
        if short == 0 {
            return 0..0;
        }
        let middle = if late { short / 2 } else { (short - 1) / 2 };
        match self {
            Mode::Full => 0..long.saturating_add(short - 1),
            Mode::Same => middle..long.saturating_add(middle),
            Mode::Valid => short - 1..long,
        }
    }
}

/// A way to convolve inputs of n ≥ m values.
///
/// With transforms, the error of every output is relative to the norms of the inputs, and one NaN or infinity spoils
/// all outputs of its block. [`Method::Direct`] confines both to the products that an output really has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Sums of products, in Θ(nm).
    Direct,
    /// One transform of each input and one back, in Θ(n log n).
    Fft,
    /// Transforms of blocks a few times as long as the shorter input, in Θ(n log m).
    OverlapSave,
}

fn choose<S: Sample>(outputs: usize, taps: usize, cx: &Context) -> Method {
    if outputs.min(taps) * S::PARTS < cx.cutoff(&CONVOLVE) {
        Method::Direct
    } else if outputs / taps < cx.cutoff(&OVERLAP_SAVE) {
        Method::Fft
    } else {
        Method::OverlapSave
    }
}

/// The convolution c(k) = Σ a(j) b(k - j), by the [`Method`] that the cutoffs choose.
///
/// ```
/// use sunder_fft::{Mode, convolve};
///
/// assert_eq!(convolve(&[1.0, 2.0, 3.0], &[0.0, 1.0, 0.5], Mode::Full), [0.0, 1.0, 2.5, 4.0, 1.5]);
/// ```
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn convolve<S: Sample>(a: &[S], b: &[S], mode: Mode) -> Vec<S> {
    let mut output = memory::zeroed_vec(mode.output_len(a.len(), b.len())).or_panic();
    convolve_with(&mut output, a, b, mode, Context::global()).or_panic();
    output
}

/// [`convolve`] under a context, into `output`.
///
/// # Errors
/// If `output` does not have [`Mode::output_len`] values, or memory runs out.
pub fn convolve_with<S: Sample>(output: &mut [S], a: &[S], b: &[S], mode: Mode, cx: &Context) -> Result<()> {
    S::convolve(None, output, [a, b], mode.window(a.len(), b.len(), false), cx)
}

/// [`convolve_with`] by a named method.
///
/// # Errors
/// As for [`convolve_with`].
pub fn convolve_by<S: Sample>(by: Method, output: &mut [S], a: &[S], b: &[S], mode: Mode, cx: &Context) -> Result<()> {
    S::convolve(Some(by), output, [a, b], mode.window(a.len(), b.len(), false), cx)
}

/// The correlation c(k) = Σ a(j + k) conj(b(j)), by rising lag k, which in full starts at 1 - `b.len()`.
///
/// It costs what [`convolve`] does.
///
/// ```
/// use sunder_fft::{Mode, correlate};
///
/// assert_eq!(correlate(&[1.0, 2.0, 4.0], &[-1.0, 1.0], Mode::Valid), [1.0, 2.0]);
/// ```
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn correlate<S: Sample>(a: &[S], b: &[S], mode: Mode) -> Vec<S> {
    let mut output = memory::zeroed_vec(mode.output_len(a.len(), b.len())).or_panic();
    correlate_with(&mut output, a, b, mode, Context::global()).or_panic();
    output
}

/// [`correlate`] under a context, into `output`.
///
/// # Errors
/// If `output` does not have [`Mode::output_len`] values, or memory runs out.
pub fn correlate_with<S: Sample>(output: &mut [S], a: &[S], b: &[S], mode: Mode, cx: &Context) -> Result<()> {
    correlation(None, output, a, b, mode, cx)
}

/// [`correlate_with`] by a named method.
///
/// # Errors
/// As for [`correlate_with`].
pub fn correlate_by<S: Sample>(by: Method, output: &mut [S], a: &[S], b: &[S], mode: Mode, cx: &Context) -> Result<()> {
    correlation(Some(by), output, a, b, mode, cx)
}

fn correlation<S: Sample>(by: Option<Method>, out: &mut [S], a: &[S], b: &[S], mode: Mode, cx: &Context) -> Result<()> {
    let mut mirrored = Scratch::<S>::try_new(b.len())?;
    mirrored.iter_mut().zip(b.iter().rev()).for_each(|(to, from)| *to = S::conjugate_of(from));
    // NumPy swaps a longer second input and reverses the result, which moves the middle.
    S::convolve(by, out, [a, &mirrored], mode.window(a.len(), b.len(), b.len() > a.len()), cx)
}

/// Writes the `window` of the full convolution.
fn run<S: Sample>(
    by: Option<Method>,
    output: &mut [S],
    [a, b]: [&[S]; 2],
    window: Range<usize>,
    cx: &Context,
) -> Result<()> {
    check_len("output", output.len(), window.len())?;
    if output.is_empty() {
        return Ok(());
    }
    let (signal, taps) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    match by.unwrap_or_else(|| choose::<S>(output.len(), taps.len(), cx)) {
        Method::Direct => direct::convolve(output, signal, taps, window.start, cx),
        Method::Fft => blocks::in_one(output, signal, taps, window.start, cx),
        Method::OverlapSave => blocks::overlap_save(output, signal, taps, window.start, cx),
    }
}
