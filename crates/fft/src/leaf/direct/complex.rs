//! The ends of a complex transform by its sums.
//!
//! With s and d the sum and the difference of inputs j and n - j, the terms are (s.re, d.im) and (s.im, d.re).

use std::mem::MaybeUninit;

use num_complex::Complex;
use sunder_simd::Simd;

use super::{Direct, Ends, LONG, LONGEST_DIRECT};
use crate::{
    Direction, Float,
    leaf::{Kernel, packed::Packed},
};

/// Folds the inputs as they are read. `from` and `to` hold `len` values.
struct Folding<V: Packed> {
    simd: V::Token,
    len: usize,
    to: *mut Complex<V::Scalar>,
    from: *const Complex<V::Scalar>,
    scale: V,
    /// The direction's quarter turn, times the scale.
    turn: V,
}

impl<V: Packed> Folding<V> {
    #[inline(always)]
    fn fold(&self, a: V, b: V) -> [V; 2] {
        let conjugator = V::quarter_turn(self.simd, Direction::Forward);
        [b.mul_add(conjugator, a), b.neg_mul_add(conjugator, a).swap_pairs()]
    }
}

impl<V: Packed> Ends<V, 2> for Folding<V> {
    #[inline(always)]
    unsafe fn lone(&self, j: usize) -> [V; 2] {
        // SAFETY: j is below `len`.
        V::splat_complex(self.simd, unsafe { &*self.from.add(j) }).transpose_pairs(V::zero(self.simd)).into()
    }

    #[inline(always)]
    unsafe fn pair(&self, j: usize) -> [V; 2] {
        // SAFETY: j is from 1 to half of `len`.
        let (a, b) = unsafe { (&*self.from.add(j), &*self.from.add(self.len - j)) };
        self.fold(V::splat_complex(self.simd, a), V::splat_complex(self.simd, b))
    }

    #[inline(always)]
    unsafe fn write_lone(&self, k: usize, [re, im]: [V; 2]) {
        // SAFETY: k is below `len`.
        unsafe { (re.transpose_pairs(im).0 * self.scale).write_first(self.to.add(k).cast(), 2) }
    }

    #[inline(always)]
    unsafe fn write_pairs(&self, k: usize, [re, im]: [V; 2]) {
        let (cosines, sines) = re.transpose_pairs(im);
        let cosines = cosines * self.scale;
        // SAFETY: the register lies between 1 and half of `len`, and so its partners are below `len`.
        unsafe {
            sines.mul_add(self.turn, cosines).write(self.to.add(k));
            sines.neg_mul_add(self.turn, cosines).reverse_complex().write(self.to.add(self.len + 1 - V::WIDTH - k));
        }
    }
}

/// Room for the terms from 1 to `len / 2`, in whole registers. None straddles a line, so loads are served from stores.
#[repr(align(64))]
struct Terms<T>(MaybeUninit<[Complex<T>; LONGEST_DIRECT.div_ceil(2)]>);

/// Folds the inputs beforehand, for several sweeps, which may then overwrite them.
struct Folded<V: Packed> {
    ends: Folding<V>,
    /// Each list, from j = 1.
    terms: [*mut Complex<V::Scalar>; 2],
}

impl<V: Packed> Folded<V> {
    /// # Safety
    /// The length is from two registers' worth to [`LONGEST_DIRECT`], and `room` must outlive the result.
    #[inline(always)]
    unsafe fn new(ends: Folding<V>, room: &mut [Terms<V::Scalar>; 2]) -> Self {
        let Folding { simd, len, from, .. } = ends;
        let (terms, mut j): ([*mut Complex<V::Scalar>; 2], _) =
            ([room[0].0.as_mut_ptr().cast(), room[1].0.as_mut_ptr().cast()], 0);
        while j < len / 2 {
            // SAFETY: j + WIDTH is below `len / 2 + WIDTH`, which is at most `len`, and a list has room for that register.
            unsafe {
                let (a, b) = (V::read(simd, from.add(j + 1)), V::read(simd, from.add(len - j - V::WIDTH)));
                let folded = ends.fold(a, b.reverse_complex());
                unroll!([2] l < 2, folded[l].write(terms[l].add(j)));
            }
            j += V::WIDTH;
        }
        Self { ends, terms }
    }
}

impl<V: Packed> Ends<V, 2> for Folded<V> {
    /// The lone inputs are still there: with several sweeps, their outputs are written last.
    #[inline(always)]
    unsafe fn lone(&self, j: usize) -> [V; 2] {
        // SAFETY: the contract is the caller's.
        unsafe { self.ends.lone(j) }
    }

    #[inline(always)]
    unsafe fn pair(&self, j: usize) -> [V; 2] {
        // SAFETY: `new` has made the terms from 1 to half of the length.
        let (re, im) = unsafe { (&*self.terms[0].add(j - 1), &*self.terms[1].add(j - 1)) };
        [V::splat_complex(self.ends.simd, re), V::splat_complex(self.ends.simd, im)]
    }

    #[inline(always)]
    unsafe fn write_lone(&self, k: usize, sums: [V; 2]) {
        // SAFETY: the contract is the caller's.
        unsafe { self.ends.write_lone(k, sums) }
    }

    #[inline(always)]
    unsafe fn write_pairs(&self, k: usize, sums: [V; 2]) {
        // SAFETY: the contract is the caller's.
        unsafe { self.ends.write_pairs(k, sums) }
    }
}

impl<V: Packed<Scalar = T>, T: Float, const R: usize, const LEN: usize> Kernel<T> for Direct<V, R, LEN> {
    unsafe fn run(&self, to: *mut Complex<T>, from: *const Complex<T>, len: usize, direction: Direction, scale: T) {
        kernel!(self.simd, (self, to, from, len, direction, scale), |this, to, from, len, direction, scale| {
            let (simd, scale, mut start) = (this.simd, V::splat(this.simd, scale), 0);
            let turn = V::quarter_turn(simd, direction) * scale;
            while start + this.len() <= len {
                // SAFETY: the caller vouches for the slices, and `new` has checked the length.
                unsafe {
                    let ends = Folding { simd, len: this.len(), to: to.add(start), from: from.add(start), scale, turn };
                    if const { LEN == LONG } {
                        let mut room = [const { Terms(MaybeUninit::uninit()) }; 2];
                        this.transform(&Folded::new(ends, &mut room));
                    } else {
                        this.transform(&ends);
                    }
                }
                start += this.len();
            }
        });
    }
}
