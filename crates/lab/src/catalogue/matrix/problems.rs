//! Matrix products as problems, checked against a random vector.

use std::num::Wrapping;

use sunder_core::{Context, OrPanic};
use sunder_harness::{
    Rng,
    matrices::{self, Layout, Number, Placement},
    tolerance::rounding_bound,
};
use sunder_matrix::{Algorithm, MatrixView, MatrixViewMut, Modulus, Options, Scalar};

use crate::{Cost, Problem};

/// A dense matrix.
pub struct Operand<T> {
    entries: Vec<T>,
    place: Placement,
}

impl<T> Operand<T> {
    fn new(layout: Layout, rows: usize, cols: usize, entry: impl FnMut() -> T) -> Self {
        Self { entries: std::iter::repeat_with(entry).take(rows * cols).collect(), place: layout.place(rows, cols) }
    }

    /// From a pointer, as the peers take their operands.
    #[inline(always)]
    fn view(&self) -> MatrixView<'_, T> {
        // SAFETY: the placement is dense, `new` made an entry for each of its places, and neither can change.
        unsafe { MatrixView::from_raw_parts(self.entries.as_ptr(), self.place.shape, self.place.strides) }
    }

    #[inline(always)]
    fn view_mut(&mut self) -> MatrixViewMut<'_, T> {
        // SAFETY: as in `view`, and `self` is borrowed exclusively.
        let view =
            unsafe { MatrixViewMut::from_raw_parts(self.entries.as_mut_ptr(), self.place.shape, self.place.strides) };
        view.or_panic()
    }

    /// The address of the entries, for a peer.
    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.entries.as_mut_ptr()
    }

    /// The shape and the strides.
    pub fn place(&self) -> Placement {
        self.place
    }

    fn stored(&self) -> matrices::Stored<'_, T> {
        (&self.entries, &self.place)
    }
}

/// `c = a b` for floats. As in BLAS, `c` is column-major, and so is a factor unless it is transposed.
pub struct Gemm<T> {
    /// The left factor.
    pub a: Operand<T>,
    /// The right factor.
    pub b: Operand<T>,
    /// The product.
    pub c: Operand<T>,
    options: Options,
    algorithm: Option<Algorithm>,
}

impl<T: Number + Scalar> Gemm<T> {
    /// Random factors of `m` x `k` and `k` x `n`.
    pub fn new((m, n, k): (usize, usize, usize), transposed: [bool; 2]) -> Self {
        let (mut rng, [a, b]) = (Rng::new(4), transposed.map(|yes| if yes { Layout::Rows } else { Layout::Columns }));
        Self {
            a: Operand::new(a, m, k, || T::random(&mut rng)),
            b: Operand::new(b, k, n, || T::random(&mut rng)),
            c: Operand::new(Layout::Columns, m, n, T::zero),
            options: Options::new(),
            algorithm: None,
        }
    }

    /// Random square factors.
    pub fn square(side: usize) -> Self {
        Self::new((side, side, side), [false; 2])
    }

