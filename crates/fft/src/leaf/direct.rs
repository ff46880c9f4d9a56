//! Short transforms by their cosine and sine sums, with neighbouring outputs in the lanes.
//!
//! A term is a pair of real numbers. It is spread over a register and multiplied, lane by lane, with the cosines and
//! sines of a register of roots, so that the sums need no shuffle until they are complete.

use std::mem::MaybeUninit;

use num_complex::Complex;
use sunder_simd::Simd;

use super::{Kernel, packed::Packed};
use crate::{Direction, Float, float::Sealed as _, table::Table};

/// The longest transform that is done by its sums.
pub const LONGEST_DIRECT: usize = 255;

/// Room for the terms from 1 to `len / 2`, in whole registers. None straddles a line, so loads are served from stores.
#[repr(align(64))]
struct Terms<T>(MaybeUninit<[Complex<T>; LONGEST_DIRECT.div_ceil(2)]>);

impl<T> Terms<T> {
    const EMPTY: Self = Self(MaybeUninit::uninit());

    #[inline(always)]
    fn start(&mut self) -> *mut Complex<T> {
        self.0.as_mut_ptr().cast()
    }
}

/// The complex transform of `len` values, where `len / 2` is at least a register's worth.
///
/// Outputs 1 to `len / 2` are taken two registers at a time, and a register that would pass the end is moved back. For
/// each such pair and each j from 1 to `len / 2`, `roots` holds two registers of e^(2πijk/len), halved if 2j is `len`.
pub struct Direct<V: Packed> {
    simd: V::Token,
    len: usize,
    roots: Table<V::Scalar>,
}

impl<V: Packed> Direct<V> {
    pub fn new(simd: V::Token, len: usize, roots: Table<V::Scalar>) -> Self {
        let half = len / 2;
        assert!(half >= V::WIDTH && len <= LONGEST_DIRECT && roots.len() == half.next_multiple_of(V::LANES) * half);
        Self { simd, len, roots }
    }
}

impl<V: Packed<Scalar = T>, T: Float> Kernel<T> for Direct<V> {
    unsafe fn run(&self, to: *mut Complex<T>, from: *const Complex<T>, len: usize, direction: Direction, scale: T) {
        leaf!(self.simd, {
            let mut start = 0;
            while start + self.len <= len {
                // SAFETY: the caller vouches for the slices.
                unsafe { self.transform(to.add(start), from.add(start), direction, scale) }
                start += self.len;
            }
        });
    }
}

impl<V: Packed<Scalar = T>, T: Float> Direct<V> {
    /// # Safety
    /// `to` and `from` hold `len` values, and are the same or apart.
    #[inline(always)]
    unsafe fn transform(&self, to: *mut Complex<T>, from: *const Complex<T>, direction: Direction, scale: T) {
        let (&Self { simd, len, .. }, mut roots) = (self, self.roots.start());
        let (half, conjugator) = (len / 2, V::quarter_turn(simd, Direction::Forward));
        let mut room = [Terms::EMPTY, Terms::EMPTY];
        let terms = [room[0].start(), room[1].start()];
        let signed = V::splat(simd, scale * T::QUARTER_TURNS[direction as usize].re);
        // SAFETY: all indices are below `len`, `new` has checked the table and that the terms fit, and those are made,
        // from all of the input, before anything is written.
        unsafe {
            // With s and d the sum and the difference of inputs j and len - j, the terms are (s.re, d.im) and (s.im, d.re).
            let (first, mut j) = (*from, 0);
            while j < half {
                let (a, b) = (V::read(simd, from.add(j + 1)), V::read(simd, from.add(len - j - V::WIDTH)));
                b.reverse_complex().mul_add(conjugator, a).write(terms[0].add(j));
                b.reverse_complex().neg_mul_add(conjugator, a).swap_pairs().write(terms[1].add(j));
                j += V::WIDTH;
            }
            let mut next = 0;
            while next < half {
                let [real, imaginary] = sums::<V, 2>(simd, terms, half, &mut roots);
                let ((cos_re, sin_im), (cos_im, sin_re)) = (real[0].unzip(real[1]), imaginary[0].unzip(imaginary[1]));
                let re = (cos_re + V::splat(simd, first.re)) * V::splat(simd, scale);
                let im = (cos_im + V::splat(simd, first.im)) * V::splat(simd, scale);
                let rising = <[V; 2]>::from(sin_im.mul_add(signed, re).zip(sin_re.neg_mul_add(signed, im)));
                let falling = <[V; 2]>::from(sin_im.neg_mul_add(signed, re).zip(sin_re.mul_add(signed, im)));
                unroll!([2] i < 2, {
                    let k = (next + i * V::WIDTH).min(half - V::WIDTH);
                    rising[i].write(to.add(k + 1));
                    falling[i].reverse_complex().write(to.add(len - k - V::WIDTH));
                });
                next += V::LANES;
            }
            let [re, im] = totals(terms, len);
            *to = (first + Complex::new(re, im)) * scale;
        }
    }
}

/// The transform of `len` real values or its inverse, where `len / 2` is at least two registers' worth of complex values.
///
/// The `signal` holds `len` values and the `spectrum`, elsewhere, `len / 2 + 1`. `roots` are as for [`Direct`], but the
/// two registers are moved back together.
#[derive(Clone, Copy)]
pub struct RealDirect<T> {
    pub len: usize,
    pub signal: *mut T,
    pub spectrum: *mut Complex<T>,
    pub roots: *const Complex<T>,
    pub direction: Direction,
    pub scale: T,
}

#[inline(always)]
pub unsafe fn real<V: Packed, const INVERSE: bool>(simd: V::Token, task: &RealDirect<V::Scalar>) {
    // SAFETY: the contract is the caller's.
    unsafe { if INVERSE { real_inverse::<V>(simd, task) } else { real_forward::<V>(simd, task) } }
}

