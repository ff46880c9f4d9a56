//! Plans of complex transforms.

use std::{fmt, sync::Arc};

use num_complex::Complex;
use sunder_core::{Context, OrPanic, Result};

use crate::{
    Direction, Float, Spec,
    algorithm::{Job, Node, addresses},
    launch::check_len,
    leaf::Kernel,
    planner::{Planned, Summary},
};

/// A complex transform of one shape, in both directions. It is immutable, and prints as its recipe.
///
/// A transform of n values takes O(n log n) time, whatever the factors of n.
///
/// ```
/// use sunder_fft::{Complex, Plan};
///
/// let plan = Plan::<f64>::new(1000);
/// let mut data = vec![Complex::new(1.0, 0.0); 1000];
/// plan.forward(&mut data);
/// assert!((data[0].re - 1000.0).abs() < 1e-9 && data[1].norm() < 1e-9);
/// plan.inverse(&mut data);
/// assert!((data[7].re - 1.0).abs() < 1e-12);
/// ```
pub struct Plan<T> {
    root: Node<T>,
    /// The root's kernel, if it is one.
    kernel: Option<Arc<dyn Kernel<T>>>,
    summary: Summary<T>,
    /// Whether it needs neither scratch nor threads.
    light: bool,
    cx: Box<Context>,
}

impl<T: Float> Plan<T> {
    /// Plans a length, a shape or a [`Spec`] under the default context.
    ///
    /// # Panics
    /// Where [`Plan::new_with`] fails.
    #[track_caller]
    pub fn new(spec: impl Into<Spec>) -> Self {
        Self::new_with(spec, Context::global()).or_panic()
    }

    /// Plans for the instruction set and the cutoffs of `cx`, whose threads the plain forms use.
    ///
    /// # Errors
    /// If an axis is out of range or repeated, the size overflows, or the tables cannot be allocated.
    pub fn new_with(spec: impl Into<Spec>, cx: &Context) -> Result<Self> {
        let Planned(root, summary) = T::plan_complex(&spec.into(), cx)?;
        let light = !summary.forks && root.scratch_len(1, true) == 0 && root.scratch_len(1, false) == 0;
        Ok(Self { kernel: root.kernel(), root, summary, light, cx: Box::new(cx.clone()) })
    }

    /// How many values the data has, over the whole batch.
    pub fn len(&self) -> usize {
        self.summary.len
    }

    /// Whether the data has no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The scratch that suffices for every transform, on all threads of the plan's context.
    pub fn scratch_len(&self) -> usize {
        self.scratch_len_with(&self.cx)
    }

    /// The scratch that suffices for every transform, on all threads of `cx`.
    pub fn scratch_len_with(&self, cx: &Context) -> usize {
        let need = |threads| self.root.scratch_len(threads, true).max(self.root.scratch_len(threads, false));
        self.summary.scratch_len(cx, need)
    }

    /// The memory that the plan's tables take.
    pub fn table_bytes(&self) -> usize {
        self.summary.table_bytes
    }

    /// Transforms `data` in place.
    ///
    /// # Panics
    /// Where [`Plan::transform_with`] fails.
    #[track_caller]
    pub fn forward(&self, data: &mut [Complex<T>]) {
        self.transform_with(Direction::Forward, data, None, None, &self.cx).or_panic();
    }

    /// Transforms `data` back in place.
    ///
    /// # Panics
    /// Where [`Plan::transform_with`] fails.
    #[track_caller]
    pub fn inverse(&self, data: &mut [Complex<T>]) {
        self.transform_with(Direction::Inverse, data, None, None, &self.cx).or_panic();
    }

    /// Writes the transform of `input` to `output`.
    ///
    /// # Panics
    /// Where [`Plan::transform_with`] fails.
    #[track_caller]
    pub fn forward_into(&self, output: &mut [Complex<T>], input: &[Complex<T>]) {
        self.transform_with(Direction::Forward, output, Some(input), None, &self.cx).or_panic();
    }

    /// Writes the inverse transform of `input` to `output`.
    ///
    /// # Panics
    /// Where [`Plan::transform_with`] fails.
    #[track_caller]
    pub fn inverse_into(&self, output: &mut [Complex<T>], input: &[Complex<T>]) {
        self.transform_with(Direction::Inverse, output, Some(input), None, &self.cx).or_panic();
    }

    /// Transforms `input`, or without one `output` itself, into `output`, on the threads of `cx`.
    ///
    /// With `scratch`, of any contents, it allocates nothing, and uses as many of the threads as that has room for.
    /// Without, it borrows from the pool.
    ///
    /// # Errors
    /// If a slice has the wrong length, or scratch cannot be allocated. `output` is then untouched.
    #[inline]
    pub fn transform_with(
        &self,
        direction: Direction,
        output: &mut [Complex<T>],
        input: Option<&[Complex<T>]>,
        scratch: Option<&mut [Complex<T>]>,
        cx: &Context,
    ) -> Result<()> {
        if self.try_short(direction, output, input) {
            return Ok(());
        }
        self.run_root(self.summary.job(direction, cx), output, input, scratch)
    }

    /// Transforms by one call that cannot fail, if the plan is short and the lengths are right. Says whether it did.
    #[doc(hidden)]
    #[inline]
    pub fn try_short(&self, direction: Direction, output: &mut [Complex<T>], input: Option<&[Complex<T>]>) -> bool {
        let len = self.len();
        let Some(kernel) = &self.kernel else { return false };
        if output.len() != len || input.is_some_and(|input| input.len() != len) {
            return false;
        }
        let (to, from) = addresses(len, output, input);
        // SAFETY: both slices have `len` values.
        unsafe { kernel.run(to, from, len, direction, self.summary.scales[direction as usize]) };
        true
    }

    /// Out of line, so that the shortest transforms set up none of this.
    #[inline(never)]
    fn run_root(
        &self,
        job: Job<T>,
        output: &mut [Complex<T>],
        input: Option<&[Complex<T>]>,
        scratch: Option<&mut [Complex<T>]>,
    ) -> Result<()> {
        input.map_or(Ok(()), |input| check_len("input", input.len(), self.len()))?;
        check_len(if input.is_some() { "output" } else { "data" }, output.len(), self.len())?;
        if self.light {
            self.root.run(output, input, &mut [], &job);
            return Ok(());
        }
        let in_place = input.is_none();
        self.summary.launch(
            job,
            scratch,
            &move |threads| self.root.scratch_len(threads, in_place),
            &mut move |scratch, job| self.root.run(output, input, scratch, job),
        )
    }
}

impl<T> fmt::Display for Plan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary.recipe)
    }
}

impl<T> fmt::Debug for Plan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({self})")
    }
}
