//! The floating-point vector operations that the kernels share.

use std::{
    fmt::Debug,
    ops::{Add, Mul, Neg, Sub},
};

use crate::Simd;

/// The most lanes that any [`Vector`] has.
pub const MAX_LANES: usize = 16;

/// `f32` or `f64`, with its vector type on each instruction set.
pub trait Real: num_traits::Float + num_traits::NumAssign + bytemuck::Pod + Debug + Default + Send + Sync {
    /// The widest vector of this type on `S`.
    type Vector<S: Simd>: Vector<Scalar = Self, Token = S>;
}

impl Real for f32 {
    type Vector<S: Simd> = S::F32;
}

impl Real for f64 {
    type Vector<S: Simd> = S::F64;
}

/// A register of floats. Making one takes a token, so every operation on it is safe.
///
/// The multiply-adds round once where the processor fuses them, and twice on the portable path.
pub trait Vector:
    Copy + Debug + Send + Sync + 'static + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The type of a lane.
    type Scalar: Real;
    /// The proof that the processor has this register.
    type Token: Simd;
    /// How many lanes there are: a power of two, at least 2.
    const LANES: usize;

    /// `value` in every lane.
    fn splat(simd: Self::Token, value: Self::Scalar) -> Self;

    /// Reads `LANES` values, aligned or not.
    ///
    /// # Safety
    /// `from` must be readable for `LANES` values.
    unsafe fn load(simd: Self::Token, from: *const Self::Scalar) -> Self;

    /// Writes `LANES` values, aligned or not.
    ///
    /// # Safety
    /// `to` must be writable for `LANES` values.
    unsafe fn store(self, to: *mut Self::Scalar);

    /// Reads the first `count` lanes and zeroes the rest.
    ///
    /// # Safety
    /// `count <= LANES`, and `from` must be readable for `count` values.
    #[inline(always)]
    unsafe fn load_partial(simd: Self::Token, from: *const Self::Scalar, count: usize) -> Self {
        let mut lanes = [Self::Scalar::default(); MAX_LANES];
        for (i, lane) in lanes[..Self::LANES].iter_mut().enumerate() {
            if i < count {
                // SAFETY: the caller vouches for `count` values.
                *lane = unsafe { from.add(i).read() };
            }
        }
        Self::from_slice(simd, &lanes)
    }

    /// Writes the first `count` lanes.
    ///
    /// # Safety
    /// `count <= LANES`, and `to` must be writable for `count` values.
    #[inline(always)]
    unsafe fn store_partial(self, to: *mut Self::Scalar, count: usize) {
        for (i, &lane) in self.to_array()[..Self::LANES].iter().enumerate() {
            if i < count {
                // SAFETY: the caller vouches for `count` values.
                unsafe { to.add(i).write(lane) };
            }
        }
    }

    /// `self * b + c`.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self * b - c`.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self * b`.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// `self * b - c` in the even lanes and `self * b + c` in the odd ones.
    fn mul_add_sub(self, b: Self, c: Self) -> Self;

    /// `[a1, a0, a3, a2, ..]`.
    fn swap_pairs(self) -> Self;
    /// `[a0, a0, a2, a2, ..]`.
    fn dup_even(self) -> Self;
    /// `[a1, a1, a3, a3, ..]`.
    fn dup_odd(self) -> Self;
    /// The lanes in the opposite order.
    fn reverse(self) -> Self;
    /// The two halves of `[a0, b0, a1, b1, ..]`.
    fn interleave(self, b: Self) -> (Self, Self);
    /// The even and the odd lanes of `self` followed by `b`: the inverse of [`Vector::interleave`].
    fn deinterleave(self, b: Self) -> (Self, Self);

    /// Transposes the square that the first `LANES` of `rows` form.
    fn transpose(rows: &mut [Self]);

    /// Zero in every lane.
    #[inline(always)]
    fn zero(simd: Self::Token) -> Self {
        Self::splat(simd, Self::Scalar::default())
    }

    /// The first `LANES` of `values`. Panics if there are fewer.
    #[inline(always)]
    fn from_slice(simd: Self::Token, values: &[Self::Scalar]) -> Self {
        // SAFETY: the slicing checks the length.
        unsafe { Self::load(simd, values[..Self::LANES].as_ptr()) }
    }

    /// Overwrites the first `LANES` of `values`. Panics if there are fewer.
    #[inline(always)]
    fn write_to(self, values: &mut [Self::Scalar]) {
        // SAFETY: the slicing checks the length.
        unsafe { self.store(values[..Self::LANES].as_mut_ptr()) }
    }

    /// The lanes, followed by zeros.
    #[inline(always)]
    fn to_array(self) -> [Self::Scalar; MAX_LANES] {
        let mut lanes = [Self::Scalar::default(); MAX_LANES];
        self.write_to(&mut lanes);
        lanes
    }

    /// The sum of the lanes, added as a tree.
    #[inline(always)]
    fn reduce_sum(self) -> Self::Scalar {
        let mut lanes = self.to_array();
        let mut width = Self::LANES / 2;
        while width > 0 {
            for i in 0..width {
                lanes[i] += lanes[i + width];
            }
            width /= 2;
        }
        lanes[0]
    }
}