    /// Solves with these options.
    pub fn with(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Solves by this algorithm.
    pub fn by(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// The relative L2 error of the answer, estimated.
    pub fn error(&self) -> f64 {
        matrices::product_error(self.c.stored(), self.a.stored(), self.b.stored())
    }
}

impl<T: Number + Scalar> Problem for Gemm<T> {
    #[inline]
    fn solve(&mut self, cx: &Context) {
        let (c, a, b) = (self.c.view_mut(), self.a.view(), self.b.view());
        match self.algorithm {
            None => sunder_matrix::gemm_with(c, T::one(), a, b, T::zero(), self.options, cx).or_panic(),
            Some(algorithm) => sunder_matrix::gemm_by(algorithm, c, T::one(), a, b, T::zero(), cx).or_panic(),
        }
    }

    fn check(&self) -> Result<(), String> {
        // The check rounds too, and each of Strassen's levels about doubles the error.
        let ((m, n), k) = (self.c.place.shape, self.a.place.shape.1);
        let classical = self.algorithm.is_none() && self.options == Options::new();
        let bound = rounding_bound::<T::Real>(m + n + k) * if classical { 4.0 } else { 64.0 };
        let error = self.error();
        if error <= bound { Ok(()) } else { Err(format!("the relative error {error:e} is above {bound:e}")) }
    }

    fn spoil(&mut self) {
        self.c.entries.fill(T::narrow(f64::NAN.into()));
    }

    fn cost(&self) -> Cost {
        let entries = self.a.entries.len() + self.b.entries.len() + self.c.entries.len();
        let steps = self.c.entries.len() as f64 * self.a.place.shape.1 as f64;
        Cost::bytes(entries * size_of::<T>()).with_flops::<T::Real>(steps * if T::IS_COMPLEX { 8.0 } else { 2.0 })
    }
}

/// Many independent products of one small shape.
pub(super) struct Batch(Vec<Gemm<f64>>);

impl Batch {
    pub fn new(count: usize, side: usize) -> Self {
        Self((0..count).map(|_| Gemm::square(side)).collect())
    }
}

impl Problem for Batch {
    fn solve(&mut self, cx: &Context) {
        let views = self.0.iter_mut().map(|Gemm { a, b, c, .. }| (c.view_mut(), a.view(), b.view()));
        let (mut c, a, b): (Vec<_>, Vec<_>, Vec<_>) = views.collect();
        sunder_matrix::gemm_batch_with(&mut c, 1.0, &a, &b, 0.0, Options::new(), cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        self.0.iter().try_for_each(Gemm::check)
    }

    fn spoil(&mut self) {
        self.0.iter_mut().for_each(Gemm::spoil);
    }

    fn cost(&self) -> Cost {
        let (one, count) = (self.0[0].cost(), self.0.len());
        Cost::bytes(one.bytes as usize * count).with_flops::<f64>(one.flops * count as f64)
    }
}

/// The entries of an exact product.
#[derive(Clone, Copy)]
pub enum Entries {
    /// Residues.
    Modulo(Modulus),
    /// `i64`, wrapping.
    Words,
    /// `i128`, wrapping, as a ring that has no kernel of its own.
    Wide,
}

/// `c = a b` for square row-major matrices of exact entries.
pub struct Exact {
    /// The left factor.
    pub a: Operand<u64>,
    /// The right factor.
    pub b: Operand<u64>,
    /// The product, or for [`Entries::Wide`] its low words.
    pub c: Operand<u64>,
    entries: Entries,
}

impl Exact {
    /// Random factors.
    pub fn new(side: usize, entries: Entries) -> Self {
        let mut rng = Rng::new(5);
        let mut draw = || if let Entries::Modulo(modulus) = entries { rng.below(modulus.value()) } else { rng.word() };
        let [a, b, c] = [(); 3].map(|()| Operand::new(Layout::Rows, side, side, &mut draw));
        Self { a, b, c, entries }
    }

    /// Random factors modulo the greatest prime of `bits` bits.
    pub fn modular(side: usize, bits: u32) -> Self {
        let mut moduli = (2..=u64::MAX >> (64 - bits)).rev().map(Modulus::constant);
        Self::new(side, Entries::Modulo(moduli.find(|modulus| modulus.is_prime()).expect("2 is prime")))
    }

    /// The modulus of the entries.
    pub fn modulus(&self) -> u128 {
        if let Entries::Modulo(modulus) = self.entries { modulus.value().into() } else { 1 << 64 }
    }
}

impl Problem for Exact {
    fn solve(&mut self, cx: &Context) {
        let side = self.c.place.shape.0;
        match self.entries {
            Entries::Modulo(modulus) => {
                sunder_matrix::mul_mod_with(self.c.view_mut(), self.a.view(), self.b.view(), modulus, cx).or_panic();
            }
            Entries::Words => {
                let [a, b] = [&self.a, &self.b].map(|factor| bytemuck::cast_slice::<u64, i64>(&factor.entries));
                multiply(bytemuck::cast_slice_mut(&mut self.c.entries), a, b, side, cx);
            }
            Entries::Wide => {
                let widen = |of: &Operand<u64>| Vec::from_iter(of.entries.iter().map(|&x| Wrapping(i128::from(x))));
                let mut c = widen(&self.c);
                multiply(&mut c, &widen(&self.a), &widen(&self.b), side, cx);
                self.c.entries.iter_mut().zip(c).for_each(|(low, wide)| *low = wide.0 as u64);
            }
        }
    }

    fn check(&self) -> Result<(), String> {
        let right = matrices::is_product_modulo(self.c.stored(), self.a.stored(), self.b.stored(), self.modulus());
        if right { Ok(()) } else { Err("the product fails on a random vector".into()) }
    }

    fn spoil(&mut self) {
        self.c.entries.fill(u64::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(3 * size_of_val(&*self.c.entries))
    }
}

fn multiply<T: sunder_matrix::Ring>(c: &mut [T], a: &[T], b: &[T], side: usize, cx: &Context) {
    let [a, b] = [a, b].map(|factor| MatrixView::row_major(factor, side, side).or_panic());
    sunder_matrix::mul_with(MatrixViewMut::row_major(c, side, side).or_panic(), a, b, cx).or_panic();
}
