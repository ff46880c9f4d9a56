//! Plans of transforms between real values and half of their spectrum.

use std::fmt;

use bytemuck::cast_slice_mut;
use num_complex::Complex;
use sunder_core::{Context, OrPanic, Result, Scratch};

use crate::{
    Direction, Float, Spec,
    algorithm::{Job, RealNode, short::ShortReal},
    launch::check_len,
    planner::{Planned, Summary},
};

/// A real transform of one shape, in both directions. It is immutable, and prints as its recipe.
///
/// The spectrum has the signal's shape, but for n/2 + 1 entries on the last transformed axis: the rest are their
/// conjugates. The inverse ignores the imaginary parts that no real signal could have, as NumPy's does.
///
/// ```
/// use sunder_fft::{Complex, RealPlan};
///
/// let plan = RealPlan::<f64>::new([2, 4]);
/// let mut spectrum = vec![Complex::ZERO; plan.spectrum_len()];
/// plan.forward(&mut spectrum, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
/// assert_eq!((spectrum.len(), spectrum[0].re, spectrum[3].re), (2 * 3, 36.0, -16.0));
/// ```
pub struct RealPlan<T> {
    root: RealNode<T>,
    /// The root, if it is a kernel.
    short: Option<ShortReal<T>>,
    summary: Summary<T>,
    /// By direction, whether it needs neither scratch nor threads.
    light: [bool; 2],
    cx: Box<Context>,
}

const DIRECTIONS: [Direction; 2] = [Direction::Forward, Direction::Inverse];

impl<T: Float> RealPlan<T> {
    /// Plans the length, the shape or the [`Spec`] of a signal under the default context.
    ///
    /// # Panics
    /// Where [`RealPlan::new_with`] fails.
    #[track_caller]
    pub fn new(spec: impl Into<Spec>) -> Self {
        Self::new_with(spec, Context::global()).or_panic()
    }

    /// Plans for the instruction set and the cutoffs of `cx`, whose threads the plain forms use.
    ///
    /// # Errors
    /// If there is no axis, one is out of range or repeated, the size overflows, or the tables cannot be allocated.
    pub fn new_with(spec: impl Into<Spec>, cx: &Context) -> Result<Self> {
        let Planned(root, summary) = T::plan_real(&spec.into(), cx)?;
        let light = DIRECTIONS.map(|direction| !summary.forks && root.scratch_len(1, direction) == 0);
        Ok(Self { short: root.short(), root, summary, light, cx: Box::new(cx.clone()) })
    }

    /// How many real values the signal has, over the whole batch.
    pub fn signal_len(&self) -> usize {
        self.summary.len
    }

    /// How many complex values the spectrum has, over the whole batch.
    pub fn spectrum_len(&self) -> usize {
        self.summary.bins
    }

    /// The scratch that suffices for both directions, on all threads of the plan's context.
    pub fn scratch_len(&self) -> usize {
        self.scratch_len_with(&self.cx)
    }

    /// The scratch that suffices for both directions, on all threads of `cx`.
    pub fn scratch_len_with(&self, cx: &Context) -> usize {
        let need =
            |threads| DIRECTIONS.iter().fold(0, |most, &direction| self.root.scratch_len(threads, direction).max(most));
        self.summary.scratch_len(cx, need)
    }

    /// The memory that the plan's tables take.
    pub fn table_bytes(&self) -> usize {
        self.summary.table_bytes
    }

