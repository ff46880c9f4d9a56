//! Lane-by-lane arithmetic, logic and shifts, and reductions.

pub use std::arch::x86_64::*;

use super::lanes::*;

macro_rules! ternary {
    ($age:ident $prefix:ident $v:ident $int:ident, $name:ident [$($generics:tt)*] $lane:ty,
        |$i:ident, $a:ident, $b:ident, $c:ident| $body:expr) => {
        accumulating!($age $prefix $name [$($generics)*] ($a, $b: $v, $c) -> $v as $lane = build::<$lane, $v>(|$i| {
            let [$a, $b, $c]: [$lane; 3] = [lane(&$a, $i), lane(&$b, $i), lane(&$c, $i)];
            $body
        }));
    };
}

macro_rules! reductions {
    ($v:ty, $lane:ty, $($name:ident $fold:expr),*) => { $(
        #[inline]
        pub unsafe fn $name(a: $v) -> $lane {
            (1..count::<$lane, $v>()).map(|i| lane::<$lane, $v>(&a, i)).fold(lane::<$lane, $v>(&a, 0), $fold)
        }
    )* };
}

macro_rules! integers {
    ($bits:literal, $unsigned:ident, $signed:ident, $age:ident) => { pastey::paste! {
        each_width!(old [i] lanewise!([<add_epi $bits>] [] $unsigned, |a, b| a.wrapping_add(b)));
        each_width!(old [i] lanewise!([<sub_epi $bits>] [] $unsigned, |a, b| a.wrapping_sub(b)));
        each_width!($age [i] lanewise!([<mullo_epi $bits>] [] $unsigned, |a, b| a.wrapping_mul(b)));
        each_width!($age [i] lanewise!([<min_epu $bits>] [] $unsigned, |a, b| a.min(b)));
        each_width!($age [i] lanewise!([<max_epu $bits>] [] $unsigned, |a, b| a.max(b)));
        each_width!($age [i] lanewise!([<min_epi $bits>] [] $signed, |a, b| a.min(b)));
        each_width!($age [i] lanewise!([<max_epi $bits>] [] $signed, |a, b| a.max(b)));
        each_width!($age [i] lanewise!([<abs_epi $bits>] [] $signed, |a| a.wrapping_abs()));
        each_width!(new [i] lanewise!([<and_epi $bits>] [] $unsigned, |a, b| a & b));
        each_width!(new [i] lanewise!([<or_epi $bits>] [] $unsigned, |a, b| a | b));
        each_width!(new [i] lanewise!([<xor_epi $bits>] [] $unsigned, |a, b| a ^ b));
        each_width!(new [i] lanewise!([<andnot_epi $bits>] [] $unsigned, |a, b| !a & b));
        each_width!(new [i] lanewise!([<lzcnt_epi $bits>] [] $unsigned, |a| a.leading_zeros() as _));
        each_width!(old [i] lanewise!([<slli_epi $bits>] [const N: u32] $unsigned, |a| a.unbounded_shl(N)));
        each_width!(old [i] lanewise!([<srli_epi $bits>] [const N: u32] $unsigned, |a| a.unbounded_shr(N)));
        each_width!($age [i] lanewise!([<srai_epi $bits>] [const N: u32] $signed, |a| a.unbounded_shr(N)));
        each_width!(new [i] lanewise!([<rol_epi $bits>] [const N: i32] $unsigned, |a| a.rotate_left(N as u32)));
        each_width!(new [i] lanewise!([<ror_epi $bits>] [const N: i32] $unsigned, |a| a.rotate_right(N as u32)));
        each_width!(old [i] lanewise!([<sllv_epi $bits>] [] $unsigned, |a, n| if n < $bits { a << n } else { 0 }));
        each_width!(old [i] lanewise!([<srlv_epi $bits>] [] $unsigned, |a, n| if n < $bits { a >> n } else { 0 }));
        each_width!($age [i] lanewise!([<srav_epi $bits>] [] $signed, |a, n| a >> (n as $unsigned).min($bits - 1)));
        each_width!(new [i] lanewise!([<shldi_epi $bits>] [const N: i32] $unsigned,
            |a, b| a << (N % $bits) | b.unbounded_shr($bits - N as u32 % $bits)));
        each_width!(new [i] lanewise!([<shrdi_epi $bits>] [const N: i32] $unsigned,
            |a, b| a >> (N % $bits) | b.unbounded_shl($bits - N as u32 % $bits)));
        each_width!(new [i] ternary!([<shldv_epi $bits>] [] $unsigned,
            |i, a, b, n| a << (n % $bits) | b.unbounded_shr($bits - n as u32 % $bits)));
        each_width!(new [i] ternary!([<shrdv_epi $bits>] [] $unsigned,
            |i, a, b, n| a >> (n % $bits) | b.unbounded_shl($bits - n as u32 % $bits)));
        each_width!(new [i] ternary!([<ternarylogic_epi $bits>] [const TABLE: i32] $unsigned, |i, a, b, c| {
            let literal = |x: $unsigned, set: i32| if set != 0 { x } else { !x };
            let rows = (0..8).filter(|row| TABLE >> row & 1 == 1);
            rows.fold(0, |sum, row| sum | literal(a, row & 4) & literal(b, row & 2) & literal(c, row & 1))
        }));
        three_forms!(new _mm512 [<sll_epi $bits>] [] (a: __m512i, n: __m128i) -> __m512i as $unsigned
            = build(|i| lane::<$unsigned, _>(&a, i).unbounded_shl(lane::<u64, _>(&n, 0).min(64) as u32)));
        three_forms!(new _mm512 [<srl_epi $bits>] [] (a: __m512i, n: __m128i) -> __m512i as $unsigned
            = build(|i| lane::<$unsigned, _>(&a, i).unbounded_shr(lane::<u64, _>(&n, 0).min(64) as u32)));
        reductions!(__m512i, $signed, [<_mm512_reduce_add_epi $bits>] $signed::wrapping_add,
            [<_mm512_reduce_min_epi $bits>] Ord::min, [<_mm512_reduce_max_epi $bits>] Ord::max,
            [<_mm512_reduce_or_epi $bits>] |a, b| a | b, [<_mm512_reduce_and_epi $bits>] |a, b| a & b);
        reductions!(__m512i, $unsigned, [<_mm512_reduce_min_epu $bits>] Ord::min, [<_mm512_reduce_max_epu $bits>] Ord::max);
    } };
}

