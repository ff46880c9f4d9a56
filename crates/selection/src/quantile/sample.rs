//! The sample that brackets some quantiles.

use sunder_core::{Result, Scratch};
use sunder_simd::prefetch;

use crate::{engine::Engine, wanted::sample_position, word::Word};

/// More places than a core can have cache misses under way.
const PLACES_AHEAD: usize = 32;
/// Reading at places closer than this costs nearly as much as reading all keys.
const LEAST_GAP_BYTES: usize = 1024;
/// The most keys from one place. If they are always alike, that doubles the sample's error.
const MOST_NEIGHBOURS: usize = 4;

/// How far a sample is trusted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    /// For a first pass: about one band in 100 misses, or more if neighbouring keys are alike.
    Bold,
    /// For the ranks that it missed: one band in a million does.
    Wary,
}

impl Trust {
    /// How many standard deviations a band reaches to each side.
    pub fn deviations(self) -> f64 {
        if self == Trust::Bold { 2.5 } else { 5.0 }
    }
}

/// Where a sample is taken: a few neighbouring keys at one place in each stretch of `stride`.
#[derive(Clone, Copy)]
pub struct Sampling {
    places: usize,
    stride: usize,
    neighbours: usize,
}

impl Sampling {
    /// A sample of `keys` whose cost balances that of the keys in the bands.
    pub fn of<W>(keys: &[W], quantiles: usize, trust: Trust) -> Self {
        let balanced = (keys.len() as f64 * quantiles as f64).powf(2.0 / 3.0) as usize / 3;
        let len = balanced.min(keys.len() / 16).max(1);
        let most = if trust == Trust::Bold { MOST_NEIGHBOURS.min(len) } else { 1 };
        let neighbours = LEAST_GAP_BYTES.div_ceil(size_of_val(keys) / len).min(most);
        let places = len / neighbours;
        Self { places, stride: keys.len() / places, neighbours }
    }

    /// The position of the first key at a place.
    pub fn position(self, place: usize) -> usize {
        sample_position(place, self.stride).saturating_sub(self.neighbours - 1)
    }
}

impl<W: Word> Engine<'_, W> {
    /// The ordinals of a sample, ascending.
    pub(super) fn sorted_sample(&self, keys: &[W], sampling: Sampling) -> Result<Scratch<W>> {
        let Sampling { places, neighbours, .. } = sampling;
        let mut sample = Scratch::try_new(places * neighbours)?;
        let step = self.pieces(keys.len()).over(places).step();
        self.cx.for_each_chunk(&mut sample, step * neighbours, |piece, ordinals| {
            for (place, ordinals) in (piece * step..).zip(ordinals.chunks_mut(neighbours)) {
                prefetch(keys.as_ptr().wrapping_add(sampling.position(place + PLACES_AHEAD)));
                for (ordinal, &key) in ordinals.iter_mut().zip(&keys[sampling.position(place)..]) {
                    *ordinal = self.coding.encode(key);
                }
            }
        });
        self.on_ordinals().sort(&mut sample);
        Ok(sample)
    }
}
