//! Constants, broadcasts, casts, halves, and conversions between lane types.

pub use super::compare::*;
use super::lanes::*;

macro_rules! splat {
    ($age:ident $prefix:ident $v:ident $int:ident, $name:ident $lane:ty) => {
        three_forms!($age $prefix $name [] (a: $lane) -> $v as $lane = build(|_| a));
    };
}

each_width!(old [i] splat!(set1_epi8 i8));
each_width!(old [i] splat!(set1_epi16 i16));
each_width!(old [i] splat!(set1_epi32 i32));
each_width!(old [i] splat!(set1_epi64 i64));
each_width!(old [] splat!(set1_ps f32));
each_width!(old [d] splat!(set1_pd f64));

macro_rules! from_lanes {
    ($suffix:ident $v:ty, $lane:ty, $($e:ident)*) => { pastey::paste! {
        #[inline]
        #[allow(clippy::too_many_arguments)]
        pub unsafe fn [<_mm512_setr_ $suffix>]($($e: $lane),*) -> $v {
            bytemuck::cast([$($e),*])
        }

        #[inline]
        #[allow(clippy::too_many_arguments)]
        pub unsafe fn [<_mm512_set_ $suffix>]($($e: $lane),*) -> $v {
            build(|i| [$($e),*][count::<$lane, $v>() - 1 - i])
        }
    } };
}

from_lanes!(epi64 __m512i, i64, a b c d e f g h);
from_lanes!(pd __m512d, f64, a b c d e f g h);
from_lanes!(epi32 __m512i, i32, a b c d e f g h j k l m n o p q);
from_lanes!(ps __m512, f32, a b c d e f g h j k l m n o p q);

macro_rules! zeros {
    ($($name:ident $v:ty),*) => { $(
        #[inline]
        pub unsafe fn $name() -> $v {
            bytemuck::Zeroable::zeroed()
        }
    )* };
}

zeros!(_mm512_setzero_si512 __m512i, _mm512_setzero_epi32 __m512i, _mm512_setzero_ps __m512, _mm512_setzero_pd __m512d);

/// Bit casts that keep the low bits. Upper bits that the intrinsic leaves undefined get `$fill`.
macro_rules! casts {
    ($fill:expr; $($name:ident $from:ty => $to:ty),* $(,)?) => { $(
        #[inline]
        pub unsafe fn $name(a: $from) -> $to {
            build::<u32, $to>(|i| if i < count::<u32, $from>() { lane(&a, i) } else { $fill })
        }
    )* };
}

casts! { 0xdead_beef;
    _mm512_castps_si512 __m512 => __m512i, _mm512_castsi512_ps __m512i => __m512,
    _mm512_castpd_si512 __m512d => __m512i, _mm512_castsi512_pd __m512i => __m512d,
    _mm512_castps_pd __m512 => __m512d, _mm512_castpd_ps __m512d => __m512,
    _mm512_castsi512_si256 __m512i => __m256i, _mm512_castsi512_si128 __m512i => __m128i,
    _mm512_castps512_ps256 __m512 => __m256, _mm512_castps512_ps128 __m512 => __m128,
    _mm512_castpd512_pd256 __m512d => __m256d, _mm512_castpd512_pd128 __m512d => __m128d,
    _mm512_castsi256_si512 __m256i => __m512i, _mm512_castsi128_si512 __m128i => __m512i,
    _mm512_castps256_ps512 __m256 => __m512, _mm512_castps128_ps512 __m128 => __m512,
    _mm512_castpd256_pd512 __m256d => __m512d, _mm512_castpd128_pd512 __m128d => __m512d,
    _mm512_cvtsi512_si32 __m512i => i32, _mm512_cvtss_f32 __m512 => f32, _mm512_cvtsd_f64 __m512d => f64,
}

casts! { 0;
    _mm512_zextsi256_si512 __m256i => __m512i, _mm512_zextsi128_si512 __m128i => __m512i,
    _mm512_zextps256_ps512 __m256 => __m512, _mm512_zextpd256_pd512 __m256d => __m512d,
    _mm512_zextps128_ps512 __m128 => __m512, _mm512_zextpd128_pd512 __m128d => __m512d,
}

/// Broadcast, extraction and insertion of a half or a quarter.
macro_rules! parts {
    ($($shape:ident $lane:ty, $part:ty, $v:ty);* $(;)?) => { pastey::paste! { $(
        three_forms!(new _mm512 [<broadcast_ $shape>] [] (a: $part) -> $v as $lane
            = build::<$lane, $v>(|i| lane(&a, i % count::<$lane, $part>())));
        three_forms!(new _mm512 [<insert $shape>] [const AT: i32] (a: $v, b: $part) -> $v as $lane
            = build::<$part, $v>(|i| if i == AT as usize { b } else { lane(&a, i) }));
    )* } };
}

