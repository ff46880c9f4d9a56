//! Partition by vectors.
//!
//! Each vector is permuted so that its lows come first and its highs last, and is then stored whole at both ends of the
//! free space. Each end advances over the keys that belong there; later stores overwrite the others.

use std::hint::select_unpredictable;

use super::{
    Room,
    lanes::Lanes,
    order::Compare,
    scan::{PREFETCH_BYTES, prefetch_words},
};
use crate::word::Word;

/// The vectors that are loaded before any is stored, so that no load waits on the address of a store.
const GROUP: usize = 8;
/// The vectors that a partition in place takes from one end at a time.
pub const BLOCK: usize = 2 * GROUP;

/// Writes lows upwards from one address and highs downwards from another.
struct Sides<W> {
    /// Where the lows would end if there were no highs.
    low: *mut W,
    /// Where the highs began.
    high: *mut W,
    /// Minus the number of highs: the one value that depends on the keys.
    shift: isize,
}

impl<W: Word> Sides<W> {
    #[inline(always)]
    fn new(low: *mut W, high: *mut W) -> Self {
        Self { low, high, shift: 0 }
    }

    #[inline(always)]
    fn lows_end(&self) -> *mut W {
        self.low.wrapping_offset(self.shift)
    }

    #[inline(always)]
    fn highs_start(&self) -> *mut W {
        self.high.wrapping_offset(self.shift)
    }

    /// Writes the keys of a vector but the lowest `skipped`, which `highs` must leave out.
    ///
    /// # Safety
    /// A vector must be writable after the lows and before the highs. The two places must be the same or not meet.
    #[inline(always)]
    unsafe fn push<S: Lanes<W>>(&mut self, simd: S, keys: S::Vector, highs: u32, skipped: usize) {
        let split = simd.split(keys, highs, skipped);
        // SAFETY: the caller vouches for both places.
        unsafe {
            simd.store(self.lows_end(), split);
            simd.store(self.highs_start().sub(S::LANES), split);
        }
        self.low = self.low.wrapping_add(S::LANES - skipped);
        self.shift -= highs.count_ones() as isize;
    }

    /// Partitions the `N` vectors at `from`.
    ///
    /// # Safety
    /// They must be readable, and once they are read, [`Sides::push`] must be safe `N` times.
    #[inline(always)]
    unsafe fn push_all<S: Lanes<W>, const N: usize>(
        &mut self,
        simd: S,
        from: *const W,
        compare: impl Compare<W>,
        bound: S::Vector,
    ) {
        let mut vectors = [bound; N];
        // SAFETY: the caller vouches for the loads and for the pushes.
        unsafe {
            for (i, vector) in vectors.iter_mut().enumerate() {
                *vector = simd.load(from.add(i * S::LANES));
            }
            for &keys in &vectors {
                self.push(simd, keys, compare.highs(simd, keys, bound), 0);
            }
        }
    }
}

/// Whether [`partition_into`] can take `len` keys.
#[inline(always)]
pub fn fits_vectors<W: Word, S: Lanes<W>>(len: usize) -> bool {
    S::LANES == 1 || len >= 2 * S::LANES
}

/// Moves `keys` to the start of `room`, those up to the ordinal `limit` first. Returns them, and the number of lows.
#[inline(always)]
pub fn partition_into<'a, W: Word, S: Lanes<W>>(
    simd: S,
    keys: &[W],
    room: Room<'a, W>,
    compare: impl Compare<W>,
    limit: W,
) -> (&'a mut [W], usize) {
    const UNROLL: usize = 4;
    let (from, len) = (keys.as_ptr(), keys.len());
    assert!(fits_vectors::<W, S>(len));
    let mut room = room.first(len);
    let (to, bound) = (room.as_mut_ptr(), simd.splat(compare.bound(limit)));
    let mut sides = Sides::new(to, to.wrapping_add(len));
    // SAFETY: all loads are inside `keys`. The odd keys go first, into room for two vectors or more; from then on the
    // free space is as many whole vectors as remain to be read, and in the end it is all written.
    unsafe {
        if S::LANES > 1 {
            let (last, skipped) = (simd.load(from.add(len - S::LANES)), S::LANES - len % S::LANES);
            sides.push(simd, last, compare.highs(simd, last, bound) >> skipped << skipped, skipped);
        }
        let mut done = 0;
        while done + UNROLL * S::LANES <= len {
            sides.push_all::<S, UNROLL>(simd, from.add(done), compare, bound);
            done += UNROLL * S::LANES;
        }
        for _ in 0..len / S::LANES % UNROLL {
            sides.push_all::<S, 1>(simd, from.add(done), compare, bound);
            done += S::LANES;
        }
        (room.written(), sides.lows_end().offset_from_unsigned(to))
    }
}

