//! The lengths of the transforms, and the widest digits with which each is exact.
//!
//! The argument is Percival's. Every step is a multiple of a unitary map, so rounding changes a transform by a small
//! share of its Euclidean norm. By Cauchy and Schwarz, the pointwise product is then off by a small share of |a| |b| in
//! the sum of its magnitudes, where |a| is the norm of the digits; and that sum bounds each error of the inverse.
//! In units of u = 2^-53, with or without fused multiply-adds, the shares are:
//!
//! | Step | Share |
//! |---|---|
//! | a sum of two values | 1 |
//! | a complex product | √5 |
//! | a root of unity from the table | 0.8 |
//! | so a step of radix 4, or of radix 2, of which a transform has at most two | 5.04, or 4.04 |
//! | the step of odd radix r, with h = (r - 1)/2: forward, on integers; inverse | (h + 3) √(2r); (h + 4) √2 |
//! | a top step of radix r by plain sums of integers times roots | (r + 0.8) √r |
//! | a sum of two products; the division by n | 1; 2 |
//!
//! Plain sums have a larger share than butterflies only for radix 4, and a transform that begins with that radix makes
//! up for it with one step of radix 2 fewer.
//!
//! For n = r 2^k points, the three transforms and the rest come to less than K = 8k + 14, plus 9r unless r is 1. That
//! leaves over 2% for the terms in u², and for a digit 0 that is larger by one. Digits of b bits are at most 2^(b-1) in
//! magnitude, and the factors of a whole product have at most 2n + 1 together, so |a| |b| ≤ (n + 1) 4^(b-1). Every
//! error is below 1/2 if (n + 1) 4^b K ≤ 2^54.

/// The odd factors of the lengths, each with the power of two that brings it into one octave.
const STEPS: [(u32, u32); 4] = [(1, 2), (5, 0), (3, 1), (7, 0)];
/// The smallest power of two in a length: four of the widest vectors.
const LEAST_LOG: u32 = 5;
const OCTAVES: usize = 12;
/// How many lengths there are.
pub(super) const COUNT: usize = OCTAVES * STEPS.len();

/// The range of bits in a digit.
pub(super) const NARROWEST: usize = 13;
pub(super) const WIDEST: usize = 19;

/// For one product and for a sum of two, the shortest first.
static SHAPES: [[Shape; COUNT]; 2] = [Shape::all(1), Shape::all(2)];

/// The most limbs in the shorter factor of a product. Two of them fit the longest power of two, so a product beyond all
/// lengths has pieces that keep to its budget of scratch.
pub(in crate::mul) const LONGEST: usize = (Shape::all(1)[COUNT - STEPS.len()].limbs() - 1) / 2;

/// A length of odd·2^log points, with the width of its digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Its place among the lengths.
    pub(super) index: u8,
    pub(super) odd: u8,
    log: u8,
    bits: u8,
    limbs: u32,
}

impl Shape {
    const fn all(terms: u64) -> [Self; COUNT] {
        let (mut shapes, mut index) = ([Self { index: 0, odd: 0, log: 0, bits: 0, limbs: 0 }; COUNT], 0);
        while index < COUNT {
            let (odd, log) = STEPS[index % STEPS.len()];
            let log = LEAST_LOG + log + (index / STEPS.len()) as u32;
            let (points, share) = (odd << log, 8 * log + 14 + if odd > 1 { 9 * odd } else { 0 });
            let bits = ((1 << 54) / (terms * (points as u64 + 1) * share as u64)).ilog2() / 2;
            let bits = if bits < WIDEST as u32 { bits } else { WIDEST as u32 };
            assert!(bits >= NARROWEST as u32);
            let limbs = 2 * points * bits / 64;
            assert!(index == 0 || limbs > shapes[index - 1].limbs);
            shapes[index] = Self { index: index as u8, odd: odd as u8, log: log as u8, bits: bits as u8, limbs };
            index += 1;
        }
        shapes
    }

    /// The shapes for sums of `terms` products that span more than `limbs` limbs, the shortest first.
    ///
    /// The limb to spare holds the carries out of the top digits of the factors.
    #[inline]
    pub(super) fn above(limbs: usize, terms: usize) -> &'static [Self] {
        let shapes = &SHAPES[terms - 1];
        &shapes[shapes.partition_point(|shape| shape.limbs() <= limbs)..]
    }

    #[inline]
    pub(super) fn points(self) -> usize {
        usize::from(self.odd) << self.log
    }

    /// The bits of a digit.
    #[inline]
    pub(super) fn bits(self) -> usize {
        self.bits.into()
    }

    /// The limbs that its digits fill.
    #[inline]
    pub(super) const fn limbs(self) -> usize {
        self.limbs as usize
    }

    /// The work of a transform with its share of the conversions, in points times layers.
    #[inline]
    pub(super) fn cost(self) -> u64 {
        const CONVERSION_LAYERS: u64 = 3;
        const OF_A_CALL: u64 = 400;
        let layers = u64::from(self.log) + u64::from(self.odd.div_ceil(2)) - u64::from(self.odd == 1);
        self.points() as u64 * (layers + CONVERSION_LAYERS) + OF_A_CALL
    }
}
