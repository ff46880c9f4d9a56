//! Vectors as short arrays, which the compiler maps to whatever the target's baseline offers.

use std::{
    array::from_fn,
    ops::{Add, Mul, Neg, Sub},
};

use crate::{Isa, Real, Simd, Vector, vector::transpose_by_interleaving};

/// The token that every processor has.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Simd for Portable {
    const ISA: Isa = Isa::Portable;
    const REGISTERS: usize = 16;
    type F32 = Lanes<f32, 4>;
    type F64 = Lanes<f64, 2>;

    // Out of line like the others, so that a dispatcher stays small.
    #[inline(never)]
    fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        leaf()
    }
}

/// A vector of `N` floats in plain Rust.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Lanes<T, const N: usize>(pub [T; N]);

macro_rules! operator {
    ($operator:ident, $method:ident) => {
        impl<T: Real, const N: usize> $operator for Lanes<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, b: Self) -> Self {
                for i in 0..N {
                    self.0[i] = self.0[i].$method(b.0[i]);
                }
                self
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl<T: Real, const N: usize> Neg for Lanes<T, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(from_fn(|i| -self.0[i]))
    }
}

impl<T: Real, const N: usize> Vector for Lanes<T, N> {
    type Scalar = T;
    type Token = Portable;
    const LANES: usize = N;

    #[inline(always)]
    fn splat(_: Portable, value: T) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    unsafe fn load(_: Portable, from: *const T) -> Self {
        // SAFETY: the caller vouches for N values.
        Self(unsafe { from.cast::<[T; N]>().read_unaligned() })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut T) {
        // SAFETY: the caller vouches for N values.
        unsafe { to.cast::<[T; N]>().write_unaligned(self.0) }
    }

    // Not fused: without the instruction, a fused multiply-add is a slow library call.
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        self * b + c
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        self * b - c
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        c - self * b
    }

    #[inline(always)]
    fn mul_add_sub(self, b: Self, c: Self) -> Self {
        self * b + Self(from_fn(|i| if i % 2 == 0 { -c.0[i] } else { c.0[i] }))
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        Self(from_fn(|i| self.0[i ^ 1]))
    }

    #[inline(always)]
    fn dup_even(self) -> Self {
        Self(from_fn(|i| self.0[i & !1]))
    }

    #[inline(always)]
    fn dup_odd(self) -> Self {
        Self(from_fn(|i| self.0[i | 1]))
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        Self(from_fn(|i| self.0[N - 1 - i]))
    }

    #[inline(always)]
    fn interleave(self, b: Self) -> (Self, Self) {
        let merged = |i: usize| [self, b][i % 2].0[i / 2];
        (Self(from_fn(merged)), Self(from_fn(|i| merged(N + i))))
    }

    #[inline(always)]
    fn deinterleave(self, b: Self) -> (Self, Self) {
        let joined = |i: usize| [self, b][i / N].0[i % N];
        (Self(from_fn(|i| joined(2 * i))), Self(from_fn(|i| joined(2 * i + 1))))
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self]) {
        transpose_by_interleaving::<Self, N>(rows);
    }
}
