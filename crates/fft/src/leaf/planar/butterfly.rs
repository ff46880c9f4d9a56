//! Forward butterflies on blocks, with the twiddle factors of their inputs folded into the first additions.
//!
//! The sum a + wb takes four multiply-adds, and then a - wb = 2a - (a + wb) only two. Outputs are written as soon as
//! they are known, so that a radix of 8 nearly fits 16 registers.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex;

use crate::leaf::{
    butterfly::{circle, leading_terms},
    packed::Packed,
};

/// Outputs stay planar.
pub const PLANAR: u8 = 0;
/// Outputs are interleaved.
pub const FORWARD: u8 = 1;
/// Outputs are interleaved, with their planes swapped back.
pub const INVERSE: u8 = 2;

#[derive(Clone, Copy)]
pub struct Block<V> {
    pub re: V,
    pub im: V,
}

impl<V: Packed> Block<V> {
    /// # Safety
    /// `from` must be readable for two registers.
    #[inline(always)]
    pub unsafe fn read(simd: V::Token, from: *const Complex<V::Scalar>) -> Self {
        // SAFETY: the caller vouches for the memory.
        unsafe { Self { re: V::read(simd, from), im: V::read(simd, from.add(V::WIDTH)) } }
    }

    #[inline(always)]
    pub fn times(self, w: Self) -> Self {
        Self { re: self.im.neg_mul_add(w.im, self.re * w.re), im: self.im.mul_add(w.re, self.re * w.im) }
    }

    #[inline(always)]
    fn plus(self, b: Self) -> Self {
        Self { re: self.re + b.re, im: self.im + b.im }
    }

    /// `self + factor * b`.
    #[inline(always)]
    fn plus_scaled(self, b: Self, factor: V) -> Self {
        Self { re: b.re.mul_add(factor, self.re), im: b.im.mul_add(factor, self.im) }
    }

    /// `self ± b`.
    #[inline(always)]
    fn cross(self, b: Self) -> [Self; 2] {
        [self.plus(b), Self { re: self.re - b.re, im: self.im - b.im }]
    }

    /// `self ∓ ib`.
    #[inline(always)]
    fn cross_turned(self, b: Self) -> [Self; 2] {
        [Self { re: self.re + b.im, im: self.im - b.re }, Self { re: self.re - b.im, im: self.im + b.re }]
    }

    /// `self ∓ i * factor * b`.
    #[inline(always)]
    fn cross_turned_scaled(self, b: Self, factor: V) -> [Self; 2] {
        [
            Self { re: b.im.mul_add(factor, self.re), im: b.re.neg_mul_add(factor, self.im) },
            Self { re: b.im.neg_mul_add(factor, self.re), im: b.re.mul_add(factor, self.im) },
        ]
    }
}

/// The memory of one butterfly. Each method requires that every address be valid for a block, and `twiddles` for
/// `R - 1` blocks. All inputs are read before any output is written.
pub struct Wings<V: Packed, const R: usize, const FORM: u8> {
    pub simd: V::Token,
    pub from: [*mut Complex<V::Scalar>; R],
    pub to: [*mut Complex<V::Scalar>; R],
    pub twiddles: *const Complex<V::Scalar>,
}

impl<V: Packed, const R: usize, const FORM: u8> Wings<V, R, FORM> {
    #[inline(always)]
    pub unsafe fn run(&self) {
        // SAFETY: the contract is the caller's.
        unsafe {
            if const { R == 2 } {
                self.write_both([0, 1], self.pair(0, 1));
            } else if const { R == 4 } {
                let x = self.four(0, 1);
                unroll!([4] k < 4, self.write(k, x[k]));
            } else if const { R == 6 } {
                // Good and Thomas: the sums give the even outputs, and the differences the odd ones.
                let pairs = [self.pair(0, 3), self.pair(2, 5), self.pair(4, 1)];
                unroll!([2] i < 2, self.odd::<3>(pairs[0][i], [pairs[1][i].cross(pairs[2][i]); 3], 3 * i, 4));
            } else if const { R == 8 } {
                self.eight();
            } else {
                let mut folded = [self.pair(1, R - 1); 3];
                unroll!([3] i < R / 2 - 1, folded[i + 1] = self.pair(i + 2, R - 2 - i));
                self.odd::<R>(Block::read(self.simd, self.from[0]), folded, 0, 1);
            }
        }
    }

    #[inline(always)]
    unsafe fn factor(&self, j: usize) -> Block<V> {
        // SAFETY: the contract is the caller's, and j is from 1 to R - 1.
        unsafe { Block::read(self.simd, self.twiddles.add((j - 1) * V::LANES)) }
    }