integers!(32, u32, i32, old);
integers!(64, u64, i64, new);

each_width!(old [i] lanewise!(add_epi8 [] u8, |a, b| a.wrapping_add(b)));
each_width!(old [i] lanewise!(sub_epi8 [] u8, |a, b| a.wrapping_sub(b)));
each_width!(old [i] lanewise!(adds_epu8 [] u8, |a, b| a.saturating_add(b)));
each_width!(old [i] lanewise!(min_epi8 [] i8, |a, b| a.min(b)));
each_width!(old [i] lanewise!(max_epi8 [] i8, |a, b| a.max(b)));
each_width!(old [i] lanewise!(add_epi16 [] u16, |a, b| a.wrapping_add(b)));
each_width!(old [i] lanewise!(sub_epi16 [] u16, |a, b| a.wrapping_sub(b)));
each_width!(old [i] lanewise!(mul_epu32 [] u64, |a, b| u64::from(a as u32) * u64::from(b as u32)));
each_width!(old [i] lanewise!(mul_epi32 [] i64, |a, b| i64::from(a as i32) * i64::from(b as i32)));
each_width!(old [i] lanewise!(madd_epi16 [] i32,
    |a, b| (i32::from(a as i16) * i32::from(b as i16)).wrapping_add((a >> 16) * (b >> 16))));

