//! Roots of unity, within a hair of correctly rounded, and the same on every platform.
//!
//! A root is the nearest of 256 anchors, each known to 58 bits, turned by an angle of at most π/256. The turn changes
//! the anchor by about 1%, so its own rounding errors vanish in the one rounding of the sum.

use std::f64::consts::TAU;

use num_complex::Complex;

use crate::Float;

const ANCHORS: usize = 256;
const QUARTER: usize = ANCHORS / 4;
/// The fixed-point 1.
const ONE: i128 = 1 << 62;
const PI: i128 = 0xC90F_DAA2_2168_C235;

/// A number as the sum of a float and the remainder of its rounding.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

const fn widen(fixed: i128) -> Wide {
    let rounded = fixed as f64;
    Wide(rounded / ONE as f64, (fixed - rounded as i128) as f64 / ONE as f64)
}

/// The cosine and sine of each anchor, by Taylor's series in the first quadrant.
const CIRCLE: &[(Wide, Wide); ANCHORS] = &{
    let mut circle = [(Wide(0.0, 0.0), Wide(0.0, 0.0)); ANCHORS];
    let mut i = 0;
    while i < QUARTER {
        let angle = PI * 2 * i as i128 / ANCHORS as i128;
        let (mut sums, mut term, mut power) = ([0; 4], ONE, 0);
        while term != 0 {
            sums[power % 4] += term;
            power += 1;
            term = (term * angle / power as i128 + ONE / 2) / ONE;
        }
        let (cos, sin) = (sums[0] - sums[2], sums[1] - sums[3]);
        circle[i] = (widen(cos), widen(sin));
        circle[i + QUARTER] = (widen(-sin), widen(cos));
        circle[i + 2 * QUARTER] = (widen(-cos), widen(-sin));
        circle[i + 3 * QUARTER] = (widen(sin), widen(-cos));
        i += 1;
    }
    circle
};

/// The roots of unity of one order.
#[derive(Clone, Copy)]
pub struct Roots {
    order: i64,
    anchors_per_step: f64,
    radians_per_unit: f64,
}

impl Roots {
    /// The roots of an order from 1 to 2^54.
    pub const fn new(order: usize) -> Self {
        let (anchors, steps) = (ANCHORS as f64, order as f64);
        Self { order: order as i64, anchors_per_step: anchors / steps, radians_per_unit: TAU / (anchors * steps) }
    }

    /// The cosine and sine of 2πk/order, for `k` up to the order.
    #[inline(never)]
    pub const fn cos_sin(self, k: usize) -> (f64, f64) {
        let anchor = (k as i64 as f64 * self.anchors_per_step + 0.5) as i64;
        let angle = (k as i64 * ANCHORS as i64 - anchor * self.order) as f64 * self.radians_per_unit;
        let square = angle * angle;
        let sine = angle + angle * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
        let versine = square * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let (cos, sin) = CIRCLE[anchor as usize % ANCHORS];
        (cos.0 + (cos.1 - cos.0 * versine - sin.0 * sine), sin.0 + (sin.1 - sin.0 * versine + cos.0 * sine))
    }

    /// The twiddle factor e^(-2πik/order) of the forward transform, for `k` up to the order.
    #[inline]
    pub fn twiddle<T: Float>(self, k: usize) -> Complex<T> {
        let (cos, sin) = self.cos_sin(k);
        Complex::new(T::of(cos), T::of(-sin))
    }
}
