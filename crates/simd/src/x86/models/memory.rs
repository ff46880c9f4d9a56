//! Loads and stores. A masked-off lane touches no memory, and the aligned forms check their address.

pub use super::convert::*;
use super::lanes::*;

macro_rules! accesses {
    ($age:ident $prefix:ident $v:ident $int:ident, $suffix:ident $lane:ty) => {
        accesses!(@one $age $prefix $v, $suffix $lane, loadu storeu 1);
        accesses!(@one $age $prefix $v, $suffix $lane, load store size_of::<$v>());
    };
    (@one $age:ident $prefix:ident $v:ident, $suffix:ident $lane:ty, $load:ident $store:ident $align:expr) => {
        pastey::paste! {
            if_new!($age #[inline] pub unsafe fn [<$prefix _ $load _ $suffix>](from: *const $lane) -> $v {
                // SAFETY: the caller vouches for a whole register.
                unsafe { aligned(from, $align).cast::<$v>().read_unaligned() }
            });

            if_new!($age #[inline] pub unsafe fn [<$prefix _ $store _ $suffix>](to: *mut $lane, a: $v) {
                // SAFETY: the caller vouches for a whole register.
                unsafe { aligned(to, $align).cast::<$v>().write_unaligned(a) }
            });

            #[inline]
            pub unsafe fn [<$prefix _mask_ $load _ $suffix>](src: $v, k: mask!($lane, $v), from: *const $lane) -> $v {
                // SAFETY: the caller vouches for the lanes of the mask.
                unsafe { load_masked(src, k.into(), aligned(from, $align)) }
            }

            #[inline]
            pub unsafe fn [<$prefix _maskz_ $load _ $suffix>](k: mask!($lane, $v), from: *const $lane) -> $v {
                // SAFETY: the caller vouches for the lanes of the mask.
                unsafe { load_masked(bytemuck::Zeroable::zeroed(), k.into(), aligned(from, $align)) }
            }

            #[inline]
            pub unsafe fn [<$prefix _mask_ $store _ $suffix>](to: *mut $lane, k: mask!($lane, $v), a: $v) {
                // SAFETY: the caller vouches for the lanes of the mask.
                unsafe { store_masked(aligned(to, $align), k.into(), a) }
            }
        }
    };
}

#[inline]
fn aligned<T>(address: *const T, alignment: usize) -> *mut T {
    assert!(address.addr().is_multiple_of(alignment), "an aligned access to {address:p} would fault");
    address.cast_mut()
}

unsafe fn load_masked<T: bytemuck::Pod, V: bytemuck::Pod>(src: V, mask: u64, from: *const T) -> V {
    // SAFETY: the caller vouches for the lanes of the mask.
    build(|i| if bit(mask, i) { unsafe { from.wrapping_add(i).read_unaligned() } } else { lane(&src, i) })
}

#[inline(never)]
unsafe fn store_masked<T: bytemuck::Pod, V: bytemuck::Pod>(to: *mut T, mask: u64, a: V) {
    for i in (0..count::<T, V>()).filter(|&i| bit(mask, i)) {
        // SAFETY: the caller vouches for the lanes of the mask.
        unsafe { to.wrapping_add(i).write_unaligned(lane(&a, i)) };
    }
}

each_width!(new [i] accesses!(epi8 i8));
each_width!(new [i] accesses!(epi16 i16));
each_width!(new [i] accesses!(epi32 i32));
each_width!(new [i] accesses!(epi64 i64));
each_width!(old [] accesses!(ps f32));
each_width!(old [d] accesses!(pd f64));

macro_rules! whole_registers {
    ($pointee:ty, $v:ty, $align:expr, $($load:ident)?, $store:ident) => {
        $(
            #[inline]
            pub unsafe fn $load(from: *const $pointee) -> $v {
                // SAFETY: the caller vouches for a whole register.
                unsafe { aligned(from, $align).cast::<$v>().read_unaligned() }
            }
        )?

        #[inline]
        pub unsafe fn $store(to: *mut $pointee, a: $v) {
            // SAFETY: the caller vouches for a whole register.
            unsafe { aligned(to, $align).cast::<$v>().write_unaligned(a) }
        }
    };
}

whole_registers!(__m512i, __m512i, 1, _mm512_loadu_si512, _mm512_storeu_si512);
whole_registers!(__m512i, __m512i, 64, _mm512_load_si512, _mm512_store_si512);
whole_registers!(__m512i, __m512i, 64, , _mm512_stream_si512);
whole_registers!(f32, __m512, 64, , _mm512_stream_ps);
whole_registers!(f64, __m512d, 64, , _mm512_stream_pd);

macro_rules! gathers {
    ($($name:ident $index_v:ty, $index:ty => $v:ty, $lane:ty;)*) => { $(
        #[inline]
        pub unsafe fn $name<const SCALE: i32>(offsets: $index_v, base: *const $lane) -> $v {
            let offset = |i| lane::<$index, _>(&offsets, i) as isize * SCALE as isize;
            // SAFETY: the caller vouches for each address.
            build(|i| unsafe { base.wrapping_byte_offset(offset(i)).read_unaligned() })
        }
    )* };
}

gathers! {
    _mm512_i64gather_epi64 __m512i, i64 => __m512i, i64;
    _mm512_i64gather_pd __m512i, i64 => __m512d, f64;
    _mm512_i32gather_epi32 __m512i, i32 => __m512i, i32;
    _mm512_i32gather_epi64 __m256i, i32 => __m512i, i64;
}
