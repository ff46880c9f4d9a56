//! The vector code. Each leaf dispatches for itself, and works on several arrays so that they share its constants.

mod digits;
mod product;
mod steps;

pub(super) use digits::{Cutter, MAX_DIGITS, MAX_RADIX};
pub(super) use product::multiply;
pub(super) use steps::{Tile, last_node, last_steps, step};
use sunder_simd::Vector;

use super::{complex::Complex, grid::Arrays};

impl Arrays {
    /// # Safety
    /// A vector of points from `offset` on must be readable.
    #[inline(always)]
    unsafe fn load<V: Vector<Scalar = f64>>(self, simd: V::Token, offset: usize) -> Complex<V> {
        // SAFETY: the caller vouches for both parts.
        unsafe {
            let (re, im) = (self.start, self.start.add(self.plane));
            Complex { re: V::load(simd, re.add(offset)), im: V::load(simd, im.add(offset)) }
        }
    }

    /// # Safety
    /// A vector of points from `offset` on must be writable.
    #[inline(always)]
    unsafe fn store<V: Vector<Scalar = f64>>(self, offset: usize, x: Complex<V>) {
        // SAFETY: the caller vouches for both parts.
        unsafe {
            x.re.store(self.start.add(offset));
            x.im.store(self.start.add(self.plane).add(offset));
        }
    }
}
