//! Short transforms by their cosine and sine sums, with neighbouring outputs in the lanes.
//!
//! Inputs j and n - j fold into terms, each a pair of real numbers. A term is spread over a register and multiplied, lane
//! by lane, with the cosines and sines of a register of roots, so that the sums need no shuffle until they are complete.
//! They then give outputs k and n - k. Even and odd j are summed apart, which hides latency and shortens the chains of
//! roundings. At an even length, the difference of the two also gives the sums of n/2 - k.

mod complex;
mod real;

use num_complex::Complex;

use super::packed::Packed;
use crate::{Direction, table::Table};

/// The longest transform that is done by its sums.
pub const LONGEST_DIRECT: usize = 255;

/// How many outputs, from 1, have their sums taken in registers of `width`.
pub const fn summed_outputs(len: usize, width: usize) -> usize {
    if len.is_multiple_of(2) && len / 4 >= width { len / 4 } else { len / 2 }
}

/// The most registers of outputs in straight-line code.
pub const STRAIGHT_REGISTERS: usize = 3;

/// Whether this length can be straight-line code. One value at a time is worth that only where no register is filled.
pub const fn is_straight(len: usize, width: usize) -> bool {
    len / 2 >= width && summed_outputs(len, width) <= STRAIGHT_REGISTERS * width && (width > 1 || len < 8)
}

/// The registers of outputs in each of several sweeps over `lists` of terms, on a processor with so many `registers`.
pub const fn long_sweep(lists: usize, registers: usize) -> usize {
    if registers >= 32 { 5 - lists } else { 4 - lists }
}

/// The most registers of outputs that a single sweep takes.
pub const fn longest_sweep(lists: usize, registers: usize) -> usize {
    if registers >= 32 { 5 } else { long_sweep(lists, registers) }
}

/// The two ends of a transform with `L` lists of terms. Indices 0 and n/2 are lone, and each other j pairs with n - j.
///
/// Every method requires that its indices be at most n/2.
trait Ends<V, const L: usize> {
    /// The terms of a lone input, which have no sine part.
    unsafe fn lone(&self, j: usize) -> [V; L];
    unsafe fn pair(&self, j: usize) -> [V; L];
    /// Writes the lone output whose cosine sums are in the first lane.
    unsafe fn write_lone(&self, k: usize, sums: [V; L]);
    /// Writes a register's worth of outputs from `k`, which is not 0, and their partners.
    unsafe fn write_pairs(&self, k: usize, sums: [V; L]);
}

/// For each of `L` lists of terms, the sums of `R` registers of outputs and those of output 0.
struct Sums<V, const L: usize, const R: usize> {
    registers: [[V; L]; R],
    totals: [V; L],
}

impl<V: Packed, const L: usize, const R: usize> Sums<V, L, R> {
    #[inline(always)]
    fn new(first: [V; L]) -> Self {
        Self { registers: [first; R], totals: first }
    }

    /// # Safety
    /// Each of `roots` must hold `j` registers, and `j` is not 0.
    #[inline(always)]
    unsafe fn add(&mut self, simd: V::Token, terms: [V; L], roots: &[*const Complex<V::Scalar>; R], j: usize) {
        unroll!([2] l < L, self.totals[l] = self.totals[l] + terms[l]);
        unroll!([5] r < R, {
            // SAFETY: the caller vouches for the roots.
            let roots = unsafe { V::read(simd, roots[r].add((j - 1) * V::WIDTH)) };
            unroll!([2] l < L, self.registers[r][l] = terms[l].mul_add(roots, self.registers[r][l]));
        });
    }
}

/// The sum and the difference of the sums over even and over odd j.
#[inline(always)]
fn cross<V: Packed, const L: usize>(even: [V; L], odd: [V; L]) -> [[V; L]; 2] {
    let (mut sum, mut difference) = (even, even);
    unroll!([2] l < L, (sum[l], difference[l]) = (even[l] + odd[l], even[l] - odd[l]));
    [sum, difference]
}

/// A `LEN` that is known only at run time, and whose outputs fill the `R` registers of one sweep.
pub const SHORT: usize = 0;
/// A `LEN` that is known only at run time, and takes several sweeps.
pub const LONG: usize = usize::MAX;

/// The sums of a length, `R` registers of outputs at a time.
///
/// A `LEN` other than [`SHORT`] and [`LONG`] is the length itself, which makes straight-line code of one sweep.
pub struct Direct<V: Packed, const R: usize, const LEN: usize> {
    simd: V::Token,
    len: usize,
    outputs: usize,
    roots: Table<V::Scalar>,
}

impl<V: Packed, const R: usize, const LEN: usize> Direct<V, R, LEN> {
    const IS_CONSTANT: bool = LEN != SHORT && LEN != LONG;