    /// The sum and the difference of the twiddled inputs `i` and `j`, of which the second is not 0.
    #[inline(always)]
    unsafe fn pair(&self, i: usize, j: usize) -> [Block<V>; 2] {
        // SAFETY: the contract is the caller's.
        unsafe {
            let mut a = Block::<V>::read(self.simd, self.from[i]);
            if i != 0 {
                a = a.times(self.factor(i));
            }
            let (b, w, two) = (Block::<V>::read(self.simd, self.from[j]), self.factor(j), V::constant(self.simd, 2.0));
            let re = b.im.neg_mul_add(w.im, b.re.mul_add(w.re, a.re));
            let im = b.im.mul_add(w.re, b.re.mul_add(w.im, a.im));
            [Block { re, im }, Block { re: a.re.mul_sub(two, re), im: a.im.mul_sub(two, im) }]
        }
    }

    /// The DFT of the four inputs from `first`, `every` apart.
    #[inline(always)]
    unsafe fn four(&self, first: usize, every: usize) -> [Block<V>; 4] {
        // SAFETY: the contract is the caller's.
        let (even, odd) = unsafe { (self.pair(first, first + 2 * every), self.pair(first + every, first + 3 * every)) };
        let ([x0, x2], [x1, x3]) = (even[0].cross(odd[0]), even[1].cross_turned(odd[1]));
        [x0, x1, x2, x3]
    }

    #[inline(always)]
    unsafe fn eight(&self) {
        // SAFETY: the contract is the caller's.
        unsafe {
            let mut even = self.four(0, 2);
            unroll!([4] k < 4, even[k] = Block { re: even[k].re.finished(), im: even[k].im.finished() });
            let (odd, root) = (self.four(1, 2), V::constant(self.simd, FRAC_1_SQRT_2));
            self.write_both([0, 4], even[0].cross(odd[0]));
            self.write_both([2, 6], even[2].cross_turned(odd[2]));
            // The eighth roots are -i (1 + i) / √2 and -i (1 - i) / √2.
            self.write_both([1, 5], even[1].cross_turned_scaled(odd[1].cross_turned(odd[1])[1], root));
            self.write_both([3, 7], even[3].cross_turned_scaled(odd[3].cross_turned(odd[3])[0], root));
        }
    }

    /// The DFT of an odd length from its first input and the sums and differences of inputs j and N - j. Output k goes
    /// to leg `first + k * every`, modulo the radix.
    #[inline(always)]
    unsafe fn odd<const N: usize>(&self, x0: Block<V>, folded: [[Block<V>; 2]; 3], first: usize, every: usize) {
        let (circle, leads, mut total) = (&const { circle::<N>() }, &const { leading_terms::<N>() }, x0);
        unroll!([4] i < N / 2, total = total.plus(folded[i][0]));
        // SAFETY: the contract is the caller's.
        unsafe {
            self.write(first, total);
            unroll!([4] i < N / 2, {
                let (k, lead) = (i + 1, leads[i + 1]);
                let (mut cosines, mut sines, largest) = (x0, folded[lead - 1][1], circle[lead * k % N].1);
                unroll!([4] i < N / 2, {
                    let (cos, sin) = circle[(i + 1) * k % N];
                    cosines = cosines.plus_scaled(folded[i][0], V::constant(self.simd, cos));
                    if i + 1 != lead {
                        sines = sines.plus_scaled(folded[i][1], V::constant(self.simd, sin / largest));
                    }
                });
                let legs = [(first + k * every) % R, (first + (N - k) * every) % R];
                self.write_both(legs, cosines.cross_turned_scaled(sines, V::constant(self.simd, largest)));
            });
        }
    }

    #[inline(always)]
    unsafe fn write(&self, k: usize, Block { re, im }: Block<V>) {
        let (first, second) = if const { FORM == PLANAR } {
            (re, im)
        } else if const { FORM == FORWARD } {
            re.zip(im)
        } else {
            im.zip(re)
        };
        // SAFETY: the contract is the caller's.
        unsafe {
            first.write(self.to[k]);
            second.write(self.to[k].add(V::WIDTH));
        }
    }

    #[inline(always)]
    unsafe fn write_both(&self, legs: [usize; 2], x: [Block<V>; 2]) {
        // SAFETY: the contract is the caller's.
        unsafe {
            self.write(legs[0], x[0]);
            self.write(legs[1], x[1]);
        }
    }
}