/// The state of a partition in place: `[lows, free, unread .. unread, free, highs]`.
pub struct Ends<W> {
    pub lows_end: *mut W,
    pub unread_start: *mut W,
    pub unread_end: *mut W,
    pub highs_start: *mut W,
}

/// Partitions `blocks` blocks, each from the end with less free space.
///
/// # Safety
/// The two free spaces must be writable and hold two blocks between them. That many blocks must be readable and
/// writable from either end of the unread keys, and no choice of ends may reach a key twice.
#[inline(always)]
pub unsafe fn partition_blocks<W: Word, S: Lanes<W>>(
    simd: S,
    ends: &mut Ends<W>,
    blocks: usize,
    compare: impl Compare<W>,
    limit: W,
) {
    let (group, block) = (GROUP * S::LANES, BLOCK * S::LANES);
    let bound = simd.splat(compare.bound(limit));
    let mut sides = Sides::new(ends.lows_end, ends.highs_start);
    let (mut start, mut end) = (ends.unread_start, ends.unread_end);
    for _ in 0..blocks {
        let from_start = start.addr() - sides.lows_end().addr() < sides.highs_start().addr() - end.addr();
        let mut from = select_unpredictable(from_start, start, end.wrapping_sub(group));
        let direction = select_unpredictable(from_start, 1, -1);
        start = start.wrapping_add(usize::from(from_start) * block);
        end = end.wrapping_sub(usize::from(!from_start) * block);
        for _ in 0..BLOCK / GROUP {
            prefetch_words(from, group, direction * PREFETCH_BYTES);
            // SAFETY: reading a group frees room for all of it at this end, and the other end has room for a block.
            unsafe { sides.push_all::<S, GROUP>(simd, from, compare, bound) };
            from = from.wrapping_offset(direction * group as isize);
        }
    }
    *ends = Ends { lows_end: sides.lows_end(), unread_start: start, unread_end: end, highs_start: sides.highs_start() };
}

/// Moves the keys of `keys[from..]` that are in order with both neighbours down to `keys[to..]`, and the others to the
/// end of `aside`, whose length says how many to read. Returns how many went aside.
#[inline(always)]
pub fn sieve<W: Word, S: Lanes<W>>(
    simd: S,
    keys: &mut [W],
    (from, to): (usize, usize),
    aside: &mut [W],
    compare: impl Compare<W>,
) -> usize {
    assert!(to <= from && from + aside.len() < keys.len() && aside.len().is_multiple_of(S::LANES));
    let keys = keys.as_mut_ptr();
    let mut sides = Sides::new(keys.wrapping_add(to), aside.as_mut_ptr_range().end);
    let mut carry = 0;
    for vector in 0..aside.len() / S::LANES {
        // SAFETY: by the assertion the loads are inside `keys`, the lows never pass them, and all highs fit `aside`.
        unsafe {
            let at = keys.add(from + vector * S::LANES);
            prefetch_words(at, 1, PREFETCH_BYTES);
            let (current, next) = (simd.load(at), simd.load(at.add(1)));
            let descents = compare.highs(simd, current, compare.view(simd, next));
            sides.push(simd, current, (descents | descents << 1 | carry) & S::ALL, 0);
            carry = descents >> (S::LANES - 1);
        }
    }
    sides.shift.unsigned_abs()
}