    /// For each register of the [`summed_outputs`] k, of which the last is moved back to end with them, and each j from 1
    /// to `len / 2`, `roots` holds a register of e^(2πijk/len).
    pub fn new(simd: V::Token, len: usize, roots: Table<V::Scalar>) -> Self {
        let outputs = summed_outputs(len, V::WIDTH);
        let registers = outputs.div_ceil(V::WIDTH);
        assert!(outputs >= V::WIDTH && len <= LONGEST_DIRECT && roots.len() == registers * V::WIDTH * (len / 2));
        assert!(match LEN {
            SHORT => registers == R,
            LONG => registers > 2,
            _ => registers <= R && len == LEN,
        });
        Self { simd, len, outputs, roots }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        if const { Self::IS_CONSTANT } { LEN } else { self.len }
    }

    #[inline(always)]
    fn outputs(&self) -> usize {
        if const { Self::IS_CONSTANT } { const { summed_outputs(LEN, V::WIDTH) } } else { self.outputs }
    }

    /// Writes `N` registers of outputs from register `first`, after reading every term. Returns the sums of the lone
    /// outputs.
    ///
    /// # Safety
    /// `ends` must be those of a transform of this length.
    #[inline(always)]
    unsafe fn sweep<const L: usize, const N: usize>(&self, ends: &impl Ends<V, L>, first: usize) -> [[V; L]; 2] {
        let (simd, len, outputs) = (self.simd, self.len(), self.outputs());
        let (half, pairs, last) = (len / 2, (len - 1) / 2, if LEN == SHORT { R - 1 } else { (outputs - 1) / V::WIDTH });
        let mut roots = [self.roots.start(); N];
        // SAFETY: j is at most `half`, and `new` has checked the table. Registers beyond the last repeat it, and that one
        // is moved back, so every output is from 1 to `half`.
        unsafe {
            unroll!([5] r < N, roots[r] = roots[r].add((first + r).min(last) * half * V::WIDTH));
            // Unlike the positive zero, this one changes no sum, and so costs straight-line code nothing.
            let (mut even, mut odd, mut j) = (Sums::new(ends.lone(0)), Sums::new([V::constant(simd, -0.0); L]), 1);
            while j < pairs {
                odd.add(simd, ends.pair(j), &roots, j);
                even.add(simd, ends.pair(j + 1), &roots, j + 1);
                j += 2;
            }
            if j == pairs {
                odd.add(simd, ends.pair(j), &roots, j);
                if half > pairs {
                    even.add(simd, ends.lone(half), &roots, half);
                }
            } else if half > pairs {
                odd.add(simd, ends.lone(half), &roots, half);
            }
            unroll!([5] r < N, {
                let k = 1 + if first + r < last { (first + r) * V::WIDTH } else { outputs - V::WIDTH };
                if first + r <= last {
                    self.write(ends, k, cross(even.registers[r], odd.registers[r]));
                }
            });
            cross(even.totals, odd.totals)
        }
    }

    /// # Safety
    /// As for [`Direct::sweep`], and a register of the summed outputs starts at `k`.
    #[inline(always)]
    unsafe fn write<const L: usize>(&self, ends: &impl Ends<V, L>, k: usize, [sums, mut mirrored]: [[V; L]; 2]) {
        let (half, conjugator) = (self.len() / 2, V::quarter_turn(self.simd, Direction::Forward));
        // SAFETY: the caller vouches for the register, whose mirror image lies between 1 and `half` too.
        unsafe {
            ends.write_pairs(k, sums);
            if self.outputs() < half {
                unroll!([2] l < L, mirrored[l] = (mirrored[l] * conjugator).reverse_complex());
                ends.write_pairs(half + 1 - V::WIDTH - k, mirrored);
            }
        }
    }

    /// # Safety
    /// `ends` must be those of a transform of this length.
    #[inline(always)]
    unsafe fn transform<const L: usize>(&self, ends: &impl Ends<V, L>) {
        // SAFETY: the caller vouches for the ends.
        unsafe {
            let [mean, middle] = if const { LEN == LONG } {
                // The lone outputs get a sweep of their own, so that the others need not repeat their sums.
                let lone = self.sweep::<L, 0>(ends, 0);
                let mut first = 0;
                while first * V::WIDTH < self.outputs {
                    self.sweep::<L, R>(ends, first);
                    first += R;
                }
                lone
            } else {
                self.sweep::<L, R>(ends, 0)
            };
            ends.write_lone(0, mean);
            if self.outputs() < self.len() / 2 {
                ends.write_lone(self.len() / 2, middle);
            }
        }
    }
}
