//! Permutations, across the register and within its 128-bit quarters.

use super::lanes::*;
pub use super::memory::*;

/// Lane `i` of `a` followed by `b`.
fn joined<T: bytemuck::Pod, V: bytemuck::Pod>(a: &V, b: &V, i: usize) -> T {
    let lanes = count::<T, V>();
    lane(if i % (2 * lanes) < lanes { a } else { b }, i % lanes)
}

/// The `i`-th two-bit field of an immediate.
fn field(immediate: i32, i: usize) -> usize {
    (immediate >> (2 * (i % 4))) as usize & 3
}

macro_rules! by_indices {
    ($age:ident $prefix:ident $v:ident $int:ident, $suffix:ident $lane:ty) => {
        pastey::paste! {
            three_forms!(new $prefix [<permutexvar_ $suffix>] [] (indices: $int, a: $v) -> $v as $lane
                = build::<$lane, $v>(|i| joined(&a, &a, lane::<$lane, _>(&indices, i) as usize)));
            accumulating!(new $prefix [<permutex2var_ $suffix>] [] (a, indices: $int, b) -> $v as $lane
                = build::<$lane, $v>(|i| joined(&a, &b, lane::<$lane, _>(&indices, i) as usize)));
        }
    };
}

each_width!(new [i] by_indices!(epi8 u8));
each_width!(new [i] by_indices!(epi16 u16));
each_width!(new [i] by_indices!(epi32 u32));
each_width!(new [i] by_indices!(epi64 u64));
each_width!(new [] by_indices!(ps u32));
each_width!(new [d] by_indices!(pd u64));

/// A permutation fixed by an immediate: lane `$i` comes from lane `$from` of the operands in a row, each `$n` long.
macro_rules! fixed {
    ($age:ident $prefix:ident $v:ident $int:ident, $name:ident $generics:tt $lane:ty, ($($a:ident),*),
        |$i:ident, $n:pat_param| $from:expr) => {
        three_forms!($age $prefix $name $generics ($($a: $v),*) -> $v as $lane = build::<$lane, $v>(|$i| {
            let lanes = count::<$lane, $v>();
            let $n = lanes;
            let from: usize = $from;
            lane(&[$($a),*][from / lanes], from % lanes)
        }));
    };
}

macro_rules! families {
    ($narrow:ident $narrow_kind:tt, $wide:ident $wide_kind:tt) => { pastey::paste! {
        each_width!(old $narrow_kind fixed!([<unpacklo_ $narrow>] [] u32, (a, b), |i, n| i % 2 * n + i / 4 * 4 + i % 4 / 2));
        each_width!(old $narrow_kind fixed!([<unpackhi_ $narrow>] [] u32, (a, b), |i, n| i % 2 * n + i / 4 * 4 + i % 4 / 2 + 2));
        each_width!(old $wide_kind fixed!([<unpacklo_ $wide>] [] u64, (a, b), |i, n| i % 2 * n + (i & !1)));
        each_width!(old $wide_kind fixed!([<unpackhi_ $wide>] [] u64, (a, b), |i, n| i % 2 * n + (i | 1)));
        each_width!(new $wide_kind fixed!([<permutex_ $wide>] [const M: i32] u64, (a), |i, _| i / 4 * 4 + field(M, i)));
    } };
}

families!(epi32[i], epi64[i]);
families!(ps [], pd [d]);

each_width!(old [i] fixed!(shuffle_epi32 [const M: i32] u32, (a), |i, _| i / 4 * 4 + field(M, i)));
each_width!(old [] fixed!(permute_ps [const M: i32] u32, (a), |i, _| i / 4 * 4 + field(M, i)));
each_width!(old [] fixed!(shuffle_ps [const M: i32] u32, (a, b), |i, n| i % 4 / 2 * n + i / 4 * 4 + field(M, i)));
each_width!(old [] fixed!(moveldup_ps [] u32, (a), |i, _| i & !1));
each_width!(old [] fixed!(movehdup_ps [] u32, (a), |i, _| i | 1));
each_width!(old [d] fixed!(movedup_pd [] u64, (a), |i, _| i & !1));
each_width!(old [d] fixed!(permute_pd [const M: i32] u64, (a), |i, _| (i & !1) + (M as usize >> i & 1)));
each_width!(old [d] fixed!(shuffle_pd [const M: i32] u64, (a, b), |i, n| i % 2 * n + (i & !1) + (M as usize >> i & 1)));
// The first operand is the upper half of the window.
each_width!(new [i] fixed!(alignr_epi32 [const M: i32] u32, (a, b), |i, n| (i + M as usize % n + n) % (2 * n)));
each_width!(new [i] fixed!(alignr_epi64 [const M: i32] u64, (a, b), |i, n| (i + M as usize % n + n) % (2 * n)));

macro_rules! quarters {
    ($($name:ident $v:ident $lane:ty),*) => { $(
        fixed!(new _mm512 $v __m512i, $name [const M: i32] $lane, (a, b), |i, n| {
            let (quarter, within) = (i / (n / 4), i % (n / 4));
            quarter / 2 * n + field(M, quarter) * (n / 4) + within
        });
    )* };
}

quarters!(shuffle_i32x4 __m512i u32, shuffle_i64x2 __m512i u64, shuffle_f32x4 __m512 u32, shuffle_f64x2 __m512d u64);

three_forms!(new _mm512 shuffle_epi8 [] (a: __m512i, indices: __m512i) -> __m512i as u8 = build::<u8, _>(|i| {
    let index: u8 = lane(&indices, i);
    if index < 0x80 { lane(&a, i / 16 * 16 + usize::from(index % 16)) } else { 0 }
}));

/// Each quarter of the result is that of `a` and then that of `b`, with every lane saturated to half its width.
macro_rules! packs {
    ($($name:ident $wide:ty => $narrow:ty),*) => { $(
        three_forms!(new _mm512 $name [] (a: __m512i, b: __m512i) -> __m512i as $narrow = build(|i| {
            let n = count::<$wide, __m128i>();
            let wide: $wide = lane(&[a, b][i / n % 2], i / (2 * n) * n + i % n);
            wide.clamp(<$narrow>::MIN.into(), <$narrow>::MAX.into()) as $narrow
        }));
    )* };
}

packs!(packs_epi32 i32 => i16, packus_epi16 i16 => u8);

three_forms!(new _mm512 multishift_epi64_epi8 [] (shifts: __m512i, a: __m512i) -> __m512i as u8
    = build(|i| lane::<u64, _>(&a, i / 8).rotate_right(lane::<u8, _>(&shifts, i).into()) as u8));
