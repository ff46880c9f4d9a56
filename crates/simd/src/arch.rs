//! Run-time dispatch: from a value that names an instruction set to code compiled for it.

use std::fmt::Debug;

#[cfg(target_arch = "aarch64")]
use crate::Neon;
#[cfg(target_arch = "x86_64")]
use crate::{Avx2, Avx512, Avx512Ifma};
use crate::{Isa, Portable, Vector};

/// A token: a value that can only exist on a processor with its instruction set.
pub trait Simd: Copy + Debug + Send + Sync + 'static {
    /// The instruction set that the token proves.
    const ISA: Isa;
    /// How many vector registers there are.
    const REGISTERS: usize;
    /// The widest vector of `f32`.
    type F32: Vector<Scalar = f32, Token = Self>;
    /// The widest vector of `f64`.
    type F64: Vector<Scalar = f64, Token = Self>;

    /// Runs `leaf` in a function of its own that is compiled for the instruction set.
    ///
    /// Only what is inlined into it gains the instructions: mark the closure and all that it calls `#[inline(always)]`.
    fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R;

    /// As [`Simd::vectorize`], with six arguments that stay in registers. What a leaf captures goes through the stack,
    /// which one of a few nanoseconds feels. The default suits an instruction set that every build enables.
    #[inline(always)]
    fn vectorize_with<A, B, C, D, E, F>(
        self,
        (a, b, c, d, e, f): (A, B, C, D, E, F),
        leaf: impl FnOnce(A, B, C, D, E, F),
    ) {
        leaf(a, b, c, d, e, f);
    }
}

/// The token of one instruction set, chosen at run time.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Arch {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx512Ifma(Avx512Ifma),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

impl Arch {
    /// The strongest instruction set of this processor.
    pub fn best() -> Arch {
        Arch::at_most(if cfg!(target_arch = "aarch64") { Isa::Neon } else { Isa::Avx512Ifma })
    }

    /// The strongest instruction set of this processor that `ceiling` includes.
    pub fn at_most(ceiling: Isa) -> Arch {
        match ceiling {
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512Ifma => Avx512Ifma::detect().map_or_else(|| Arch::at_most(Isa::Avx512), Arch::Avx512Ifma),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => Avx512::detect().map_or_else(|| Arch::at_most(Isa::Avx2), Arch::Avx512),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => Avx2::detect().map_or(Arch::Portable(Portable), Arch::Avx2),
            #[cfg(target_arch = "aarch64")]
            Isa::Neon => Neon::detect().map_or(Arch::Portable(Portable), Arch::Neon),
            _ => Arch::Portable(Portable),
        }
    }

    /// Whether scalar code may use `mulx`, `adcx` and `adox`. Every x86 token proves the first, but AVX2 not the others.
    pub fn allows_adx(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.isa() != Isa::Portable && std::arch::is_x86_feature_detected!("adx");
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// The token of AVX-512, if this is it or implies it.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub fn avx512(self) -> Option<Avx512> {
        match self {
            Arch::Avx512(token) => Some(token),
            Arch::Avx512Ifma(token) => Some(token.avx512()),
            _ => None,
        }
    }

    /// The instruction set that the token proves.
    #[inline]
    pub fn isa(self) -> Isa {
        match self {
            Arch::Portable(_) => Isa::Portable,
            #[cfg(target_arch = "x86_64")]
            Arch::Avx2(_) => Isa::Avx2,
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512(_) => Isa::Avx512,
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512Ifma(_) => Isa::Avx512Ifma,
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(_) => Isa::Neon,
        }
    }
}

/// Evaluates the body with the [`Simd`] token of an [`Arch`], without entering [`Simd::vectorize`].
///
/// For generic drivers that recurse or fork, and enter `vectorize` themselves at each leaf.
#[macro_export]
macro_rules! with_token {
    ($arch:expr, |$simd:ident| $body:expr) => {
        match $arch {
            $crate::Arch::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::Arch::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            arch @ ($crate::Arch::Avx512(_) | $crate::Arch::Avx512Ifma(_)) => {
                // One arm for both, so that the body is compiled once.
                let $simd = match arch {
                    $crate::Arch::Avx512(token) => token,
                    $crate::Arch::Avx512Ifma(token) => token.avx512(),
                    _ => unreachable!(),
                };
                $body
            }
            #[cfg(target_arch = "aarch64")]
            $crate::Arch::Neon($simd) => $body,
        }
    };
}

/// Evaluates the body with the [`Simd`] token of an [`Arch`], compiled for that instruction set.
#[macro_export]
macro_rules! dispatch {
    ($arch:expr, |$simd:ident| $body:expr) => {
        $crate::with_token!($arch, |$simd| $crate::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $body
        ))
    };
}

/// Hints that the cache line at `address` is needed soon. Any address is allowed.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes nothing that a program can see.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address.addr(), options(nostack, nomem, preserves_flags));
    }
    let _ = address;
}

/// As [`prefetch`], but only into the second-level cache: for lines that would crowd the sets of the first.
#[inline(always)]
pub fn prefetch_to_l2<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes nothing that a program can see.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address.addr(), options(nostack, nomem, preserves_flags));
    }
    let _ = address;
}