/// Declares a vector type over a register, with its conversions and operators.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! register {
    ($(#[$doc:meta])* $name:ident($raw:ty), $token:ty, $add:ident, $sub:ident, $mul:ident, |$a:ident| $neg:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl $name {
            /// Wraps a register.
            #[inline(always)]
            pub fn from_raw(_: $token, raw: $raw) -> Self {
                Self(raw)
            }

            /// Wraps another register, with `self` as the proof of the instruction set.
            #[inline(always)]
            pub fn with_raw(self, raw: $raw) -> Self {
                Self(raw)
            }

            /// The register, for operations that [`Vector`] lacks.
            #[inline(always)]
            pub fn raw(self) -> $raw {
                self.0
            }
        }

        impl std::ops::Add for $name {
            type Output = Self;
            $crate::vector::lanewise!(add(b) = $add);
        }

        impl std::ops::Sub for $name {
            type Output = Self;
            $crate::vector::lanewise!(sub(b) = $sub);
        }

        impl std::ops::Mul for $name {
            type Output = Self;
            $crate::vector::lanewise!(mul(b) = $mul);
        }

        impl std::ops::Neg for $name {
            type Output = Self;
            $crate::vector::lanewise!(neg = |$a| $neg);
        }
    };
}

/// Implements a method from registers to a register, by an intrinsic's name or by an expression.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! lanewise {
    ($method:ident($($argument:ident),*) = $intrinsic:ident) => {
        $crate::vector::lanewise!($method = |a $(, $argument)*| $intrinsic(a $(, $argument)*));
    };
    ($method:ident = |$a:ident $(, $argument:ident)*| $body:expr) => {
        #[inline(always)]
        fn $method(self $(, $argument: Self)*) -> Self {
            let $a = self.0;
            $(let $argument = $argument.0;)*
            // SAFETY: `self` was made with the token of the intrinsics' instruction set.
            Self(unsafe { $body })
        }
    };
    ($method:ident -> pair = |$a:ident, $b:ident| $body:expr) => {
        #[inline(always)]
        fn $method(self, b: Self) -> (Self, Self) {
            let ($a, $b) = (self.0, b.0);
            // SAFETY: `self` was made with the token of the intrinsics' instruction set.
            let (first, second) = unsafe { $body };
            (Self(first), Self(second))
        }
    };
}

/// Implements the associated items of [`Vector`], and the methods that move whole registers.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! layout {
    ([$scalar:ty; $lanes:expr], $token:ty, $splat:ident, $load:ident, $store:ident) => {
        type Scalar = $scalar;
        type Token = $token;
        const LANES: usize = $lanes;

        #[inline(always)]
        fn splat(_: $token, value: $scalar) -> Self {
            // SAFETY: the token proves the instruction set.
            Self(unsafe { $splat(value) })
        }

        #[inline(always)]
        unsafe fn load(_: $token, from: *const $scalar) -> Self {
            // SAFETY: the token proves the instruction set, and the caller vouches for the memory.
            Self(unsafe { $load(from) })
        }

        #[inline(always)]
        unsafe fn store(self, to: *mut $scalar) {
            // SAFETY: `self` was made with a token, and the caller vouches for the memory.
            unsafe { $store(to, self.0) }
        }
    };
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use {lanewise, layout, register};

/// Transposes by log2(N) perfect shuffles, for registers that interleave in one instruction.
#[inline(always)]
pub(crate) fn transpose_by_interleaving<V: Vector, const N: usize>(rows: &mut [V]) {
    let rows = rows.first_chunk_mut::<N>().expect("a square needs as many rows as lanes");
    for _ in 0..N.ilog2() {
        let before = *rows;
        for i in 0..N / 2 {
            (rows[2 * i], rows[2 * i + 1]) = before[i].interleave(before[i + N / 2]);
        }
    }
}
