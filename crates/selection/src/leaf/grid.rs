//! Grids: maps from keys onto cells of one byte that keep their order, and take a few vector operations.

use sunder_simd::Portable;

use super::cells::{MOST_NARROWED, Narrow};
use crate::word::{Coding, Word};

/// The cell of the lowest keys. Below it is one that no key has, which can be the edge of any band.
const FIRST_CELL: i8 = i8::MIN + 1;
/// The cell of the highest numbers. Above it is that of the NaNs, where any band can end.
pub const LAST_CELL: i8 = i8::MAX - 1;
/// The most cells that the range of a grid covers; the others are spare for rounding, and for the keys outside.
const INNER_CELLS: u8 = 250;

/// Cells whose width is a power of two. The first and the last also take all the numbers beyond them.
#[derive(Clone, Copy)]
pub enum Grid<W> {
    Integers(Shifted<W>),
    Floats(Rounded<W>),
}

impl<W: Word> Grid<W> {
    /// The finest grid over the ordinals from `low` to `high`, unless they are floats too large for one.
    pub fn over(coding: Coding<W>, low: W, high: W) -> Option<Self> {
        if coding.is_float() {
            Rounded::over(coding.decode(low).as_float(), coding.decode(high).as_float()).map(Grid::Floats)
        } else {
            Some(Grid::Integers(Shifted::over(coding, low, high)))
        }
    }

    pub fn cell(self, coding: Coding<W>, ordinal: W) -> i8 {
        let key = &[coding.decode(ordinal)];
        match self {
            Grid::Integers(grid) => grid.cells(Portable, key),
            Grid::Floats(grid) => grid.cells(Portable, key),
        }
    }

    /// The greatest ordinal in `cell` or below, or the least of all if there is none.
    pub fn top(self, coding: Coding<W>, cell: i8) -> W {
        let tops = (0..W::BITS).rev().map(|bit| W::one() << bit);
        tops.fold(W::MIN, |top, step| {
            let higher = top.wrapping_add(&step);
            std::hint::select_unpredictable(self.cell(coding, higher) <= cell, higher, top)
        })
    }
}

/// One kind of [`Grid`].
pub trait Spacing<W: Word>: Copy {
    /// The cells of the first `S::BYTES` keys.
    fn cells<S: Narrow<W>>(self, simd: S, keys: &[W]) -> S::Bytes;
}

/// Narrows what `place` makes of the first `S::BYTES` keys.
#[inline(always)]
fn narrowed<W: Word, S: Narrow<W>>(simd: S, keys: &[W], place: impl Fn(S::Vector) -> S::Vector) -> S::Bytes {
    let (keys, mut words) = (&keys[..S::BYTES], [simd.splat(W::zero()); MOST_NARROWED]);
    for (i, words) in words[..S::BYTES / S::LANES].iter_mut().enumerate() {
        // SAFETY: the vector ends within the `S::BYTES` keys.
        *words = place(unsafe { simd.load(keys.as_ptr().add(i * S::LANES)) });
    }
    simd.narrow(&words)
}

/// Integers, made unsigned and shifted. The shift is at least one, so that moving them to the origin cannot overflow.
#[derive(Clone, Copy)]
pub struct Shifted<W> {
    to_unsigned: W,
    shift: u32,
    to_origin: W,
}

impl<W: Word> Shifted<W> {
    fn over(coding: Coding<W>, low: W, high: W) -> Self {
        let least_width = high.into().abs_diff(low.into()) / u64::from(INNER_CELLS);
        let shift = (least_width | 1).ilog2() + 1;
        let to_origin = (W::truncated(2) - (low ^ W::MIN).unsigned_shr(shift)).min(W::zero());
        Self { to_unsigned: coding.offset ^ W::MIN, shift, to_origin }
    }
}

impl<W: Word> Spacing<W> for Shifted<W> {
    #[inline(always)]
    fn cells<S: Narrow<W>>(self, simd: S, keys: &[W]) -> S::Bytes {
        let (to_unsigned, to_origin) = (simd.splat(self.to_unsigned), simd.splat(self.to_origin));
        let cells = narrowed(
            simd,
            keys,
            #[inline(always)]
            |keys| simd.add(simd.shift_right(simd.add(keys, to_unsigned), self.shift), to_origin),
        );
        simd.clamp_bytes(cells, simd.splat_byte(FIRST_CELL), simd.splat_byte(LAST_CELL))
    }
}

/// Floats, moved to just above a power of two, where the last place is one cell and the fraction field counts them.
///
/// Clearing the bits of that power and the sign leaves the count; of a NaN it leaves more than any cell.
#[derive(Clone, Copy)]
pub struct Rounded<W> {
    power: W,
    to_power: W,
}

impl<W: Word> Rounded<W> {
    /// The least exponent field of the power: it makes a cell so wide that subnormals taken for zero stay in theirs.
    const LEAST_EXPONENT: i64 = 64;

    fn over(low: f64, high: f64) -> Option<Self> {
        let binade = W::FRACTION + W::one();
        let for_width = (high - low) / f64::from(INNER_CELLS) * binade.into() as f64;
        let below = W::of_float(for_width.max(low.abs()).max(high.abs())) & W::EXPONENT;
        (below < W::EXPONENT - binade - binade).then(|| {
            let power = (below + binade).max(binade * W::truncated(Self::LEAST_EXPONENT));
            Self { power, to_power: W::of_float((power + W::truncated(2)).as_float() - low) }
        })
    }
}

impl<W: Word> Spacing<W> for Rounded<W> {
    #[inline(always)]
    fn cells<S: Narrow<W>>(self, simd: S, keys: &[W]) -> S::Bytes {
        let float_of = |cell: i8| self.power + W::truncated(cell.abs_diff(i8::MIN).into());
        let (least, most) = (simd.splat(float_of(FIRST_CELL)), simd.splat(float_of(LAST_CELL)));
        let (to_power, count_bits) = (simd.splat(self.to_power), simd.splat(W::MAX ^ self.power));
        narrowed(
            simd,
            keys,
            #[inline(always)]
            |keys| simd.and(simd.clamped_sum(keys, to_power, least, most), count_bits),
        )
    }
}
