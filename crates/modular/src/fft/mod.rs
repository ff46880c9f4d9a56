//! Exact products modulo a word by a complex fast Fourier transform in doubles.
//!
//! Each coefficient is cut into k balanced digits in a radix B near the k-th root of the modulus, so a factor is k
//! polynomials and a product 2k - 1. Modulo x^n - i, the upper n coefficients of each are the imaginary parts of its
//! lower n, so n complex points carry a product modulo x^2n + 1. T(n) = Θ(k n log n).
//!
//! Rounding gives the exact sums if the norms of the digits are small enough. The digits are chosen for evenly spread
//! coefficients, and the norms are measured on the way in: a product that would not be certain is declined, before any
//! output is written.
//!
//! | Module | Job |
//! |---|---|
//! | `shape` | The lengths, and the bound on the error |
//! | `circle`, `roots` | The roots of unity |
//! | `grid`, `transform` | The points as rows and columns, and the recursion on them |
//! | `complex`, `leaf` | The vector code |

pub mod circle;
pub mod complex;
mod grid;
mod leaf;
mod roots;
mod shape;
mod transform;

use grid::{Arrays, Grid};
use leaf::{Cutter, MAX_DIGITS, MAX_RADIX};
pub use shape::Shape;
use sunder_core::{Context, Result, Scratch};
use sunder_simd::Arch;
use transform::Transform;

use crate::{Modulus, weighted::Weights};

/// A plan for products modulo a word and x^[`Shape::terms`] + 1. Coefficients are reduced, which is not checked.
pub struct Plan {
    /// The order of a spectrum depends on it.
    arch: Arch,
    grid: Grid,
    cutter: Cutter,
    weights: Weights,
    /// The most that the products of the factors' norms may add up to.
    tolerance: f64,
    /// How many products a sum may have.
    products: usize,
}

/// The transform of a factor, for use with the plan that made it.
pub struct Spectrum {
    grid: Grid,
    digits: usize,
    values: Scratch<f64>,
    norm: f64,
}

/// What is to be computed.
#[derive(Clone, Copy)]
pub enum Product<'a> {
    /// a · b, which is a square if they are the same slice.
    Pair([&'a [u64]; 2]),
    /// a times the factor that has this transform.
    By(&'a [u64], &'a Spectrum),
    /// a · b + c · d.
    Sum([&'a [u64]; 4]),
}

impl Plan {
    /// A plan for sums of one or two `products` of factors with about these `lengths`, if any digits are narrow enough.
    pub fn new(modulus: Modulus, shape: Shape, lengths: [usize; 2], products: usize, cx: &Context) -> Option<Self> {
        let (arch, m) = (cx.arch(), modulus.value() as f64);
        assert!(shape.log >= Shape::least_log(arch), "a shape comes from another instruction set");
        let summands = (lengths[0] as f64 * lengths[1] as f64).sqrt() * products as f64;
        // The square of an evenly spread digit has the mean B²/12, and the sum of many keeps close to that.
        let expected = (summands + 3.0 * summands.sqrt()) / 12.0;
        let tolerance = shape.tolerance(arch);
        let (digits, tolerance) = (1..=MAX_DIGITS).find_map(|digits| {
            let tolerance = tolerance(digits, products);
            let widest = (tolerance / (digits as f64 * expected)).sqrt().min(MAX_RADIX) - 2.0;
            (widest > 2.0 && (0..digits).fold(1.0, |power, _| power * widest) >= m).then_some((digits, tolerance))
        })?;
        let radix = (m.powf(1.0 / digits as f64) + 1.0).clamp(2.0, MAX_RADIX) as u64;
        let weights = Weights::new(modulus, std::iter::repeat_n(radix, 2 * digits - 2), 1.0 / shape.points() as f64);
        let (grid, cutter) = (Grid::new(shape, cx), Cutter::new(modulus.value(), radix, digits));
        Some(Self { arch, grid, cutter, weights, tolerance, products })
    }

    /// How many digits a coefficient has.
    #[inline]
    pub fn digits(&self) -> usize {
        self.cutter.digits
    }

    /// The transform of `a`. Panics if it is longer than the shape.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        let (digits, mut values) = (self.digits(), self.grid.allocate(self.digits())?);
        let transform = Transform::new(self, &mut values, digits, cx);
        let [norm, ..] = transform.enter(|| {
            let norms = transform.spread(&[a]);
            // SAFETY: there are no other arrays.
            unsafe { transform.multiply(&[]) };
            norms
        });
        Ok(Spectrum { grid: self.grid, digits, values, norm })
    }

    /// Writes the coefficients of `product` from `skip` on and returns true, unless the factors' norms are too large.
    ///
    /// Panics if a factor or the window is longer than the shape.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn mul(&self, r: &mut [u64], skip: usize, product: Product, cx: &Context) -> Result<bool> {
        let factors = match &product {
            Product::Pair([a, b]) if std::ptr::eq(*a, *b) => std::slice::from_ref(a),
            Product::Pair(factors) => factors,
            Product::By(a, _) => std::slice::from_ref(a),
            Product::Sum(factors) => factors,
        };
        assert!(factors.len() <= 2 * self.products, "a sum has more products than its plan");
        let digits = self.digits();
        let mut values = self.grid.allocate((factors.len() * digits).max(2 * digits - 1))?;
        let transform = Transform::new(self, &mut values, factors.len() * digits, cx);
        Ok(transform.enter(|| {
            let (norms, own) = (transform.spread(factors), |factor| transform.factor(factor));
            let (terms, norm): (&[_], _) = match product {
                Product::Pair(_) => (&[[own(0), own(factors.len() - 1)]], norms[0] * norms[factors.len() - 1]),
                Product::By(_, known) => {
                    assert!(known.grid == self.grid && known.digits == digits, "a spectrum comes from another plan");
                    (&[[own(0), Arrays::reading(&known.values, &self.grid)]], norms[0] * known.norm)
                }
                Product::Sum(_) => (&[[own(0), own(1)], [own(2), own(3)]], norms[0] * norms[1] + norms[2] * norms[3]),
            };
            let is_certain = norm <= self.tolerance;
            if is_certain {
                // SAFETY: each factor has its digits on this grid, `values` has room for the 2 `digits` - 1 results,
                // and they do not reach the factors of the second term.
                unsafe { transform.multiply(terms) };
                transform.gather(r, skip);
            }
            is_certain
        }))
    }
}
