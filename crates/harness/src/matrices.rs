//! Generators, oracles and checks for matrices.

use std::fmt::Debug;

use bytemuck::Pod;
use num_complex::{Complex, Complex64};
use num_traits::Zero;

use crate::{Rng, tolerance::relative_error};

/// A real or complex float, which the oracles see as a complex `f64`.
pub trait Number: Pod + Debug + PartialEq + Send + Sync {
    /// The type of a part.
    type Real: num_traits::Float;
    /// `f32`, `f64`, `c32` or `c64`.
    const NAME: &str;
    /// Whether it has an imaginary part.
    const IS_COMPLEX: bool;

    /// The same value.
    fn widen(self) -> Complex64;

    /// The nearest value. A real type drops the imaginary part.
    fn narrow(value: Complex64) -> Self;

    /// A value with each part in [-1, 1).
    fn random(rng: &mut Rng) -> Self {
        Self::narrow(Complex::new(rng.signed_unit(), if Self::IS_COMPLEX { rng.signed_unit() } else { 0.0 }))
    }

    /// A value with parts from -3 to 3, whose sums and products are exact in any order.
    fn small_integer(rng: &mut Rng) -> Self {
        Self::narrow(Complex::new(rng.below(7) as f64 - 3.0, rng.below(7) as f64 - 3.0))
    }
}

macro_rules! numbers {
    ($($real:ty: $real_name:literal, $complex_name:literal;)*) => {$(
        impl Number for $real {
            type Real = $real;
            const NAME: &str = $real_name;
            const IS_COMPLEX: bool = false;

            fn widen(self) -> Complex64 {
                Complex::new(self.into(), 0.0)
            }

            fn narrow(value: Complex64) -> Self {
                value.re as $real
            }
        }

        impl Number for Complex<$real> {
            type Real = $real;
            const NAME: &str = $complex_name;
            const IS_COMPLEX: bool = true;

            fn widen(self) -> Complex64 {
                Complex::new(self.re.into(), self.im.into())
            }

            fn narrow(value: Complex64) -> Self {
                Complex::new(value.re as $real, value.im as $real)
            }
        }
    )*};
}

numbers! {
    f32: "f32", "c32";
    f64: "f64", "c64";
}

/// A way to lay a matrix out in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Row after row.
    Rows,
    /// Column after column.
    Columns,
    /// Rows with gaps between them, from the last to the first.
    RowsUpwards,
    /// Columns with gaps between them.
    PaddedColumns,
    /// No two entries adjacent, and the columns from right to left.
    Scattered,
}

/// Where a matrix lies in its buffer, whose first and last entries belong to it.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The numbers of rows and of columns.
    pub shape: (usize, usize),
    /// The distances to the next row and to the next column.
    pub strides: (isize, isize),
    /// The index of entry (0, 0).
    pub offset: usize,
    /// The length of the buffer.
    pub len: usize,
}

impl Layout {
    /// Every layout.
    pub const ALL: [Layout; 5] = [Self::Rows, Self::Columns, Self::RowsUpwards, Self::PaddedColumns, Self::Scattered];

    /// The placement of a matrix with these sides.
    pub fn place(self, rows: usize, cols: usize) -> Placement {
        let (height, width) = (rows as isize, cols as isize);
        let strides = match self {
            Self::Rows => (width, 1),
            Self::Columns => (1, height),
            Self::RowsUpwards => (-width - 3, 1),
            Self::PaddedColumns => (1, height + 1),
            Self::Scattered => (2 * width + 1, -2),
        };
        let reach = if rows * cols == 0 { [0; 2] } else { [(height - 1) * strides.0, (width - 1) * strides.1] };
        let offset = reach.iter().map(|reach| reach.min(&0).unsigned_abs()).sum();
        let len = usize::from(rows * cols > 0) + reach.iter().map(|reach| reach.unsigned_abs()).sum::<usize>();
        Placement { shape: (rows, cols), strides, offset, len }
    }
}

