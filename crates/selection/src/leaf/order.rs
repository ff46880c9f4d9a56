//! The cheapest way to compare keys in a vector, chosen once a pass.

use super::lanes::Lanes;
use crate::word::{Coding, Word};

/// How keys are compared.
#[derive(Clone, Copy)]
pub enum Order<W> {
    Integers(Integers<W>),
    Floats(Floats<W>),
    Ordinals(Ordinals<W>),
}

impl<W: Word> Order<W> {
    /// The order of the ordinals.
    #[inline]
    pub fn exact(coding: Coding<W>) -> Self {
        if coding.is_float() { Order::Ordinals(Ordinals(coding)) } else { Order::Integers(Integers(coding.offset)) }
    }

    /// An order in which the two zeros are equal, and a NaN is above everything and below nothing.
    #[inline]
    pub fn native(coding: Coding<W>) -> Self {
        if coding.is_float() { Order::Floats(Floats(coding)) } else { Self::exact(coding) }
    }

    /// An order that is exact in telling which keys are above any of the ordinals `bounds`.
    #[inline]
    pub fn against(coding: Coding<W>, bounds: impl IntoIterator<Item = W>) -> Self {
        // The float unit cannot tell apart the zeros or the NaNs, and may be set to take subnormals for zero.
        let is_ordinary = |bound| bound <= coding.last_number() && !coding.tiny().contains(&bound);
        if coding.is_float() && bounds.into_iter().all(is_ordinary) {
            Self::native(coding)
        } else {
            Self::exact(coding)
        }
    }
}

/// Evaluates the body, compiled for the token and for each kind of [`Order`].
macro_rules! with_order {
    ($simd:expr, $order:expr, |$compare:ident| $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || match $order {
                $crate::leaf::Order::Integers($compare) => $body,
                $crate::leaf::Order::Floats($compare) => $body,
                $crate::leaf::Order::Ordinals($compare) => $body,
            },
        )
    };
}
pub(super) use with_order;

/// One kind of [`Order`].
pub trait Compare<W: Word>: Copy {
    /// Keys in the form that [`Compare::above`] takes.
    fn view<S: Lanes<W>>(self, simd: S, keys: S::Vector) -> S::Vector;

    /// An ordinal in that form.
    #[inline(always)]
    fn bound(self, ordinal: W) -> W {
        ordinal
    }

    #[inline(always)]
    fn above<S: Lanes<W>>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Mask {
        simd.greater(a, b)
    }

    /// The set of the lanes of `keys` that are above `bound`.
    #[inline(always)]
    fn highs<S: Lanes<W>>(self, simd: S, keys: S::Vector, bound: S::Vector) -> u32 {
        simd.set_of(self.above(simd, self.view(simd, keys), bound))
    }
}

/// Integers, whose ordinals are one addition away.
#[derive(Clone, Copy)]
pub struct Integers<W>(W);

impl<W: Word> Compare<W> for Integers<W> {
    #[inline(always)]
    fn view<S: Lanes<W>>(self, simd: S, keys: S::Vector) -> S::Vector {
        simd.add(keys, simd.splat(self.0))
    }
}

/// Floats as the processor compares them.
#[derive(Clone, Copy)]
pub struct Floats<W>(Coding<W>);

impl<W: Word> Compare<W> for Floats<W> {
    #[inline(always)]
    fn view<S: Lanes<W>>(self, _: S, keys: S::Vector) -> S::Vector {
        keys
    }

    #[inline(always)]
    fn bound(self, ordinal: W) -> W {
        self.0.decode(ordinal)
    }

    #[inline(always)]
    fn above<S: Lanes<W>>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Mask {
        simd.greater_as_floats(a, b)
    }
}

/// Any keys by their ordinals.
#[derive(Clone, Copy)]
pub struct Ordinals<W>(pub Coding<W>);

impl<W: Word> Compare<W> for Ordinals<W> {
    #[inline(always)]
    fn view<S: Lanes<W>>(self, simd: S, keys: S::Vector) -> S::Vector {
        simd.encode(keys, self.0)
    }
}
