//! The bound on the scratch of one product, and what fits within it.
//!
//! A spectrum takes 3.4 to 5.7 times the size of the product that it carries, so there is not always room for two.

use super::{Plan, Shape, Spectrum};

/// The limbs of the longer factor from which scratch is bounded.
const LARGE: usize = 1000;
/// The bound, in sizes of the product.
const MOST_SCRATCH: usize = 8;

/// The scratch that a product may take.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    words: usize,
    /// The limbs of the shorter factor.
    short: usize,
}

impl Budget {
    pub(super) fn new(long: usize, short: usize) -> Self {
        Self { words: if long < LARGE { usize::MAX } else { MOST_SCRATCH * (long + short) }, short }
    }

    /// How many points of the short factor's spectrum are held at a time beside the long one's: all of them, or equal
    /// shares of the top node's children.
    pub(super) fn held_points(self, plan: &Plan) -> usize {
        let (points, room) = (plan.shape.points(), self.beside_a_spectrum(plan.shape));
        if Spectrum::words(points) <= room {
            return points;
        }
        let [radix, child] = [plan.roots.layers[0].radix, plan.roots.layers[1].len];
        let mut shares = (2..radix).map(|rounds| radix.div_ceil(rounds) * child);
        shares.find(|&held| Spectrum::words(held) <= room).unwrap_or(child)
    }

    /// How many pieces of the long factor can be multiplied at once. Each takes a spectrum, its product, and the overlap
    /// with the next.
    pub(super) fn runs(self, shape: Shape) -> usize {
        self.beside_a_spectrum(shape) / (Spectrum::words(shape.points()) + shape.limbs() + self.short)
    }

    fn beside_a_spectrum(self, shape: Shape) -> usize {
        self.words.saturating_sub(Spectrum::words(shape.points()))
    }
}
