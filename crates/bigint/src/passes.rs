//! The linear passes of [`arith`], shared between threads when they are long, so that none is a serial phase between
//! parallel products. Each piece is worked on alone, and what it carries out is handed to its neighbour afterwards.

use sunder_core::{Context, cutoffs::bigint::PASS_THREADS};
use sunder_simd::dispatch;

use crate::arith;

type Task<'a> = &'a (dyn Fn(usize, &mut [u64]) -> u64 + Sync + 'a);

#[inline]
fn is_shared(len: usize, cx: &Context) -> bool {
    len >= cx.cutoff(&PASS_THREADS) && cx.threads() > 1
}

/// Runs `task(start, piece)` on the pieces of `r`. Returns each piece with its result, the lowest first.
fn in_pieces<'r>(r: &'r mut [u64], cx: &Context, task: Task) -> Vec<(&'r mut [u64], u64)> {
    let len = cx.cutoff(&PASS_THREADS) / 2;
    let mut pieces: Vec<_> = r.chunks_mut(len).map(|piece| (piece, 0)).collect();
    cx.for_each_chunk(&mut pieces, 1, |i, slot| slot[0].1 = task(i * len, slot[0].0));
    pieces
}

/// As [`arith::copy_padded`].
#[inline]
pub(crate) fn copy_padded(r: &mut [u64], a: &[u64], cx: &Context) {
    if !is_shared(r.len(), cx) {
        return arith::copy_padded(r, a);
    }
    assert!(a.len() <= r.len());
    in_pieces(r, cx, &|start, piece| {
        arith::copy_padded(piece, &a[start.min(a.len())..a.len().min(start + piece.len())]);
        0
    });
}

/// As [`arith::shl`].
pub(crate) fn shl(r: &mut [u64], a: &[u64], bits: u32, cx: &Context) -> u64 {
    let shift = |r: &mut [u64], a: &[u64]| dispatch!(cx.arch(), |_simd| arith::shl(r, a, bits));
    if !is_shared(r.len(), cx) {
        return shift(r, a);
    }
    let pieces = in_pieces(r, cx, &|start, piece| shift(piece, &a[start..start + piece.len()]));
    pieces.into_iter().fold(0, |from_below, (piece, spilt)| {
        piece[0] |= from_below;
        spilt
    })
}

/// As [`arith::shr_assign`].
pub(crate) fn shr_assign(r: &mut [u64], bits: u32, cx: &Context) -> u64 {
    let shift = |r: &mut [u64]| dispatch!(cx.arch(), |_simd| arith::shr_assign(r, bits));
    if !is_shared(r.len(), cx) {
        return shift(r);
    }
    in_pieces(r, cx, &|_, piece| shift(piece)).into_iter().rfold(0, |from_above, (piece, spilt)| {
        piece[piece.len() - 1] |= from_above;
        spilt
    })
}

/// Declares the shared form of a sum or difference in place.
macro_rules! carrying {
    ($name:ident, $by_limb:ident) => {
        #[doc = concat!("As [`arith::", stringify!($name), "`].")]
        #[inline]
        pub(crate) fn $name(r: &mut [u64], b: &[u64], cx: &Context) -> u64 {
            if !is_shared(b.len(), cx) {
                return arith::$name(r, b);
            }
            let (low, high) = r.split_at_mut(b.len());
            let pieces = in_pieces(low, cx, &|start, piece| arith::$name(piece, &b[start..start + piece.len()]));
            arith::$by_limb(high, pieces.into_iter().fold(0, |carry, (piece, out)| out + arith::$by_limb(piece, carry)))
        }
    };
}
carrying!(add_assign, add_1);
carrying!(sub_assign, sub_1);
