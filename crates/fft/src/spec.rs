//! What a plan is to do.

use sunder_core::{Error, ErrorKind, Result};

/// The most values of an array: more than any memory holds, and few enough for sums and products of sizes.
const MOST_VALUES: usize = if usize::BITS >= 64 { 1 << 48 } else { usize::MAX >> 7 };

/// Which way a transform goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// X(k) = Σ x(j) e^(-2πijk/n).
    Forward,
    /// x(j) = Σ X(k) e^(2πijk/n), by default over n.
    Inverse,
}

/// Where the factor 1/n of a round trip goes, n being the product of the transformed axes: NumPy's `norm`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// The inverse divides by n.
    #[default]
    Backward,
    /// Both directions divide by √n.
    Ortho,
    /// The forward transform divides by n.
    Forward,
    /// Neither divides, as in FFTW and RustFFT.
    None,
}

impl Scaling {
    /// The factors of the two directions.
    pub(crate) fn factors(self, points: usize) -> [f64; 2] {
        let reciprocal = 1.0 / points as f64;
        match self {
            Scaling::Backward => [1.0, reciprocal],
            Scaling::Ortho => [reciprocal.sqrt(); 2],
            Scaling::Forward => [reciprocal, 1.0],
            Scaling::None => [1.0; 2],
        }
    }
}

/// The shape of a row-major array, the axes to transform, and the scaling. A length or a shape converts into one.
///
/// ```
/// use sunder_fft::{Plan, Scaling, Spec};
///
/// // The rows of ten 48 x 64 images.
/// let plan = Plan::<f32>::new(Spec::new(&[48, 64]).with_axes(&[1]).with_batch(10).with_scaling(Scaling::Ortho));
/// assert_eq!(plan.len(), 10 * 48 * 64);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spec {
    shape: Vec<usize>,
    axes: Vec<usize>,
    batch: usize,
    scaling: Scaling,
}

#[derive(Clone, Copy)]
pub struct Axis {
    pub len: usize,
    pub transformed: bool,
}

impl Spec {
    /// One array of this shape, transformed along all its axes.
    pub fn new(shape: &[usize]) -> Self {
        Self { shape: shape.to_vec(), axes: (0..shape.len()).collect(), batch: 1, scaling: Scaling::default() }
    }

    /// Transforms only these axes, counted from 0. A real transform halves the last one in the list.
    #[must_use]
    pub fn with_axes(self, axes: &[usize]) -> Self {
        Self { axes: axes.to_vec(), ..self }
    }

    /// Transforms `batch` such arrays, which lie one after another.
    #[must_use]
    pub fn with_batch(self, batch: usize) -> Self {
        Self { batch, ..self }
    }

    /// Sets the scaling.
    #[must_use]
    pub fn with_scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    pub(crate) fn scaling(&self) -> Scaling {
        self.scaling
    }

    /// The batch, followed by the array's axes.
    pub(crate) fn checked_axes(&self) -> Result<Vec<Axis>> {
        let Self { shape, batch, .. } = self;
        let mut all: Vec<_> = [batch].into_iter().chain(shape).map(|&len| Axis { len, transformed: false }).collect();
        let volume = all.iter().try_fold(1usize, |volume, axis| volume.checked_mul(axis.len.max(1)));
        if volume.is_none_or(|volume| volume > MOST_VALUES) {
            let message =
                format!("a batch of {batch} of shape {shape:?} is too large: expected at most {MOST_VALUES} values");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        for &axis in &self.axes {
            let fault = match all[1..].get_mut(axis) {
                None => format!("axis {axis} is not in shape {shape:?}: expected an axis below {}", shape.len()),
                Some(Axis { transformed: true, .. }) => format!("axis {axis} is repeated: expected each at most once"),
                Some(Axis { transformed, .. }) => {
                    *transformed = true;
                    continue;
                }
            };
            return Err(Error::new(ErrorKind::Shape, fault));
        }
        Ok(all)
    }

    /// The place in [`Spec::checked_axes`] of the axis that a real transform halves.
    pub(crate) fn halved_axis(&self) -> Result<usize> {
        let none = || Error::new(ErrorKind::Shape, "a real transform has no axis to halve: expected at least one");
        self.axes.last().map(|axis| axis + 1).ok_or_else(none)
    }
}

impl From<usize> for Spec {
    fn from(len: usize) -> Self {
        Self::new(&[len])
    }
}

impl From<&[usize]> for Spec {
    fn from(shape: &[usize]) -> Self {
        Self::new(shape)
    }
}

impl<const RANK: usize> From<[usize; RANK]> for Spec {
    fn from(shape: [usize; RANK]) -> Self {
        Self::new(&shape)
    }
}
