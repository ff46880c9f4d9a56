//! The plain description of how one length is transformed.

use std::fmt;

/// Which of the planner's sets of leaves to use, counted from the widest.
pub type Tier = usize;

#[derive(Clone)]
pub enum Recipe {
    Identity,
    Codelet { len: usize, tier: Tier },
    Direct { len: usize, tier: Tier },
    MixedRadix { radices: Vec<usize>, tier: Tier },
    Planar { radices: Vec<usize>, tier: Tier },
    Blocked { inner: Vec<usize>, outer: Vec<usize>, tier: Tier },
    FourStep { first: Vec<usize>, second: Vec<usize>, tier: Tier },
    Rader { prime: usize, inner: Box<Recipe> },
    Bluestein { len: usize, padded: usize, inner: Box<Recipe> },
    Decimation { radices: Vec<usize>, tier: Tier, prime: usize, row: Box<Recipe> },
}

/// Radices as a product.
pub struct Product<'a>(pub &'a [usize]);

impl fmt::Display for Product<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(i, radix)| write!(f, "{}{radix}", if i == 0 { "" } else { "x" }))
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Recipe::Identity => write!(f, "identity"),
            Recipe::Codelet { len, .. } => write!(f, "codelet({len})"),
            Recipe::Direct { len, .. } => write!(f, "direct({len})"),
            Recipe::MixedRadix { radices, .. } => write!(f, "mixed-radix({})", Product(radices)),
            Recipe::Planar { radices, .. } => write!(f, "planar({})", Product(radices)),
            Recipe::Blocked { inner, outer, .. } => write!(f, "blocked({}, {})", Product(inner), Product(outer)),
            Recipe::FourStep { first, second, .. } => write!(f, "four-step({}, {})", Product(first), Product(second)),
            Recipe::Rader { prime, inner } => write!(f, "rader({prime}, {inner})"),
            Recipe::Bluestein { len, inner, .. } => write!(f, "bluestein({len}, {inner})"),
            Recipe::Decimation { radices, row, .. } => write!(f, "decimation({}, {row})", Product(radices)),
        }
    }
}
