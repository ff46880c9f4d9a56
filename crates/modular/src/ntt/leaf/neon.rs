//! The data movements of NEON.

use std::arch::aarch64::*;

use sunder_simd::{F64x2, Neon, Vector};

use super::{fused::Fused, unpack::Places};

impl Fused for Neon {
    #[inline(always)]
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> F64x2 {
        let zeros = F64x2::from_slice(self, &places.zeros[first..]);
        // SAFETY: the token proves NEON, the slicing checks for two masks, and the caller vouches for the group.
        unsafe {
            let words =
                vcombine_u64(vcreate_u64(places.word(group, first)), vcreate_u64(places.word(group, first + 1)));
            let digits = vandq_u64(words, vld1q_u64(places.masks[first..first + 2].as_ptr()));
            F64x2::from_raw(self, vreinterpretq_f64_u64(veorq_u64(digits, vreinterpretq_u64_f64(zeros.raw())))) - zeros
        }
    }
}
