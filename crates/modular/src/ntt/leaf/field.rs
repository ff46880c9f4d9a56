//! The contract between the leaves and an instruction set: vectors of integers modulo a prime p.

use std::ops::{Add, Sub};

use super::unpack::Places;
use crate::ntt::prime::Prime;

/// A token that has a [`Field`] for each prime.
pub(super) trait Backend: Copy {
    type Field<const TIGHT: bool>: Field;

    fn field<const TIGHT: bool>(self, prime: &Prime) -> Self::Field<TIGHT>;
}

/// A multiplier, with what a product by it needs to estimate its quotient.
#[derive(Clone, Copy)]
pub(super) struct Factor<V> {
    pub value: V,
    pub quotient: V,
}

/// Arithmetic on vectors of signed integers below 2^51. Sums and differences are exact and not reduced.
pub(super) trait Field: Copy {
    type Vector: Copy + Add<Output = Self::Vector> + Sub<Output = Self::Vector>;
    /// 1, 2, 4 or 8.
    const LANES: usize;
    /// Whether the prime is tight, so that each butterfly has to reduce.
    const TIGHT: bool;

    fn splat(self, integer: f64) -> Self::Vector;

    /// # Safety
    /// `from` must be readable for `LANES` values.
    unsafe fn load(self, from: *const f64) -> Self::Vector;

    /// # Safety
    /// `to` must be writable for `LANES` values.
    unsafe fn store(self, to: *mut f64, x: Self::Vector);

    /// The eight columns of the first `LANES` rows of eight.
    fn read_columns(self, rows: &[f64]) -> [Self::Vector; 8];

    /// The inverse of [`Field::read_columns`].
    fn write_columns(self, rows: &mut [f64], columns: [Self::Vector; 8]);

    /// One digit of each of the coefficients `first..first + LANES` of a group.
    ///
    /// # Safety
    /// `group` must be readable for `REACH` bytes.
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> Self::Vector;

    /// Prepares a multiplier of at most 0.51 p.
    fn factor(self, w: Self::Vector) -> Factor<Self::Vector>;

    /// The products, each at most a little over p / 2. Several go at once so that their steps overlap.
    fn mul_each<const N: usize>(self, x: [Self::Vector; N], w: [Factor<Self::Vector>; N]) -> [Self::Vector; N];

    /// A residue of at most a little over p / 2.
    fn reduce(self, x: Self::Vector) -> Self::Vector;

    /// Prepares an integer multiplier for [`Field::mul_add_split`] at `bits` bits.
    fn splitter(self, multiplier: f64, bits: u32) -> Factor<Self::Vector>;

    /// Adds the integer product, not reduced, to the digits `low` and `high` of a number in the splitter's radix.
    fn mul_add_split(self, x: Self::Vector, by: Factor<Self::Vector>, low: &mut Self::Vector, high: &mut Self::Vector);

    /// The sums x + w y and the differences x - w y.
    #[inline(always)]
    fn butterflies<const N: usize>(
        self,
        x: [Self::Vector; N],
        y: [Self::Vector; N],
        w: [Factor<Self::Vector>; N],
    ) -> ([Self::Vector; N], [Self::Vector; N]) {
        plain_butterflies(self, x, y, w)
    }

    /// [`Field::constant`], given `w` times the reciprocal of p.
    #[inline(always)]
    fn known_constant(self, w: f64, _quotient: f64) -> Factor<Self::Vector> {
        self.constant(w)
    }

    #[inline(always)]
    fn mul(self, x: Self::Vector, w: Factor<Self::Vector>) -> Self::Vector {
        self.mul_each([x], [w])[0]
    }

    #[inline(always)]
    fn constant(self, w: f64) -> Factor<Self::Vector> {
        self.factor(self.splat(w))
    }

    /// Vector number `index` of `values`.
    #[inline(always)]
    fn read(self, values: &[f64], index: usize) -> Self::Vector {
        // SAFETY: the slicing checks the length.
        unsafe { self.load(values[index * Self::LANES..][..Self::LANES].as_ptr()) }
    }

    /// Overwrites vector number `index` of `values`.
    #[inline(always)]
    fn write(self, values: &mut [f64], index: usize, x: Self::Vector) {
        // SAFETY: the slicing checks the length.
        unsafe { self.store(values[index * Self::LANES..][..Self::LANES].as_mut_ptr(), x) }
    }

    /// The first `N` vectors of `values`.
    #[inline(always)]
    fn read_many<const N: usize>(self, values: &[f64]) -> [Self::Vector; N] {
        let (values, mut vectors) = (&values[..N * Self::LANES], [self.splat(0.0); N]);
        for (i, x) in vectors.iter_mut().enumerate() {
            *x = self.read(values, i);
        }
        vectors
    }

    /// Overwrites the first `N` vectors of `values`.
    #[inline(always)]
    fn write_many<const N: usize>(self, values: &mut [f64], vectors: [Self::Vector; N]) {
        let values = &mut values[..N * Self::LANES];
        for (i, x) in vectors.into_iter().enumerate() {
            self.write(values, i, x);
        }
    }
}

#[inline(always)]
pub(super) fn plain_butterflies<F: Field, const N: usize>(
    field: F,
    mut x: [F::Vector; N],
    y: [F::Vector; N],
    w: [Factor<F::Vector>; N],
) -> ([F::Vector; N], [F::Vector; N]) {
    let mut y = field.mul_each(y, w);
    for i in 0..N {
        let first = if F::TIGHT { field.reduce(x[i]) } else { x[i] };
        (x[i], y[i]) = (first + y[i], first - y[i]);
    }
    (x, y)
}
