//! What a caller can ask of gemm beyond its operands.

use crate::Algorithm;

/// Conjugation, and leave to use the methods with weaker error bounds. The default is none of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) conjugate: [bool; 2],
    pub(super) strassen: bool,
    pub(super) three_m: bool,
    pub(super) by_name: Option<Algorithm>,
}

impl Options {
    /// The classical product of the operands as they are.
    #[inline]
    pub const fn new() -> Self {
        Self { conjugate: [false; 2], strassen: false, three_m: false, by_name: None }
    }

    #[inline]
    pub(crate) const fn by_name(by_name: Option<Algorithm>) -> Self {
        Self { by_name, ..Self::new() }
    }

    /// Whether to use the complex conjugate of each entry of A.
    #[inline]
    pub const fn conjugate_a(self, conjugate: bool) -> Self {
        Self { conjugate: [conjugate, self.conjugate[1]], ..self }
    }

    /// Whether to use the complex conjugate of each entry of B.
    #[inline]
    pub const fn conjugate_b(self, conjugate: bool) -> Self {
        Self { conjugate: [self.conjugate[0], conjugate], ..self }
    }

    /// Whether large products may use Strassen's algorithm.
    ///
    /// Its error is bounded only relative to the largest entries of A and B, and an infinity or NaN can spread to
    /// entries that the classical product leaves finite.
    #[inline]
    pub const fn allow_strassen(self, allow: bool) -> Self {
        Self { strassen: allow, ..self }
    }

    /// Whether large complex products may use three real ones instead of four.
    ///
    /// An imaginary part that is much smaller than the real one then loses relative accuracy.
    #[inline]
    pub const fn allow_three_m(self, allow: bool) -> Self {
        Self { three_m: allow, ..self }
    }
}
