//! From a fraction to two ranks, and from their values to a quantile, as NumPy does it.

use sunder_core::{Result, memory};

use crate::{Number, check};

/// What a quantile is when it falls between two ranks, at the position q (n - 1). The names are NumPy's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// On the line between the two values.
    #[default]
    Linear,
    /// The lower value.
    Lower,
    /// The higher value.
    Higher,
    /// The nearer value; at a tie, that of the even rank.
    Nearest,
    /// Halfway between the two values.
    Midpoint,
}

/// What NaNs among the values do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Nan {
    /// Any NaN makes every result NaN.
    #[default]
    Propagate,
    /// They are left out. If nothing else remains, every result is NaN.
    Skip,
}

/// How quantiles are defined. The default is linear interpolation, with NaNs propagated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct QuantileOptions {
    /// What a quantile between two ranks is.
    pub method: Method,
    /// What NaNs do.
    pub nan: Nan,
}

impl QuantileOptions {
    /// Options from their two fields.
    pub const fn new(method: Method, nan: Nan) -> Self {
        Self { method, nan }
    }
}

/// Some quantiles to find.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub fractions: &'a [f64],
    pub options: QuantileOptions,
}

/// The ordinals on both sides of a quantile, and how far along it lies.
#[derive(Clone, Copy)]
pub struct Neighbours {
    pub low: i64,
    pub high: i64,
    pub weight: f64,
}

impl Neighbours {
    pub fn values<T: Number>(self) -> (T, T) {
        (T::of_ordinal(self.low), T::of_ordinal(self.high))
    }
}

impl Query<'_> {
    /// Whether every result is NaN, given how many of `len` values are.
    pub fn is_spoilt(self, nans: usize, len: usize) -> bool {
        nans == len || (nans > 0 && self.options.nan == Nan::Propagate)
    }

    /// The ranks that the quantiles of `len` values need, ascending.
    pub fn ranks(self, len: usize) -> Result<Vec<usize>> {
        let mut ranks = memory::vec_with_capacity(2 * self.fractions.len())?;
        ranks.extend(self.fractions.iter().flat_map(|&q| self.locate(q, len).0));
        check::ranks(&ranks, len)
    }

    /// The neighbours of each quantile of `len` values, given the ordinal at each of [`Query::ranks`].
    pub fn answer(self, len: usize, ordinal_at: impl Fn(usize) -> i64) -> Result<Vec<Neighbours>> {
        let mut answers = memory::vec_with_capacity(self.fractions.len())?;
        answers.extend(self.fractions.iter().map(|&q| {
            let ([low, high], weight) = self.locate(q, len);
            Neighbours { low: ordinal_at(low), high: ordinal_at(high), weight }
        }));
        Ok(answers)
    }

    /// The two ranks of the quantile `q` of `len` values, and the weight of the second.
    fn locate(self, q: f64, len: usize) -> ([usize; 2], f64) {
        let position = (len - 1) as f64 * q;
        let (below, above) = (position.floor(), position.ceil());
        let (ranks, weight) = match self.options.method {
            Method::Linear => ([below, above], position - below),
            Method::Lower => ([below; 2], 0.0),
            Method::Higher => ([above; 2], 0.0),
            Method::Nearest => ([position.round_ties_even(); 2], 0.0),
            Method::Midpoint => ([below, above], 0.5),
        };
        (ranks.map(|rank| (rank as usize).min(len - 1)), weight)
    }
}

/// The point at `weight` between `low` and `high`, which lie `gap` apart.
pub fn interpolate(low: f64, high: f64, gap: f64, weight: f64) -> f64 {
    if low == high || weight == 0.0 {
        return low;
    }
    if !gap.is_finite() {
        // An end is infinite or NaN, or the two have opposite signs, so that this sum cannot overflow.
        return low * (1.0 - weight) + high * weight;
    }
    // Each half is measured from its own end. Rounding must not carry the first past the start of the second.
    let from_high = |weight: f64| (high - gap * (1.0 - weight)).max(low);
    if weight < 0.5 { (low + gap * weight).min(from_high(0.5)) } else { from_high(weight) }
}