impl Placement {
    /// The index of an entry in the buffer.
    #[inline]
    pub fn index(&self, row: usize, col: usize) -> usize {
        self.offset.wrapping_add_signed(row as isize * self.strides.0 + col as isize * self.strides.1)
    }

    /// A buffer with `entries`, given row after row, in their places and `gap` everywhere else.
    pub fn store<T: Clone>(&self, entries: &[T], gap: T) -> Vec<T> {
        let mut buffer = vec![gap; self.len];
        for (index, entry) in entries.iter().enumerate() {
            buffer[self.index(index / self.shape.1, index % self.shape.1)] = entry.clone();
        }
        buffer
    }

    /// Folds each row with `x`, walking the buffer in the order that it lies in.
    fn apply<T: Copy, S: Copy + Zero>(&self, buffer: &[T], x: &[S], step: impl Fn(S, T, S) -> S) -> Vec<S> {
        let mut y = vec![S::zero(); self.shape.0];
        if self.strides.0 == 1 {
            for (col, &x) in x.iter().enumerate() {
                y.iter_mut().zip(&buffer[self.index(0, col)..]).for_each(|(y, &entry)| *y = step(*y, entry, x));
            }
        } else {
            for (row, y) in y.iter_mut().enumerate() {
                *y = x.iter().enumerate().fold(*y, |sum, (col, &x)| step(sum, buffer[self.index(row, col)], x));
            }
        }
        y
    }
}

/// The product of row-major matrices by the definition. `step(sum, a, b)` adds one term.
pub fn product<T, S: Clone>(
    (a, b): (&[T], &[T]),
    (m, n, k): (usize, usize, usize),
    zero: S,
    step: impl Fn(S, &T, &T) -> S,
) -> Vec<S> {
    let entry = |at: usize| (0..k).fold(zero.clone(), |sum, p| step(sum, &a[at / n * k + p], &b[p * n + at % n]));
    (0..m * n).map(entry).collect()
}

/// A buffer, and where a matrix lies in it.
pub type Stored<'a, T> = (&'a [T], &'a Placement);

/// `c x` and `a (b x)` for a vector `x` from `draw`: Freivalds's check, in quadratic time.
fn both_ways<T: Copy, S: Copy + Zero>(
    [c, a, b]: [Stored<'_, T>; 3],
    mut draw: impl FnMut(&mut Rng) -> S,
    step: impl Fn(S, T, S) -> S,
) -> [Vec<S>; 2] {
    let mut rng = Rng::new(0xf4e1);
    let x = Vec::from_iter((0..c.1.shape.1).map(|_| draw(&mut rng)));
    [c.1.apply(c.0, &x, &step), a.1.apply(a.0, &b.1.apply(b.0, &x, &step), &step)]
}

/// An estimate, from a random vector, of the relative L2 error of `c` as the product `a b`; infinite for a NaN.
pub fn product_error<T: Number>(c: Stored<'_, T>, a: Stored<'_, T>, b: Stored<'_, T>) -> f64 {
    let step = |sum, entry: T, x: Complex64| sum + if T::IS_COMPLEX { entry.widen() * x } else { x * entry.widen().re };
    let [actual, expected] = both_ways([c, a, b], Complex64::random, step);
    relative_error::<f64, f64>(bytemuck::cast_slice(&actual), bytemuck::cast_slice(&expected))
}

/// Whether `c` is the product `a b` modulo `modulus`, which may be up to 2^64, as far as a random vector tells.
pub fn is_product_modulo(c: Stored<'_, u64>, a: Stored<'_, u64>, b: Stored<'_, u64>, modulus: u128) -> bool {
    let step = |sum: u128, entry: u64, x: u128| (sum + u128::from(entry) * x) % modulus;
    let [actual, expected] = both_ways([c, a, b], |rng| u128::from(rng.word() | 1) % modulus, step);
    actual == expected && c.0.iter().all(|&entry| u128::from(entry) < modulus)
}