lanewise!(new _mm512 __m512i __m512i, and_si512 [] u64, |a, b| a & b);
lanewise!(new _mm512 __m512i __m512i, or_si512 [] u64, |a, b| a | b);
lanewise!(new _mm512 __m512i __m512i, xor_si512 [] u64, |a, b| a ^ b);
lanewise!(new _mm512 __m512i __m512i, andnot_si512 [] u64, |a, b| !a & b);

const LOW_52: u64 = (1 << 52) - 1;

fn product_52(a: u64, b: u64) -> u128 {
    u128::from(a & LOW_52) * u128::from(b & LOW_52)
}

each_width!(new [i] ternary!(madd52lo_epu64 [] u64, |i, a, b, c| a.wrapping_add(product_52(b, c) as u64 & LOW_52)));
each_width!(new [i] ternary!(madd52hi_epu64 [] u64, |i, a, b, c| a.wrapping_add((product_52(b, c) >> 52) as u64)));

macro_rules! floats {
    ($suffix:ident, $float:ident, $bits:ident, $v:ident, $kind:tt) => {
        pastey::paste! {
            each_width!(old $kind lanewise!([<add_ $suffix>] [] $float, |a, b| a + b));
            each_width!(old $kind lanewise!([<sub_ $suffix>] [] $float, |a, b| a - b));
            each_width!(old $kind lanewise!([<mul_ $suffix>] [] $float, |a, b| a * b));
            each_width!(old $kind lanewise!([<div_ $suffix>] [] $float, |a, b| a / b));
            // The second operand wins a tie or a NaN.
            each_width!(old $kind lanewise!([<min_ $suffix>] [] $float, |a, b| if a < b { a } else { b }));
            each_width!(old $kind lanewise!([<max_ $suffix>] [] $float, |a, b| if a > b { a } else { b }));
            each_width!(new $kind lanewise!([<abs_ $suffix>] [] $float, |a| a.abs()));
            each_width!(old $kind lanewise!([<and_ $suffix>] [] $bits, |a, b| a & b));
            each_width!(old $kind lanewise!([<or_ $suffix>] [] $bits, |a, b| a | b));
            each_width!(old $kind lanewise!([<xor_ $suffix>] [] $bits, |a, b| a ^ b));
            each_width!(old $kind lanewise!([<andnot_ $suffix>] [] $bits, |a, b| !a & b));
            each_width!(new $kind lanewise!([<roundscale_ $suffix>] [const MODE: i32] $float, |a| {
                assert!(MODE >> 4 == 0, "only rounding to integers is modelled");
                [a.round_ties_even(), a.floor(), a.ceil(), a.trunc()][if MODE & 4 == 0 { MODE as usize & 3 } else { 0 }]
            }));
            each_width!(old $kind ternary!([<fmadd_ $suffix>] [] $float, |i, a, b, c| a.mul_add(b, c)));
            each_width!(old $kind ternary!([<fmsub_ $suffix>] [] $float, |i, a, b, c| a.mul_add(b, -c)));
            each_width!(old $kind ternary!([<fnmadd_ $suffix>] [] $float, |i, a, b, c| (-a).mul_add(b, c)));
            each_width!(old $kind ternary!([<fnmsub_ $suffix>] [] $float, |i, a, b, c| (-a).mul_add(b, -c)));
            each_width!(old $kind ternary!([<fmaddsub_ $suffix>] [] $float, |i, a, b, c| a.mul_add(b, [-c, c][i % 2])));
            each_width!(old $kind ternary!([<fmsubadd_ $suffix>] [] $float, |i, a, b, c| a.mul_add(b, [c, -c][i % 2])));
            reductions!($v, $float, [<_mm512_reduce_add_ $suffix>] |a, b| a + b,
                [<_mm512_reduce_min_ $suffix>] $float::min, [<_mm512_reduce_max_ $suffix>] $float::max);
        }
    };
}

floats!(ps, f32, u32, __m512, []);
floats!(pd, f64, u64, __m512d, [d]);
