//! Comparisons into masks, and the operations that masks steer.

pub use super::arithmetic::*;
use super::lanes::*;

macro_rules! predicate {
    ($age:ident $prefix:ident $v:ident $int:ident, $name:ident [$($generics:tt)*] $lane:ty, |$a:ident, $b:ident| $holds:expr) => {
        pastey::paste! {
            #[inline]
            pub unsafe fn [<$prefix _mask_ $name _mask>]<$($generics)*>(k: mask!($lane, $v), a: $v, b: $v) -> mask!($lane, $v) {
                let holds = |$a: $lane, $b: $lane| $holds;
                mask_where(count::<$lane, $v>(), |i| bit(k, i) && holds(lane(&a, i), lane(&b, i))) as _
            }

            #[inline]
            pub unsafe fn [<$prefix _ $name _mask>]<$($generics)*>(a: $v, b: $v) -> mask!($lane, $v) {
                let holds = |$a: $lane, $b: $lane| $holds;
                mask_where(count::<$lane, $v>(), |i| holds(lane(&a, i), lane(&b, i))) as _
            }
        }
    };
}

macro_rules! integer_predicates {
    ($($suffix:ident $lane:ty),*) => { pastey::paste! { $(
        each_width!(new [i] predicate!([<cmpeq_ $suffix>] [] $lane, |a, b| a == b));
        each_width!(new [i] predicate!([<cmpneq_ $suffix>] [] $lane, |a, b| a != b));
        each_width!(new [i] predicate!([<cmplt_ $suffix>] [] $lane, |a, b| a < b));
        each_width!(new [i] predicate!([<cmple_ $suffix>] [] $lane, |a, b| a <= b));
        each_width!(new [i] predicate!([<cmpgt_ $suffix>] [] $lane, |a, b| a > b));
        each_width!(new [i] predicate!([<cmpge_ $suffix>] [] $lane, |a, b| a >= b));
        each_width!(new [i] predicate!([<cmp_ $suffix>] [const P: i32] $lane,
            |a, b| [a == b, a < b, a <= b, false][P as usize & 3] != (P & 4 != 0)));
        each_width!(new [i] predicate!([<test_ $suffix>] [] $lane, |a, b| a & b != 0));
        each_width!(new [i] predicate!([<testn_ $suffix>] [] $lane, |a, b| a & b == 0));
    )* } };
}

integer_predicates!(epu8 u8, epi8 i8, epi32 i32, epu32 u32, epi64 i64, epu64 u64);

/// Bit 2 of a predicate negates it, bit 3 flips its answer for NaN, and bit 4 only concerns exceptions.
fn float_predicate<T: PartialOrd>(predicate: i32, a: T, b: T) -> bool {
    let unordered = a.partial_cmp(&b).is_none();
    let base = [a == b, a < b, a <= b, unordered][predicate as usize & 3];
    base ^ (predicate & 4 != 0) ^ (predicate & 8 != 0 && unordered)
}

each_width!(new [] predicate!(cmp_ps [const P: i32] f32, |a, b| float_predicate(P, a, b)));
each_width!(new [d] predicate!(cmp_pd [const P: i32] f64, |a, b| float_predicate(P, a, b)));

macro_rules! steered {
    ($age:ident $prefix:ident $v:ident $int:ident, $suffix:ident $lane:ty) => {
        pastey::paste! {
            lanewise!(old $prefix $v $int, [<mov_ $suffix>] [] $lane, |a| a);

            #[inline]
            pub unsafe fn [<$prefix _mask_blend_ $suffix>](k: mask!($lane, $v), a: $v, b: $v) -> $v {
                blend::<$lane, $v>(k.into(), a, b)
            }

            #[inline]
            pub unsafe fn [<$prefix _mask_compress_ $suffix>](src: $v, k: mask!($lane, $v), a: $v) -> $v {
                let mut chosen = (0..count::<$lane, $v>()).filter(|&i| bit(k, i));
                build::<$lane, $v>(|i| chosen.next().map_or(lane(&src, i), |from| lane(&a, from)))
            }

            #[inline]
            pub unsafe fn [<$prefix _mask_expand_ $suffix>](src: $v, k: mask!($lane, $v), a: $v) -> $v {
                let rank = |i: usize| (u64::from(k) & ((1 << i) - 1)).count_ones() as usize;
                build::<$lane, $v>(|i| if bit(k, i) { lane(&a, rank(i)) } else { lane(&src, i) })
            }

            #[inline]
            pub unsafe fn [<$prefix _maskz_compress_ $suffix>](k: mask!($lane, $v), a: $v) -> $v {
                // SAFETY: the model is safe code.
                unsafe { [<$prefix _mask_compress_ $suffix>](bytemuck::Zeroable::zeroed(), k, a) }
            }

            #[inline]
            pub unsafe fn [<$prefix _maskz_expand_ $suffix>](k: mask!($lane, $v), a: $v) -> $v {
                // SAFETY: the model is safe code.
                unsafe { [<$prefix _mask_expand_ $suffix>](bytemuck::Zeroable::zeroed(), k, a) }
            }
        }
    };
}

each_width!(new [i] steered!(epi8 u8));
each_width!(new [i] steered!(epi32 u32));
each_width!(new [i] steered!(epi64 u64));
each_width!(new [] steered!(ps u32));
each_width!(new [d] steered!(pd u64));

macro_rules! sign_masks {
    ($age:ident $prefix:ident $v:ident $int:ident, $bits:literal $lane:ty) => {
        pastey::paste! {
            #[inline]
            pub unsafe fn [<$prefix _movepi $bits _mask>](a: $v) -> mask!($lane, $v) {
                mask_where(count::<$lane, $v>(), |i| lane::<$lane, $v>(&a, i) < 0) as _
            }

            #[inline]
            pub unsafe fn [<$prefix _movm_epi $bits>](k: mask!($lane, $v)) -> $v {
                build(|i| -<$lane>::from(bit(k, i)))
            }
        }
    };
}

each_width!(new [i] sign_masks!(32 i32));
each_width!(new [i] sign_masks!(64 i64));
