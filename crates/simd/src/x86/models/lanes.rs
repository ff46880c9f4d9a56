//! Registers as arrays of lanes, and the macros that turn one lane's definition into a family of intrinsics.

use bytemuck::Pod;

pub fn count<T, V>() -> usize {
    size_of::<V>() / size_of::<T>()
}

pub fn lane<T: Pod, V: Pod>(register: &V, i: usize) -> T {
    bytemuck::cast_slice(bytemuck::bytes_of(register))[i]
}

/// The register whose lane `i` is `value(i)`. Out of line, to keep emulated leaves quick to compile.
#[inline(never)]
pub fn build<T: Pod, V: Pod>(mut value: impl FnMut(usize) -> T) -> V {
    let mut register = V::zeroed();
    for (i, lane) in bytemuck::cast_slice_mut(bytemuck::bytes_of_mut(&mut register)).iter_mut().enumerate() {
        *lane = value(i);
    }
    register
}

pub fn bit(mask: impl Into<u64>, i: usize) -> bool {
    mask.into() >> i & 1 == 1
}

pub fn blend<T: Pod, V: Pod>(mask: u64, off: V, on: V) -> V {
    build::<T, V>(|i| lane(if bit(mask, i) { &on } else { &off }, i))
}

#[inline(never)]
pub fn mask_where(lanes: usize, holds: impl Fn(usize) -> bool) -> u64 {
    (0..lanes).map(|i| u64::from(holds(i)) << i).sum()
}

/// Names the mask type of a register with `N` lanes.
pub trait Lanes<const N: usize> {
    type Mask;
}

macro_rules! mask_types {
    ($($lanes:literal $mask:ty),*) => { $(impl Lanes<$lanes> for () { type Mask = $mask; })* };
}
mask_types!(2 u8, 4 u8, 8 u8, 16 u16, 32 u32, 64 u64);

macro_rules! mask {
    ($lane:ty, $v:ty) => {
        <() as super::lanes::Lanes<{ size_of::<$v>() / size_of::<$lane>() }>>::Mask
    };
}

/// Calls `$then!` with the prefix, register and integer register of each width. The first token says whether to model
/// the unmasked form too: `new` does at every width, `old` only at 512 bits, since AVX2 has the narrower ones.
macro_rules! each_width {
    ($age:ident [$($kind:ident)?] $then:ident!($($rest:tt)*)) => { pastey::paste! {
        $then!(new _mm512 [<__m512 $($kind)?>] __m512i, $($rest)*);
        $then!($age _mm256 [<__m256 $($kind)?>] __m256i, $($rest)*);
        $then!($age _mm [<__m128 $($kind)?>] __m128i, $($rest)*);
    } };
}

macro_rules! if_new {
    (new $item:item) => {
        $item
    };
    (old $item:item) => {};
}

/// The plain, merging and zeroing forms of an operation whose result is the register `$result`.
macro_rules! three_forms {
    ($age:ident $prefix:ident $name:ident [$($generics:tt)*] ($($argument:ident: $type:ty),*) -> $v:ty as $lane:ty
        = $result:expr) => { pastey::paste! {
        if_new!($age #[inline] pub unsafe fn [<$prefix _ $name>]<$($generics)*>($($argument: $type),*) -> $v {
            $result
        });

        #[inline]
        pub unsafe fn [<$prefix _mask_ $name>]<$($generics)*>(
            src: $v, k: mask!($lane, $v), $($argument: $type),*
        ) -> $v {
            blend::<$lane, $v>(k.into(), src, $result)
        }

        #[inline]
        pub unsafe fn [<$prefix _maskz_ $name>]<$($generics)*>(k: mask!($lane, $v), $($argument: $type),*) -> $v {
            blend::<$lane, $v>(k.into(), bytemuck::Zeroable::zeroed(), $result)
        }
    } };
}

/// The three forms of an operation whose result lane depends on the same lane of each operand.
macro_rules! lanewise {
    ($age:ident $prefix:ident $v:ident $int:ident, $name:ident [$($generics:tt)*] $lane:ty, |$($a:ident),*| $body:expr) => {
        three_forms!($age $prefix $name [$($generics)*] ($($a: $v),*) -> $v as $lane = build::<$lane, $v>(|i| {
            $(let $a: $lane = lane(&$a, i);)*
            $body
        }));
    };
}

/// The forms of a three-operand operation, whose merging form keeps the first operand.
macro_rules! accumulating {
    ($age:ident $prefix:ident $name:ident [$($generics:tt)*] ($a:ident, $b:ident: $second:ty, $c:ident) -> $v:ty
        as $lane:ty = $result:expr) => { pastey::paste! {
        if_new!($age #[inline] pub unsafe fn [<$prefix _ $name>]<$($generics)*>($a: $v, $b: $second, $c: $v) -> $v {
            $result
        });

        #[inline]
        pub unsafe fn [<$prefix _mask_ $name>]<$($generics)*>($a: $v, k: mask!($lane, $v), $b: $second, $c: $v) -> $v {
            blend::<$lane, $v>(k.into(), $a, $result)
        }

        #[inline]
        pub unsafe fn [<$prefix _maskz_ $name>]<$($generics)*>(k: mask!($lane, $v), $a: $v, $b: $second, $c: $v) -> $v {
            blend::<$lane, $v>(k.into(), bytemuck::Zeroable::zeroed(), $result)
        }
    } };
}
