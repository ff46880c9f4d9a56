//! Moduli of up to 51 bits on AVX2: two fused multiply-adds split each product exactly into a high and a low half.
//!
//! Adding a large constant rounds a product to a multiple of 2^50, which is the high half. A second multiply-add
//! subtracts that from the unrounded product. Each half then lies in the low bits of a float, and is summed as a word.

use sunder_core::Context;
use sunder_modular::Modulus;
use sunder_simd::{Avx2, F64x4, Simd, Vector, prefetch, x86::*};

use super::leaf::{Form, ROUNDER, add_residues};
use crate::{
    gemm::{
        blocking::Workspace,
        leaf::tiling,
        packed::{self, Factor, Strip},
    },
    recursion::{Operands, Update},
};

/// The most steps in a pass: the sums of the halves then stay below 2^60.
const DEPTH: usize = 1024;
const LOW_BITS: u32 = 50;
/// Its last place is 2^50, and stays so when a product of two residues around zero, below 2^100, is added.
const HIGH_ROUNDER: f64 = ROUNDER * (1u64 << LOW_BITS) as f64;
const ROWS: usize = 2;
const WIDTH: usize = tiling::<f64, Avx2>().cols;
const VECTORS: usize = WIDTH / F64x4::LANES;

/// Whether five instructions a step, on all vector units, beat the `products` of floats that the modulus would take.
pub(super) fn beats(products: usize, modulus: Modulus) -> bool {
    products > 3 && modulus.value() < 1 << (LOW_BITS + 1)
}

pub(super) fn multiply(
    simd: Avx2,
    operands: Operands<'_, u64>,
    modulus: Modulus,
    workspace: &mut Workspace,
    cx: &Context,
) {
    let (Operands { c, a, b, update }, form) = (operands.bits::<f64>(), Form::centred(modulus));
    let convert = |words: &mut [f64]| {
        simd.vectorize(
            #[inline(always)]
            || form.convert(words),
        )
    };
    let factors = (Factor::new(a, Some(&convert)), Factor::new(b, Some(&convert)));
    workspace.limit_depth(DEPTH);
    packed::for_each_strip(c, factors, workspace, cx, &|strip| {
        let overwrite = strip.first_pass && update == Update::Overwrite;
        strip.for_each_tile(WIDTH, |tile| {
            for top in (0..tile.c.rows()).step_by(ROWS) {
                let residues = simd.vectorize(
                    #[inline(always)]
                    || residues(simd, tile, top, modulus),
                );
                let c = tile.c.view_mut().block(top..tile.a.rows().min(top + ROWS), ..);
                add_residues(c.bits(), residues.as_flattened(), WIDTH, modulus, overwrite);
            }
        });
    });
}

/// The product's rows from `top`. A row past the last repeats it.
#[inline(always)]
fn residues(simd: Avx2, tile: &Strip<'_, f64>, top: usize, modulus: Modulus) -> [[u64; WIDTH]; ROWS] {
    let (a, c) = (tile.a.grid(), tile.c.grid());
    assert!(top < a.rows && a.cols <= DEPTH);
    let rows = [top, (top + 1).min(a.rows - 1)];
    let (high_rounder, both_rounders) = (F64x4::splat(simd, HIGH_ROUNDER), F64x4::splat(simd, HIGH_ROUNDER + ROUNDER));
    let mut sums = [[[<__m256i as bytemuck::Zeroable>::zeroed(); VECTORS]; 2]; ROWS];
    rows.iter().for_each(|&row| prefetch(c.at(row, WIDTH - 1)));
    for (step, row_of_b) in tile.b[..a.cols * WIDTH].chunks_exact(WIDTH).enumerate() {
        for ([highs, lows], row) in sums.iter_mut().zip(rows) {
            // SAFETY: the position is inside `a`.
            let factor = F64x4::splat(simd, unsafe { *a.at(row, step) });
            for v in 0..VECTORS {
                let b = F64x4::from_slice(simd, &row_of_b[v * F64x4::LANES..]);
                let high = factor.mul_add(b, high_rounder);
                let low = factor.mul_add(b, both_rounders - high);
                // SAFETY: the token proves AVX2.
                unsafe {
                    highs[v] = _mm256_add_epi64(highs[v], _mm256_castpd_si256(high.raw()));
                    lows[v] = _mm256_add_epi64(lows[v], _mm256_castpd_si256(low.raw()));
                }
            }
        }
    }
    let half =
        |sum: u64, rounder: f64| i128::from(sum.wrapping_sub(rounder.to_bits().wrapping_mul(a.cols as u64)) as i64);
    let mut residues = [[0; WIDTH]; ROWS];
    for (residues, [highs, lows]) in residues.iter_mut().zip(bytemuck::cast::<_, [[[u64; WIDTH]; 2]; ROWS]>(sums)) {
        for col in 0..WIDTH {
            // The sum is at most 2^59 p in magnitude, so this is positive with a high word below p.
            let sum = (half(highs[col], HIGH_ROUNDER) << LOW_BITS)
                + half(lows[col], ROUNDER)
                + (i128::from(modulus.value()) << 60);
            residues[col] = modulus.reduce_pair((sum >> 64) as u64, sum as u64);
        }
    }
    residues
}
