//! The length of a transform, and an estimate of its cost.

use std::ops::Range;

use sunder_core::{Error, ErrorKind, Result};

use super::operand::UNIT;

/// The longest transform has 2^30 points, which the bound in `prime` allows for.
pub(super) const MAX_LOG_LEN: u32 = 30;

/// The points of a transform: the first `len` of 2^`log_full`, more than half of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(super) log_full: u32,
    len: usize,
}

impl Shape {
    /// Each half of a transform is at least one unit.
    pub const SHORTEST: usize = 2 * UNIT;

    /// The shortest power of two with at least `points` points: products wrap around.
    ///
    /// # Errors
    /// If that is longer than 2^30.
    #[inline]
    pub fn cyclic(points: usize) -> Result<Self> {
        if points > 1 << MAX_LOG_LEN {
            return Err(Error::new(ErrorKind::TooLarge, "a product needs a transform of more than 2^30 points"));
        }
        let len = points.max(Self::SHORTEST).next_power_of_two();
        Ok(Self { log_full: len.ilog2(), len })
    }

    /// The cheapest shape for a product of `points` coefficients.
    ///
    /// # Errors
    /// If that is longer than 2^30.
    #[inline]
    pub fn truncated(points: usize) -> Result<Self> {
        let mut best = Self::cyclic(points)?;
        // Each finer step drops points but may add a piece. Below a 64th, nothing is left to gain.
        for log_step in (UNIT.ilog2().max(best.log_full - 6)..best.log_full - 1).rev() {
            let finer = Self { len: (((points - 1) >> log_step) + 1) << log_step, ..best };
            if finer.cost() < best.cost() {
                best = finer;
            }
        }
        Ok(best)
    }

    /// How many points are computed: a multiple of [`UNIT`].
    #[inline]
    pub fn points(self) -> usize {
        self.len
    }

    /// The coefficients that no butterfly of the top layer joins with another.
    #[inline]
    pub(super) fn middle(self) -> Range<usize> {
        self.len - self.full() / 2..self.full() / 2
    }

    #[inline]
    pub(super) fn full(self) -> usize {
        1 << self.log_full
    }

    /// About how many operations on residues one transform takes, with its share of the conversions.
    #[inline]
    pub fn cost(self) -> u64 {
        const PER_POINT_AND_LAYER: u64 = 3;
        const PER_POINT: u64 = 24;
        const PER_PIECE: u64 = 1200;
        let (len, full) = (self.len as u64, self.full() as u64);
        // Cutting off a piece takes a pass over its parent, and those halve from one cut to the next.
        let cuts = if len == full { 0 } else { 2 * (full - (1 << len.trailing_zeros())) };
        len * (PER_POINT_AND_LAYER * u64::from(self.log_full) + PER_POINT)
            + cuts
            + PER_PIECE * u64::from(len.count_ones().max(2))
    }
}
