//! Borrowed matrices over the caller's memory, with any strides.

mod common;
mod exclusive;
mod foreign;
mod grid;
mod shared;

pub use exclusive::MatrixViewMut;
pub(crate) use grid::{Grid, entry_outside};
pub use shared::MatrixView;
use sunder_core::{Error, ErrorKind, Result};

/// The sides of a product: an `m` x `k` matrix times a `k` x `n` one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides {
    pub m: usize,
    pub n: usize,
    pub k: usize,
}

impl Sides {
    /// The sides of `c = a b`, or an error that states the three shapes.
    #[inline]
    pub fn of(c: (usize, usize), a: (usize, usize), b: (usize, usize)) -> Result<Self> {
        let sides = Self::of_factors(a, b)?;
        if c != (sides.m, sides.n) {
            return Err(wrong_output(c, a, b));
        }
        Ok(sides)
    }

    /// The sides of `a b`, or an error that states both shapes.
    #[inline]
    pub fn of_factors(a: (usize, usize), b: (usize, usize)) -> Result<Self> {
        if a.1 != b.0 {
            return Err(wrong_factors(a, b));
        }
        Ok(Self { m: a.0, n: b.1, k: a.1 })
    }

    #[inline]
    pub fn shortest(self) -> usize {
        self.m.min(self.n).min(self.k)
    }

    /// The number of multiply-adds in the classical product.
    #[inline]
    pub fn volume(self) -> usize {
        self.m.saturating_mul(self.n).saturating_mul(self.k)
    }

    /// The sides after `levels` halvings, rounded down.
    pub fn halved(self, levels: u32) -> Self {
        Self { m: self.m >> levels, n: self.n >> levels, k: self.k >> levels }
    }
}

#[cold]
fn wrong_factors(a: (usize, usize), b: (usize, usize)) -> Error {
    Error::new(ErrorKind::Shape, format!("cannot multiply a {}x{} matrix by a {}x{} one", a.0, a.1, b.0, b.1))
}

#[cold]
fn wrong_output(c: (usize, usize), (m, k): (usize, usize), (_, n): (usize, usize)) -> Error {
    let text = format!("the product of {m}x{k} and {k}x{n} is {m}x{n}, but the output is {}x{}", c.0, c.1);
    Error::new(ErrorKind::Shape, text)
}
