//! The pass of [`sift`](super::sift::sift) for bands of whole cells, which compares bytes instead of words.
//!
//! The number of edges that a cell passes is the index of the only band that can hold it. The keys inside are
//! copied one by one while they are fewer than the vectors, and otherwise by splitting every vector.

use bytemuck::bytes_of;

use super::{
    Band, Room,
    cells::Narrow,
    grid::{Grid, Spacing},
    lanes::{SET, hidden_one},
    scan::{PREFETCH_BYTES, prefetch_words},
};
use crate::word::Word;

/// The bands that, with the keys that pass none of their edges, fill one table.
const TABLE_BANDS: usize = 15;
/// The most bands of cells. More would cover half of a grid.
pub const MOST_CELL_BANDS: usize = 2 * TABLE_BANDS;
/// The vectors of cells that meet each band together.
const GROUP: usize = 4;
/// The keys that are copied between two tests for the end of a set.
const ROUND: usize = 4;

/// Ascending bands of the cells of a grid. None may reach the greatest byte.
pub struct CellBands<W> {
    pub grid: Grid<W>,
    pub bands: Vec<Band<i8>>,
    /// The share of the keys that is expected inside. A good guess makes the pass faster.
    pub share: f32,
}

/// The fewest keys that the vector form takes: a group, and one key that it reads to no effect.
#[inline(always)]
pub fn least_keys<W: Word, S: Narrow<W>>() -> usize {
    GROUP * S::BYTES + 1
}

/// Does what [`sift`](super::sift::sift) does, where `spacing` is the grid of the bands.
#[inline(always)]
pub fn sift_cells<'a, W: Word, S: Narrow<W>>(
    simd: S,
    keys: &[W],
    (CellBands { bands, share, .. }, above): (&CellBands<W>, &mut [usize]),
    mut room: Room<'a, W>,
    spacing: impl Spacing<W>,
) -> (usize, &'a mut [W]) {
    let (zero, ones) = (simd.splat_byte(0), simd.splat_byte(hidden_one()));
    let mut ends = [[i8::MIN; TABLE_BANDS + 1]; MOST_CELL_BANDS / TABLE_BANDS];
    let mut tallies = [(zero, zero); MOST_CELL_BANDS];
    let tallies = &mut tallies[..bands.len()];
    for (i, band) in bands.iter().enumerate() {
        tallies[i].0 = simd.splat_byte(band.edge);
        ends[i / TABLE_BANDS][i % TABLE_BANDS + 1] = band.ceiling + 1;
    }
    let expected = share * SET as f32;
    let usual = ((expected + expected.sqrt()) as usize).min(SET);
    let (vectors, slack) = if S::LANES == 1 { (1, 0) } else { (GROUP, 1) };
    let (group_len, mut read, mut kept) = (vectors * S::BYTES, 0, 0);
    // A count must fit its byte.
    let len = keys.len().saturating_sub(slack).min(usize::from(u8::MAX) * S::BYTES);
    while read + group_len <= len && kept + group_len <= room.len() {
        let group = &keys[read..][..group_len + slack];
        read += group_len;
        let (mut cells, mut sets) = ([zero; GROUP], [0; GROUP]);
        for (i, cells) in cells[..vectors].iter_mut().enumerate() {
            prefetch_words(group[i * S::BYTES..].as_ptr(), S::BYTES, PREFETCH_BYTES);
            *cells = spacing.cells(simd, &group[i * S::BYTES..]);
        }
        for (tallies, &ends) in tallies.chunks_mut(TABLE_BANDS).zip(&ends) {
            let mut passed = [zero; GROUP];
            for (edge, count) in tallies {
                for i in 0..vectors {
                    [*count, passed[i]] = simd.count_greater([*count, passed[i]], cells[i], *edge, ones);
                }
            }
            for i in 0..vectors {
                let inside = simd.set_of_greater(simd.look_up(ends, passed[i]), cells[i]);
                sets[i * S::BYTES / SET] |= inside << (i * S::BYTES % SET);
            }
        }
        for (i, &set) in sets[..group_len.div_ceil(SET)].iter().enumerate() {
            // SAFETY: the room had space for the whole group, and a vector group is whole sets and one key more.
            unsafe {
                let (from, to) = (group.as_ptr().add(i * SET), room.as_mut_ptr().add(kept));
                if S::LANES == 1 {
                    to.write(*from);
                } else if usual > SET / S::LANES {
                    pack_members(simd, set, from, to);
                } else {
                    copy_members(set, from, to, usual);
                }
            }
            kept += set.count_ones() as usize;
        }
    }
    for (total, (_, count)) in above.iter_mut().zip(tallies) {
        *total += bytes_of(count).iter().map(|&lane| u32::from(lane)).sum::<u32>() as usize;
    }
    // SAFETY: the copies wrote every place below `kept`.
    (read, unsafe { room.first(kept).written() })
}

/// Copies the keys in `set` a vector at a time, and then junk.
///
/// # Safety
/// [`SET`] keys must be readable, and as many places writable.
#[inline(always)]
unsafe fn pack_members<W: Word, S: Narrow<W>>(simd: S, set: u64, from: *const W, to: *mut W) {
    for first in (0..SET).step_by(S::LANES) {
        let (before, members) = ((set & ((1 << first) - 1)).count_ones(), (set >> first) as u32 & S::ALL);
        // SAFETY: the load ends within the set, and the store does as well, since `before` is at most `first`.
        unsafe { simd.store(to.add(before as usize), simd.pack(simd.load(from.add(first)), members)) };
    }
}

/// Copies the keys in `set`, and then junk up to at least the `usual` number, so that the loop's end can be predicted.
///
/// # Safety
/// [`SET`] keys and one more must be readable, and [`SET`] places writable. `usual` must be no more.
#[inline(always)]
unsafe fn copy_members<W: Word>(mut set: u64, from: *const W, mut to: *mut W, usual: usize) {
    // SAFETY: no count of zeros exceeds `SET`, and the rounds, which divide it, stop at or before it.
    unsafe {
        let end = to.add(usual.max(set.count_ones() as usize));
        loop {
            for i in 0..ROUND {
                // Volatile, so that the compiler does not make a slow gather of the round.
                to.add(i).write_volatile(*from.add(set.trailing_zeros() as usize));
                set &= set.wrapping_sub(1);
            }
            to = to.add(ROUND);
            if to >= end {
                return;
            }
        }
    }
}
