//! The passes of decimation in time on planar data.
//!
//! A block holds a register of real parts and then one of imaginary parts, in the order of lanes that [`Packed::unzip`]
//! leaves. Arithmetic on blocks needs no shuffle. Swapping the two planes turns the inverse transform into the forward
//! one, so only the two ends of a transform know its direction.

mod butterfly;

use num_complex::Complex;
use num_traits::One;

use self::butterfly::{Block, Wings};
pub use self::butterfly::{FORWARD, INVERSE, PLANAR};
use super::{
    butterfly::dft,
    legs::Legs,
    packed::{MAX_WIDTH, Packed},
};
use crate::{
    Direction,
    table::{CACHE_LINE, misalignment},
};

/// The radices of the passes after the opening.
pub const PLANAR_RADICES: [usize; 7] = [2, 3, 4, 5, 6, 7, 8];

/// The steps from which an opening aligns its loads.
const LONG_OPENING: usize = 32;

/// Whether the opening has this radix, on registers of `width` complex values.
pub const fn opens(radix: usize, width: usize, registers: usize) -> bool {
    matches!(radix, 4 | 8 | 16) && radix >= 2 * width && 2 * radix <= registers
}

/// Which of the `2 * width` values of a block a lane holds.
pub const fn value_in_lane<T>(lane: usize, width: usize) -> usize {
    let together = 16 / size_of::<Complex<T>>();
    let group = lane / together;
    group % 2 * width + group / 2 * together + lane % together
}

/// The first pass, which has no twiddle factors: butterfly p becomes a row of blocks at `buffer + rows[p]`.
///
/// The radix [`opens`], and there are at least a register's worth of rows. Butterfly p has its first leg at `from + p`
/// and the others `step` apart, elsewhere than the buffer.
#[derive(Clone, Copy)]
pub struct Opening<'a, T> {
    pub radix: usize,
    pub step: usize,
    pub from: *const Complex<T>,
    pub buffer: *mut Complex<T>,
    pub rows: &'a [usize],
    pub direction: Direction,
    pub scale: T,
}

#[inline(always)]
pub unsafe fn open<V: Packed, const R: usize>(simd: V::Token, opening: &Opening<V::Scalar>) {
    let Opening { step, from, buffer, rows, direction, scale, .. } = *opening;
    let (turn, legs, swap) = (V::quarter_turn(simd, direction), Legs::apart(step), direction as usize * V::WIDTH);
    let (mut next, last) = (0, rows.len().checked_sub(V::WIDTH).expect("the rows fill a register"));
    // Loads that straddle no line are worth one more step in a long pass. No result depends on its lane.
    let skew = if rows.len() >= LONG_OPENING * V::WIDTH { misalignment(from, V::WIDTH) } else { 0 };
    while next < rows.len() + skew {
        let p = next.saturating_sub(skew).min(last);
        // SAFETY: butterflies p to p + WIDTH exist, and the caller vouches for their legs and rows.
        unsafe {
            let mut x = legs.from(from.add(p)).read::<V, R>(simd);
            if !scale.is_one() {
                x = V::scaled(simd, x, scale);
            }
            let (x, mut offsets) = (dft(simd, x, turn), [0; MAX_WIDTH]);
            unroll!([8] i < V::WIDTH, offsets[i] = *rows.get_unchecked(p + i));
            unroll!([8] block < R / V::LANES, {
                let first = block * V::LANES;
                let squares = [V::square(&x, first), V::square(&x, first + V::WIDTH)];
                V::write_planes(squares, [buffer.add(first + swap), buffer.add(first + V::WIDTH - swap)], &offsets);
            });
        }
        next += V::WIDTH;
    }
}

/// Evenly spaced rows.
#[derive(Clone, Copy)]
pub struct Rows<T> {
    pub start: *mut Complex<T>,
    pub step: usize,
}

impl<T: Copy> Rows<T> {
    /// The rows from this one on.
    #[inline(always)]
    pub fn skip(self, rows: usize) -> Self {
        Self { start: self.start.wrapping_add(rows * self.step), ..self }
    }

    /// Each `rows`-th row.
    pub fn every(self, rows: usize) -> Self {
        Self { step: rows * self.step, ..self }
    }

    /// Asks for the first `width` values of so many rows, which need not exist.
    #[inline(never)]
    pub fn prefetch(self, rows: usize, width: usize) {
        for row in 0..rows {
            let start = self.skip(row).start;
            let mut line = start.map_addr(|address| address & !(CACHE_LINE - 1));
            while line < start.wrapping_add(width) {
                sunder_simd::prefetch_to_l2(line);
                line = line.wrapping_byte_add(CACHE_LINE);
            }
        }
    }
}

/// A pass that joins the first `run` values, a whole number of blocks, of `radix` rows.
///
/// It goes on to the next such rows while they start within `len` values of `from`. `from` and `to` are the same or
/// apart. The last pass has one group of rows, and a `direction` for which it interleaves its outputs. For each block of
/// the run, `twiddles` holds a block of factors for each leg but the first.
#[derive(Clone, Copy)]
pub struct PlanarPass<T> {
    pub radix: usize,
    pub run: usize,
    pub len: usize,
    pub from: Rows<T>,
    pub to: Rows<T>,
    pub twiddles: *const Complex<T>,
    pub direction: Option<Direction>,
}

#[inline(always)]
pub unsafe fn join<V: Packed, const R: usize, const FORM: u8>(simd: V::Token, pass: &PlanarPass<V::Scalar>) {
    let PlanarPass { run, len, mut from, mut to, twiddles, .. } = *pass;
    let (inputs, outputs, end) = (Legs::apart(from.step), Legs::apart(to.step), from.start.wrapping_add(len));
    loop {
        let (mut k, mut twiddles) = (0, twiddles);
        loop {
            // SAFETY: every block lies inside its row, and the caller vouches for those and for the table.
            unsafe {
                let (from, to) =
                    (inputs.from(from.start.add(k)).addresses(), outputs.from(to.start.add(k)).addresses());
                Wings::<V, R, FORM> { simd, from, to, twiddles }.run();
                (k, twiddles) = (k + V::LANES, twiddles.add((R - 1) * V::LANES));
            }
            if k >= run {
                break;
            }
        }
        (from, to) = (from.skip(R), to.skip(R));
        if FORM != PLANAR || from.start >= end {
            break;
        }
    }
}

#[inline(always)]
pub fn rotate<V: Packed>(
    simd: V::Token,
    to: &mut [Complex<V::Scalar>],
    from: &[Complex<V::Scalar>],
    rotations: &[Complex<V::Scalar>],
) {
    let (len, step) = (to.len(), rotations.len() * V::LANES);
    let (from, to) = (from[..len].as_ptr(), to.as_mut_ptr());
    for (j, rotation) in rotations.iter().enumerate() {
        let rotation = Block { re: V::splat(simd, rotation.re), im: V::splat(simd, rotation.im) };
        let mut i = j * V::LANES;
        while i + V::LANES <= len {
            // SAFETY: the block lies within `len` values, which both slices have.
            unsafe {
                let Block { re, im } = Block::read(simd, from.add(i)).times(rotation);
                re.write(to.add(i));
                im.write(to.add(i + V::WIDTH));
            }
            i += step;
        }
    }
}
