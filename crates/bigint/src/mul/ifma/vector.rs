//! The instructions in use, as safe methods of the token.

use sunder_core::{Context, cutoffs::mul::IFMA};
use sunder_simd::{Arch, Avx512Ifma, x86::*};

/// Eight digits, or eight sums of digits, least significant first.
pub(crate) type Block = __m512i;

/// The proof that the processor has IFMA and VBMI.
#[derive(Clone, Copy)]
pub(crate) struct Ifma(Avx512Ifma);

/// Converting two limbs to digits and back costs about as much as this many scalar products.
const TWICE_CONVERSION_COST: usize = 5;

/// A constant block, from a formula for each of its bytes.
macro_rules! byte_table {
    (|$byte:ident| $value:expr) => {{
        let (mut table, mut $byte) = ([0u8; 64], 0);
        while $byte < 64 {
            table[$byte] = ($value) as u8;
            $byte += 1;
        }
        bytemuck::must_cast::<_, Block>(table)
    }};
}
pub(crate) use byte_table;

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: the token proves the instruction, which touches no memory.
            unsafe { $body }
        }
    )*};
}

impl Ifma {
    #[inline]
    pub(crate) fn of(cx: &Context) -> Option<Self> {
        if let Arch::Avx512Ifma(token) = cx.arch() { Some(Self(token)) } else { None }
    }

    /// The token, if factors of these lengths repay their conversion: mn - c(m + n) must reach its value at the cutoff.
    #[inline]
    pub(crate) fn for_lengths(a_len: usize, b_len: usize, cx: &Context) -> Option<Self> {
        let net = |len: usize| (2 * len).saturating_sub(TWICE_CONVERSION_COST);
        Self::of(cx).filter(|_| net(a_len) * net(b_len) >= net(cx.cutoff(&IFMA)).pow(2))
    }

    #[inline(always)]
    pub(crate) fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        self.0.vectorize(leaf)
    }

    operations! {
        splat(value: u64) -> Block = _mm512_set1_epi64(value as i64);
        add(x: Block, y: Block) -> Block = _mm512_add_epi64(x, y);
        sub(x: Block, y: Block) -> Block = _mm512_sub_epi64(x, y);
        sub_where(lanes: u8, x: Block, y: Block) -> Block = _mm512_mask_sub_epi64(x, lanes, x, y);
        and(x: Block, y: Block) -> Block = _mm512_and_si512(x, y);
        or(x: Block, y: Block) -> Block = _mm512_or_si512(x, y);
        xor(x: Block, y: Block) -> Block = _mm512_xor_si512(x, y);
        shl(x: Block, bits: Block) -> Block = _mm512_sllv_epi64(x, bits);
        shr(x: Block, bits: Block) -> Block = _mm512_srlv_epi64(x, bits);
        /// The twelve bits of each lane above its digit.
        excess(x: Block) -> Block = _mm512_srli_epi64::<52>(x);
        greater(x: Block, y: Block) -> u8 = _mm512_cmpgt_epu64_mask(x, y);
        equal(x: Block, y: Block) -> u8 = _mm512_cmpeq_epu64_mask(x, y);
        nonzero(x: Block) -> u8 = _mm512_test_epi64_mask(x, x);
        pick_bytes(x: Block, sources: Block) -> Block = _mm512_permutexvar_epi8(sources, x);
        /// Sources from 64 up are in `y`.
        pick_bytes_of_two(x: Block, y: Block, sources: Block) -> Block = _mm512_permutex2var_epi8(x, sources, y);
        /// Multiplies parts of 16 bits, and sums each two neighbours in 32.
        dot_pairs(x: Block, y: Block) -> Block = _mm512_madd_epi16(x, y);
        /// Adds the low digits of the products of the digits of `x` and `y`.
        add_low(sum: Block, x: Block, y: Block) -> Block = _mm512_madd52lo_epu64(sum, x, y);
        /// Adds the high digits of the products of the digits of `x` and `y`.
        add_high(sum: Block, x: Block, y: Block) -> Block = _mm512_madd52hi_epu64(sum, x, y);
    }

    /// The eight lanes from `START` on, of `below` followed by `above`.
    #[inline(always)]
    pub(crate) fn window<const START: i32>(self, below: Block, above: Block) -> Block {
        // SAFETY: the token proves the instruction, which touches no memory.
        unsafe { _mm512_alignr_epi64::<START>(above, below) }
    }

    /// Each lane of `x` in all the lanes of a vector.
    #[inline(always)]
    pub(crate) fn splat_each(self, x: Block) -> [Block; 8] {
        let mut lanes = [x; 8];
        for (i, lane) in lanes.iter_mut().enumerate() {
            // SAFETY: the token proves the instruction, which touches no memory.
            *lane = unsafe { _mm512_permutexvar_epi64(self.splat(i as u64), x) };
        }
        lanes
    }

    /// Moves the bytes up by fewer than 64 places, and fills in zeros.
    #[inline(always)]
    pub(crate) fn shift_bytes_up(self, x: Block, places: usize) -> Block {
        // SAFETY: the token proves the instruction, which touches no memory.
        unsafe {
            let sources = _mm512_sub_epi8(const { byte_table!(|byte| byte) }, _mm512_set1_epi8(places as i8));
            _mm512_maskz_permutexvar_epi8(u64::MAX << places, sources, x)
        }
    }

    /// The first 64 bytes, with zeros for any that are missing.
    #[inline(always)]
    pub(crate) fn load(self, bytes: &[u8]) -> Block {
        // SAFETY: the token proves the instructions, and the mask spares what lies past the slice.
        unsafe {
            match bytes.len() {
                64.. => _mm512_loadu_si512(bytes.as_ptr().cast()),
                len => _mm512_maskz_loadu_epi8((1 << len) - 1, bytes.as_ptr().cast()),
            }
        }
    }

    /// Stores as many of the 64 bytes as there is room for.
    #[inline(always)]
    pub(crate) fn store(self, bytes: &mut [u8], x: Block) {
        // SAFETY: the token proves the instructions, and the mask spares what lies past the slice.
        unsafe {
            match bytes.len() {
                64.. => _mm512_storeu_si512(bytes.as_mut_ptr().cast(), x),
                len => _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), (1 << len) - 1, x),
            }
        }
    }
}
