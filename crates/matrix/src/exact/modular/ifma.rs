//! Moduli of up to 52 bits on IFMA, which adds the low or the high 52 bits of a product in one instruction.

use sunder_core::Context;
use sunder_modular::Modulus;
use sunder_simd::{Avx512, Avx512Ifma, prefetch, x86::*};

use super::leaf::add_residues;
use crate::{
    gemm::{
        blocking::Workspace,
        leaf::tiling,
        packed::{self, Factor, Strip},
    },
    recursion::{Operands, Update},
};

/// The most steps in a pass: the sum then stays below 2^112, which [`reduce`] needs.
const DEPTH: usize = 256;
const BITS: u32 = 52;
const LANES: usize = 8;
/// Half a tile of floats, with two accumulators for each vector.
const ROWS: usize = 4;
const VECTORS: usize = tiling::<f64, Avx512>().cols / LANES;

/// Whether two instructions a step are fewer than the `products` of floats that the modulus would take.
pub(super) fn beats(products: usize, modulus: Modulus) -> bool {
    products > 2 && modulus.value() < 1 << BITS
}

pub(super) fn multiply(
    token: Avx512Ifma,
    operands: Operands<'_, u64>,
    modulus: Modulus,
    workspace: &mut Workspace,
    cx: &Context,
) {
    let Operands { c, a, b, update } = operands.bits::<f64>();
    workspace.limit_depth(DEPTH);
    packed::for_each_strip(c, (Factor::new(a, None), Factor::new(b, None)), workspace, cx, &|strip| {
        let overwrite = strip.first_pass && update == Update::Overwrite;
        strip.for_each_tile(VECTORS * LANES, |tile| {
            assert!(tile.b.len() >= tile.a.cols() * VECTORS * LANES && tile.a.cols() <= DEPTH);
            for top in (0..tile.c.rows()).step_by(ROWS) {
                token.vectorize(
                    #[inline(always)]
                    // SAFETY: the token proves IFMA, and the panel has the asserted length.
                    || unsafe { add_rows(tile, top, modulus, overwrite) },
                );
            }
        });
    });
}

/// # Safety
/// The processor must have IFMA, `tile.b` hold a panel, and `top` be a row of the tile.
#[inline(always)]
unsafe fn add_rows(tile: &mut Strip<'_, f64>, top: usize, modulus: Modulus, overwrite: bool) {
    let (a, b, c) = (tile.a.grid().cast::<i64>(), tile.b.as_ptr(), tile.c.grid().cast::<u64>());
    let rows = ROWS.min(c.rows - top);
    let mut offsets = [0; ROWS];
    for (row, offset) in offsets.iter_mut().enumerate() {
        // A row past the last repeats it.
        let row = top + row.min(rows - 1);
        *offset = a.offset(row, 0);
        (0..=VECTORS).for_each(|v| prefetch(c.at(row, v * LANES)));
    }
    let mut residues = [[0u64; VECTORS * LANES]; ROWS];
    // SAFETY: the caller vouches for IFMA; all reads are inside `a` and `b`, and all writes inside `residues`.
    unsafe {
        let mut sums = [[[_mm512_setzero_si512(); 2]; VECTORS]; ROWS];
        for step in 0..a.cols {
            prefetch(tile.ahead.0.wrapping_add(step));
            let mut row_of_b = [_mm512_setzero_si512(); VECTORS];
            for (v, vector) in row_of_b.iter_mut().enumerate() {
                *vector = _mm512_loadu_si512(b.add((step * VECTORS + v) * LANES).cast());
            }
            for (sums, offset) in sums.iter_mut().zip(offsets) {
                let factor = _mm512_set1_epi64(*a.at(0, step).offset(offset));
                for ([low, high], vector) in sums.iter_mut().zip(row_of_b) {
                    (*low, *high) =
                        (_mm512_madd52lo_epu64(*low, factor, vector), _mm512_madd52hi_epu64(*high, factor, vector));
                }
            }
        }
        for (residues, sums) in residues.iter_mut().zip(sums) {
            for (v, [low, high]) in sums.into_iter().enumerate() {
                _mm512_storeu_si512(residues.as_mut_ptr().add(v * LANES).cast(), reduce(low, high, modulus.value()));
            }
        }
    }
    let c = tile.c.view_mut().block(top..top + rows, ..).bits();
    add_residues(c, residues.as_flattened(), VECTORS * LANES, modulus, overwrite);
}

/// The residue of `low + high * 2^52`, which is below 2^112.
///
/// A float quotient, with a relative error of 2^-51, leaves a remainder below 2^62: the low word holds all of it. A
/// second one leaves less than p.
///
/// # Safety
/// The processor must have AVX-512.
#[inline(always)]
unsafe fn reduce(low: __m512i, high: __m512i, p: u64) -> __m512i {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        let (inverse, p) = (_mm512_set1_pd(1.0 / p as f64), _mm512_set1_epi64(p as i64));
        let base = _mm512_set1_pd((1u64 << BITS) as f64);
        let estimate = _mm512_fmadd_pd(_mm512_cvtepi64_pd(high), base, _mm512_cvtepi64_pd(low));
        let quotient = _mm512_cvtpd_epi64(_mm512_mul_pd(estimate, inverse));
        let rest = _mm512_add_epi64(low, _mm512_slli_epi64::<BITS>(high));
        let rest = _mm512_sub_epi64(rest, _mm512_mullo_epi64(quotient, p));
        let quotient = _mm512_cvtpd_epi64(_mm512_mul_pd(_mm512_cvtepi64_pd(rest), inverse));
        let rest = _mm512_sub_epi64(rest, _mm512_mullo_epi64(quotient, p));
        // A negative remainder is huge as an unsigned one.
        _mm512_min_epu64(rest, _mm512_add_epi64(rest, p))
    }
}