parts! {
    i64x4 u64, __m256i, __m512i; i32x8 u32, __m256i, __m512i; i64x2 u64, __m128i, __m512i; i32x4 u32, __m128i, __m512i;
    f64x4 u64, __m256d, __m512d; f32x8 u32, __m256, __m512; f64x2 u64, __m128d, __m512d; f32x4 u32, __m128, __m512;
}

macro_rules! extracts {
    ($($name:ident $v:ty => $part:ty),* $(,)?) => { $(
        #[inline]
        pub unsafe fn $name<const AT: i32>(a: $v) -> $part {
            lane(&a, AT as usize)
        }
    )* };
}

extracts! {
    _mm512_extracti64x4_epi64 __m512i => __m256i, _mm512_extracti32x8_epi32 __m512i => __m256i,
    _mm512_extracti64x2_epi64 __m512i => __m128i, _mm512_extracti32x4_epi32 __m512i => __m128i,
    _mm512_extractf64x4_pd __m512d => __m256d, _mm512_extractf32x8_ps __m512 => __m256,
    _mm512_extractf64x2_pd __m512d => __m128d, _mm512_extractf32x4_ps __m512 => __m128,
}

three_forms!(new _mm512 broadcastq_epi64 [] (a: __m128i) -> __m512i as u64 = build::<u64, _>(|_| lane(&a, 0)));
three_forms!(new _mm512 broadcastd_epi32 [] (a: __m128i) -> __m512i as u32 = build::<u32, _>(|_| lane(&a, 0)));
three_forms!(new _mm512 broadcastsd_pd [] (a: __m128d) -> __m512d as u64 = build::<u64, _>(|_| lane(&a, 0)));
three_forms!(new _mm512 broadcastss_ps [] (a: __m128) -> __m512 as u32 = build::<u32, _>(|_| lane(&a, 0)));

/// Float to integer. Out of range, the instruction gives the least signed or the greatest unsigned value.
macro_rules! to_integer {
    ($whole:expr, $integer:ident.$indefinite:ident) => {
        if $whole.is_nan() {
            $integer::$indefinite
        } else {
            $integer::try_from($whole as i128).unwrap_or($integer::$indefinite)
        }
    };
}

macro_rules! conversions {
    ($($name:ident $from_v:ty, $from:ty => $to_v:ty, $to:ty, |$a:ident| $body:expr;)*) => { $(
        three_forms!(new _mm512 $name [] (a: $from_v) -> $to_v as $to = build::<$to, $to_v>(|i| {
            let $a: $from = lane(&a, i);
            $body
        }));
    )* };
}

conversions! {
    cvtepu8_epi32 __m128i, u8 => __m512i, u32, |a| a.into();
    cvtepu8_epi64 __m128i, u8 => __m512i, u64, |a| a.into();
    cvtepu16_epi32 __m256i, u16 => __m512i, u32, |a| a.into();
    cvtepu16_epi64 __m128i, u16 => __m512i, u64, |a| a.into();
    cvtepu32_epi64 __m256i, u32 => __m512i, u64, |a| a.into();
    cvtepi32_epi64 __m256i, i32 => __m512i, i64, |a| a.into();
    cvtepi64_epi32 __m512i, u64 => __m256i, u32, |a| a as u32;
    cvtepi32_epi16 __m512i, u32 => __m256i, u16, |a| a as u16;
    cvtepi32_epi8 __m512i, u32 => __m128i, u8, |a| a as u8;
    cvtepi32_pd __m256i, i32 => __m512d, f64, |a| a.into();
    cvtepu32_pd __m256i, u32 => __m512d, f64, |a| a.into();
    cvtepi32_ps __m512i, i32 => __m512, f32, |a| a as f32;
    cvtepi64_pd __m512i, i64 => __m512d, f64, |a| a as f64;
    cvtepu64_pd __m512i, u64 => __m512d, f64, |a| a as f64;
    cvtps_pd __m256, f32 => __m512d, f64, |a| a.into();
    cvtpd_ps __m512d, f64 => __m256, f32, |a| a as f32;
    cvtpd_epi32 __m512d, f64 => __m256i, i32, |a| to_integer!(a.round_ties_even(), i32.MIN);
    cvttpd_epi32 __m512d, f64 => __m256i, i32, |a| to_integer!(a.trunc(), i32.MIN);
    cvtpd_epi64 __m512d, f64 => __m512i, i64, |a| to_integer!(a.round_ties_even(), i64.MIN);
    cvttpd_epi64 __m512d, f64 => __m512i, i64, |a| to_integer!(a.trunc(), i64.MIN);
    cvtpd_epu64 __m512d, f64 => __m512i, u64, |a| to_integer!(a.round_ties_even(), u64.MAX);
    cvttpd_epu64 __m512d, f64 => __m512i, u64, |a| to_integer!(a.trunc(), u64.MAX);
}
