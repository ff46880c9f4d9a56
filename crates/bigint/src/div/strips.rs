//! Long division in radix B^8: still Θ(m n), but at the speed of the schoolbook product.
//!
//! The top nine limbs of the remainder times a reciprocal of nine limbs give eight limbs of the quotient, or rarely one
//! less. They form a strip for the multiplier's kernel. That kernel only adds, so the remainder is kept as its complement.

use sunder_core::Context;

use super::{limb::TopLimbs, rows};
use crate::{
    arith::{add_1, add_assign, sub_1, sub_assign},
    mul::leaf::add_strip,
};

/// The limbs of the quotient that one step finds.
const WIDTH: usize = 8;
/// The limbs of the estimate and the reciprocal: one is spare.
pub(super) const PRECISION: usize = WIDTH + 1;

/// The fractional part of 1 / δ, at most 6 units too small and never too large, where δ is a divisor over B^len.
#[derive(Clone, Copy)]
pub(super) struct StripReciprocal(pub(super) [u64; PRECISION]);

impl StripReciprocal {
    /// That of every normalized divisor with the top [`PRECISION`] limbs of `d`.
    pub(super) fn of(d: &[u64], top: TopLimbs, cx: &Context) -> Self {
        let d = &d[d.len() - PRECISION..];
        let (mut x, mut u) = ([0; PRECISION], [u64::MAX; 2 * PRECISION]);
        u[PRECISION..].iter_mut().zip(d).for_each(|(u, d)| *u = !d);
        rows::divide(&mut x, &mut u, d, top, cx);
        // The lower limbs of a divisor take less than 4 units off its reciprocal.
        Self(if sub_1(&mut x, 4) == 0 { x } else { [0; PRECISION] })
    }

    /// Sets `q` to t·(1 + x) without its lowest limb, where `top` is the complement of t. Only the top half of the
    /// products is summed, which leaves that lowest limb at most 18 too small.
    #[inline(never)]
    fn estimate(&self, q: &mut [u64; WIDTH], top: &[u64; PRECISION]) {
        let (t, mut sum) = (top.map(|limb| !limb), [0; 3]);
        macro_rules! columns {
            ($($column:literal)*) => { $(self.column::<$column>(q, &t, &mut sum);)* };
        }
        columns!(0 1 2 3 4 5 6 7 8 9);
    }

    /// Adds the terms of limb `WIDTH + C` of t·(B^PRECISION + x) to the carried `sum`, and takes that limb from it.
    #[inline(always)]
    fn column<const C: usize>(&self, q: &mut [u64; WIDTH], t: &[u64; PRECISION], sum: &mut [u64; 3]) {
        for (&t, &x) in t[C..].iter().zip(self.0.iter().rev()) {
            accumulate(sum, t, x);
        }
        if let Some(i) = C.checked_sub(2) {
            q[i] = sum[0];
        }
        let (low, carry) = sum[1].overflowing_add(t.get(C).copied().unwrap_or(0));
        *sum = [low, sum[2] + u64::from(carry), 0];
    }

    /// Divides as [`super::divide_normalized`] does, by a divisor of at least [`PRECISION`] limbs.
    pub(super) fn divide(&self, q: &mut [u64], u: &mut [u64], d: &[u64], cx: &Context) {
        let (n, (strips, rest)) = (d.len(), q.as_chunks_mut::<WIDTH>());
        complement(u);
        if !rest.is_empty() {
            let (window, mut top, mut strip) = (&mut u[WIDTH * strips.len()..], [u64::MAX; PRECISION], [0; WIDTH]);
            top[..=rest.len()].copy_from_slice(&window[n - 1..]);
            self.estimate(&mut strip, &top);
            subtract(&mut strip[..rest.len()], window, d, cx);
            rest.copy_from_slice(&strip[..rest.len()]);
        }
        for (i, strip) in strips.iter_mut().enumerate().rev() {
            let window = &mut u[WIDTH * i..][..n + WIDTH];
            self.estimate(strip, window.last_chunk().expect("the divisor is not empty"));
            subtract(strip, window, d, cx);
        }
        complement(&mut u[..n]);
    }
}

/// Takes strip·d from the number whose complement is `window`, and corrects a strip that is one too small.
#[inline(always)]
fn subtract(strip: &mut [u64], window: &mut [u64], d: &[u64], cx: &Context) {
    let (n, above) = (d.len(), window[d.len()]);
    add_strip(window, d, strip, cx);
    let remainder = &mut window[..=n];
    remainder[n] = remainder[n].wrapping_add(above);
    if remainder[n] != u64::MAX || !remainder[n - 1] >= d[n - 1] {
        if add_assign(remainder, d) == 0 {
            add_1(strip, 1);
        } else {
            sub_assign(remainder, d);
        }
    }
}

/// Adds a·b to a sum of three limbs. The compiler would gather all the products of a column first, and spill them.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn accumulate(sum: &mut [u64; 3], a: u64, b: u64) {
    // SAFETY: every x86-64 processor has these instructions, and they touch only the named registers.
    unsafe {
        std::arch::asm!(
            "mul {b}",
            "add {0}, rax",
            "adc {1}, rdx",
            "adc {2}, 0",
            inout(reg) sum[0],
            inout(reg) sum[1],
            inout(reg) sum[2],
            b = in(reg) b,
            inout("rax") a => _,
            out("rdx") _,
            options(nostack, nomem),
        );
    }
}

/// Adds a·b to a sum of three limbs.
#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn accumulate(sum: &mut [u64; 3], a: u64, b: u64) {
    let (low, carry) = (u128::from(sum[1]) << 64 | u128::from(sum[0])).overflowing_add(u128::from(a) * u128::from(b));
    *sum = [low as u64, (low >> 64) as u64, sum[2] + u64::from(carry)];
}

fn complement(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
}