#[inline(always)]
unsafe fn real_forward<V: Packed>(simd: V::Token, task: &RealDirect<V::Scalar>) {
    let RealDirect { len, signal, spectrum, mut roots, scale, .. } = *task;
    let (half, mut room) = (len / 2, Terms::EMPTY);
    let terms = room.start();
    // SAFETY: all indices lie in the signal and the spectrum, and the caller vouches for those and for the table.
    unsafe {
        let (first, mut j) = (Complex::from(*signal), 0);
        while j < half {
            let (a, b) = (V::load(simd, signal.add(j + 1)), V::load(simd, signal.add(len - j - V::LANES)).reverse());
            let (low, high) = (a + b).interleave(b - a);
            low.write(terms.add(j));
            high.write(terms.add(j + V::WIDTH));
            j += V::LANES;
        }
        let mut next = 0;
        while next < half {
            let (k, [sums]) = (next.min(half - V::LANES), sums::<V, 1>(simd, [terms], half, &mut roots));
            unroll!([2] i < 2, {
                let outputs = (sums[i] + V::splat_complex(simd, &first)) * V::splat(simd, scale);
                outputs.write(spectrum.add(k + 1 + i * V::WIDTH));
            });
            next += V::LANES;
        }
        *spectrum = ((first.re + totals([terms], len)[0]) * scale).into();
    }
}

#[inline(always)]
unsafe fn real_inverse<V: Packed>(simd: V::Token, task: &RealDirect<V::Scalar>) {
    let RealDirect { len, signal, spectrum, mut roots, scale, .. } = *task;
    // SAFETY: all indices lie in the signal and the spectrum, and the caller vouches for those and for the table.
    unsafe {
        // Each term stands for its conjugate as well.
        let (first, scale) = ((*spectrum).re * V::Scalar::of(0.5), scale + scale);
        let (half, terms, mut next) = (len / 2, [spectrum.add(1)], 0);
        let mut nyquist = Complex::from((*spectrum.add(half)).re);
        while next < half {
            let (k, mut sums) = (next.min(half - V::LANES), sums::<V, 1>(simd, terms, (len - 1) / 2, &mut roots));
            if len.is_multiple_of(2) {
                accumulate(simd, &mut sums, [&raw mut nyquist], 0, &mut roots);
            }
            let (cosines, sines) = sums[0][0].deinterleave(sums[0][1]);
            let (cosines, scale) = (cosines + V::splat(simd, first), V::splat(simd, scale));
            ((cosines - sines) * scale).store(signal.add(k + 1));
            ((cosines + sines) * scale).reverse().store(signal.add(len - k - V::LANES));
            next += V::LANES;
        }
        *signal = (first + totals(terms, len)[0]) * scale;
    }
}

/// For each of `N` lists of terms, the cosine sum of output 0.
///
/// # Safety
/// Each list holds `len / 2` terms, and at least one.
#[inline(always)]
unsafe fn totals<T: Float, const N: usize>(terms: [*mut Complex<T>; N], len: usize) -> [T; N] {
    let (mut sums, mut j) = ([[T::zero(); 2]; N], len / 2 - 1);
    let weight = T::of(if len.is_multiple_of(2) { 0.5 } else { 1.0 });
    // SAFETY: each j is below `len / 2`.
    unsafe {
        unroll!([2] n < N, sums[n][0] = (*terms[n].add(j)).re * weight);
        while j > 0 {
            j -= 1;
            unroll!([2] n < N, sums[n] = [sums[n][1] + (*terms[n].add(j)).re, sums[n][0]]);
        }
    }
    sums.map(|[even, odd]| even + odd)
}

/// For each of `N` lists of `count` terms, two registers of sums. Steps over their roots.
///
/// # Safety
/// The terms, and `2 * count` registers of `roots`, must be readable.
#[inline(always)]
unsafe fn sums<V: Packed, const N: usize>(
    simd: V::Token,
    terms: [*mut Complex<V::Scalar>; N],
    count: usize,
    roots: &mut *const Complex<V::Scalar>,
) -> [[V; 2]; N] {
    // Two sets of sums take turns, which hides latency and shortens the chains of roundings.
    let (mut even, mut odd, mut j) = ([[V::zero(simd); 2]; N], [[V::zero(simd); 2]; N], 0);
    // SAFETY: each j is below `count`.
    unsafe {
        while j + 1 < count {
            accumulate(simd, &mut even, terms, j, roots);
            accumulate(simd, &mut odd, terms, j + 1, roots);
            j += 2;
        }
        if j < count {
            accumulate(simd, &mut even, terms, j, roots);
        }
    }
    unroll!([2] n < N, even[n] = [even[n][0] + odd[n][0], even[n][1] + odd[n][1]]);
    even
}

/// Adds term `j` of each list to its sums, and steps over its roots.
///
/// # Safety
/// Those terms, and two registers of `roots`, must be readable.
#[inline(always)]
unsafe fn accumulate<V: Packed, const N: usize>(
    simd: V::Token,
    sums: &mut [[V; 2]; N],
    terms: [*mut Complex<V::Scalar>; N],
    j: usize,
    roots: &mut *const Complex<V::Scalar>,
) {
    // SAFETY: the caller vouches for the memory.
    unsafe {
        let (low, high) = (V::read(simd, *roots), V::read(simd, roots.add(V::WIDTH)));
        unroll!([2] n < N, {
            let term = V::splat_complex(simd, &*terms[n].add(j));
            sums[n] = [term.mul_add(low, sums[n][0]), term.mul_add(high, sums[n][1])];
        });
        *roots = roots.add(V::LANES);
    }
}
