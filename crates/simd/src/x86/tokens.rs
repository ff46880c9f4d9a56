//! Detection of the x86-64 instruction sets.

use crate::{F32x8, F32x16, F64x4, F64x8, Isa, Simd};

/// Declares a token from one list of features, so that what is detected is what is enabled.
macro_rules! token {
    ($(#[$doc:meta])* $name:ident: $($feature:tt)+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl $name {
            /// The token, if the processor has the instruction set.
            #[inline]
            pub fn detect() -> Option<Self> {
                (Self::COMPILED $(&& std::arch::is_x86_feature_detected!($feature))+).then_some(Self(()))
            }

            #[inline(always)]
            fn enter<R>(self, leaf: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                fn enabled<R>(leaf: impl FnOnce() -> R) -> R {
                    leaf()
                }
                if Self::COMPILED {
                    // SAFETY: `detect`, which makes the token, found each of the features.
                    unsafe { enabled(leaf) }
                } else {
                    unreachable!("no such token exists")
                }
            }

            #[inline(always)]
            #[allow(dead_code, reason = "a token that is no `Simd` has no use for it")]
            fn enter_with<A, B, C, D, E, F>(self, (a, b, c, d, e, f): (A, B, C, D, E, F), leaf: impl FnOnce(A, B, C, D, E, F)) {
                $(#[target_feature(enable = $feature)])+
                fn enabled<A, B, C, D, E, F>(a: A, b: B, c: C, d: D, e: E, f: F, leaf: impl FnOnce(A, B, C, D, E, F)) {
                    leaf(a, b, c, d, e, f);
                }
                if Self::COMPILED {
                    // SAFETY: `detect`, which makes the token, found each of the features.
                    unsafe { enabled(a, b, c, d, e, f, leaf) }
                } else {
                    unreachable!("no such token exists")
                }
            }
        }
    };
}

token! {
    /// The proof that the processor has [`Isa::Avx2`]. It does not imply ADX, which Haswell lacks.
    Avx2: "avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt"
}

#[cfg(not(feature = "emulate-avx512"))]
token! {
    /// The proof that the processor has [`Isa::Avx512`], [`Isa::Avx2`] and ADX.
    Avx512: "avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt" "adx" "avx512f" "avx512cd" "avx512dq" "avx512bw" "avx512vl"
}

#[cfg(not(feature = "emulate-avx512"))]
token! {
    /// The proof that the processor has [`Isa::Avx512Ifma`], and all that [`Avx512`] proves.
    Avx512Ifma: "avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt" "adx" "avx512f" "avx512cd" "avx512dq" "avx512bw" "avx512vl"
        "avx512ifma" "avx512vbmi" "avx512vbmi2"
}

#[cfg(feature = "emulate-avx512")]
token! {
    /// Stands for [`Isa::Avx512`], whose intrinsics are software models in this build.
    Avx512: "avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt" "adx"
}

#[cfg(feature = "emulate-avx512")]
token! {
    /// Stands for [`Isa::Avx512Ifma`], whose intrinsics are software models in this build.
    Avx512Ifma: "avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt" "adx"
}

impl Avx2 {
    const COMPILED: bool = true;
}

impl Avx512 {
    /// `--cfg sunder_no_avx512` leaves the AVX-512 leaves out, for a smaller and quicker build.
    const COMPILED: bool = !cfg!(sunder_no_avx512) || cfg!(feature = "emulate-avx512");

    /// The weaker token that this one implies.
    #[inline(always)]
    pub fn avx2(self) -> Avx2 {
        Avx2(())
    }
}

impl Avx512Ifma {
    const COMPILED: bool = Avx512::COMPILED;

    /// The weaker token that this one implies.
    #[inline(always)]
    pub fn avx512(self) -> Avx512 {
        Avx512(())
    }

    /// As [`Simd::vectorize`]. The token is no [`Simd`], so that float kernels are not compiled a second time for it.
    #[inline(always)]
    pub fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        self.enter(leaf)
    }
}

impl Simd for Avx2 {
    const ISA: Isa = Isa::Avx2;
    const REGISTERS: usize = 16;
    type F32 = F32x8;
    type F64 = F64x4;

    #[inline(always)]
    fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        self.enter(leaf)
    }

    #[inline(always)]
    fn vectorize_with<A, B, C, D, E, F>(self, arguments: (A, B, C, D, E, F), leaf: impl FnOnce(A, B, C, D, E, F)) {
        self.enter_with(arguments, leaf);
    }
}

impl Simd for Avx512 {
    const ISA: Isa = Isa::Avx512;
    const REGISTERS: usize = 32;
    type F32 = F32x16;
    type F64 = F64x8;

    #[inline(always)]
    fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        self.enter(leaf)
    }

    #[inline(always)]
    fn vectorize_with<A, B, C, D, E, F>(self, arguments: (A, B, C, D, E, F), leaf: impl FnOnce(A, B, C, D, E, F)) {
        self.enter_with(arguments, leaf);
    }
}