    /// Writes the transform of `signal` to `spectrum`.
    ///
    /// # Panics
    /// Where [`RealPlan::forward_with`] fails.
    #[track_caller]
    pub fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T]) {
        self.forward_with(spectrum, signal, None, &self.cx).or_panic();
    }

    /// Writes the inverse transform of `spectrum` to `signal`.
    ///
    /// # Panics
    /// Where [`RealPlan::inverse_with`] fails.
    #[track_caller]
    pub fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>]) {
        self.inverse_with(signal, spectrum, None, &self.cx).or_panic();
    }

    /// [`RealPlan::forward`] with the scratch and threads of [`Plan::transform_with`](crate::Plan::transform_with).
    ///
    /// # Errors
    /// If a slice has the wrong length, or scratch cannot be allocated. `spectrum` is then untouched.
    #[inline]
    pub fn forward_with(
        &self,
        spectrum: &mut [Complex<T>],
        signal: &[T],
        scratch: Option<&mut [Complex<T>]>,
        cx: &Context,
    ) -> Result<()> {
        if let Some(short) = self.short_for(signal, spectrum) {
            short.forward(spectrum, signal, self.summary.scales[Direction::Forward as usize]);
            return Ok(());
        }
        self.launch(Direction::Forward, [signal.len(), spectrum.len()], scratch, cx, move |scratch, job| {
            self.root.forward(spectrum, signal, scratch, job)
        })
    }

    /// [`RealPlan::inverse`] with the scratch and threads of [`Plan::transform_with`](crate::Plan::transform_with).
    ///
    /// # Errors
    /// If a slice has the wrong length, or scratch cannot be allocated. `signal` is then untouched.
    #[inline]
    pub fn inverse_with(
        &self,
        signal: &mut [T],
        spectrum: &[Complex<T>],
        scratch: Option<&mut [Complex<T>]>,
        cx: &Context,
    ) -> Result<()> {
        if let Some(short) = self.short_for(signal, spectrum) {
            short.inverse(signal, spectrum, self.summary.scales[Direction::Inverse as usize]);
            return Ok(());
        }
        self.launch(Direction::Inverse, [signal.len(), spectrum.len()], scratch, cx, move |scratch, job| {
            self.root.inverse(signal, spectrum, scratch, job)
        })
    }

    /// Transforms within a buffer of the spectrum's length, whose first real numbers are the signal, without padding.
    ///
    /// The input is copied to scratch from the pool.
    ///
    /// # Errors
    /// If `buffer` has the wrong length, or scratch cannot be allocated. It is then untouched.
    pub fn in_place_with(&self, direction: Direction, buffer: &mut [Complex<T>], cx: &Context) -> Result<()> {
        check_len("buffer", buffer.len(), self.spectrum_len())?;
        let mut copy = Scratch::try_new(buffer.len())?;
        let (reals, len) = (cast_slice_mut::<_, T>(buffer), self.signal_len());
        if direction == Direction::Forward {
            let signal = &mut cast_slice_mut(&mut copy)[..len];
            signal.copy_from_slice(&reals[..len]);
            self.forward_with(buffer, signal, None, cx)
        } else {
            cast_slice_mut(&mut copy).copy_from_slice(reals);
            self.inverse_with(&mut reals[..len], &copy, None, cx)
        }
    }

    /// The root, if it is a kernel and the lengths are right.
    #[inline]
    fn short_for(&self, signal: &[T], spectrum: &[Complex<T>]) -> Option<&ShortReal<T>> {
        self.short.as_ref().filter(|short| signal.len() == short.len && spectrum.len() == short.bins)
    }

    /// Out of line, so that the shortest transforms set up none of this.
    #[inline(never)]
    fn launch(
        &self,
        direction: Direction,
        [signal_len, spectrum_len]: [usize; 2],
        scratch: Option<&mut [Complex<T>]>,
        cx: &Context,
        mut run: impl FnMut(&mut [Complex<T>], &Job<T>) + Send,
    ) -> Result<()> {
        check_len("signal", signal_len, self.signal_len())?;
        check_len("spectrum", spectrum_len, self.spectrum_len())?;
        let job = self.summary.job(direction, cx);
        if self.light[direction as usize] {
            run(&mut [], &job);
            return Ok(());
        }
        self.summary.launch(job, scratch, &move |threads| self.root.scratch_len(threads, direction), &mut run)
    }
}

impl<T> fmt::Display for RealPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary.recipe)
    }
}

impl<T> fmt::Debug for RealPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RealPlan({self})")
    }
}
