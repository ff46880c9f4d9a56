//! A model of the time that passes take, in vector instructions, and the cheapest radices for a length under it.

use std::collections::HashMap;

use sunder_core::Isa;

use crate::{
    leaf::{PLANAR_RADICES, Traits, long_sweep, longest_sweep, summed_outputs},
    table::CACHE_LINE,
};

/// The load and the store of a register in a pass.
const MEMORY: f32 = 2.5;
/// A complex product.
pub const PRODUCT: f32 = 3.0;
/// The addresses and branches around a butterfly.
const BUTTERFLY: f32 = 8.0;
/// The store and the reload of a value that finds no register.
const SPILL: f32 = 3.0;
/// The registers that a butterfly needs beside its legs.
const TEMPORARIES: usize = 5;
/// The ways of a set of the first-level cache.
const WAYS: usize = 8;
/// Legs a multiple of this many bytes apart share one or two sets.
const SAME_SET: usize = 2048;
/// Fetching a line again, because more legs than ways share its set.
const EVICTION: f32 = 3.5;
/// Storing a register where every store waits for the eviction of the one before.
pub const SCATTER: f32 = 30.0;
/// Entering a leaf.
pub const CALL: f32 = 40.0;

/// Whether the legs at the two ends of a transform, which lie in the caller's memory, may share sets of the cache.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Crowded {
    pub source: bool,
    pub sink: bool,
}

/// Whether legs that split this many bytes evenly share sets.
pub fn crowds(bytes: usize) -> bool {
    bytes.is_multiple_of(2 * WAYS * SAME_SET)
}

/// Whether rows of `row_bytes`, written in the order of their reversed digits, stay in one set for long.
pub fn scatters_into_one_set(row_bytes: usize, bytes: usize) -> bool {
    row_bytes <= CACHE_LINE && bytes.is_multiple_of(16 * WAYS * SAME_SET)
}

/// The instructions of a butterfly.
fn arithmetic(radix: usize, traits: &Traits) -> f32 {
    const UNROLLED: [u8; 17] = [0, 0, 2, 7, 9, 18, 20, 33, 29, 52, 46, 75, 55, 102, 80, 89, 81];
    if traits.radices.contains(&radix) {
        f32::from(UNROLLED[radix]) + SPILL * (radix + TEMPORARIES).saturating_sub(traits.registers) as f32
    } else {
        // Its multiply-adds have a load each, and cannot share the adders' ports.
        (radix * (radix + 12)) as f32
    }
}

/// The cost of a pass, for each register of data.
pub fn pass(radix: usize, twiddled: bool, crowded: bool, traits: &Traits) -> f32 {
    let twiddles = if twiddled { PRODUCT * (radix - 1) as f32 } else { 0.0 };
    // A register narrower than a line comes back to each line even if the data is aligned.
    let visits = if traits.isa == Isa::Avx512 { 1.0 } else { 2.0 };
    let evictions = if crowded && radix > WAYS { visits * EVICTION } else { 0.0 };
    (arithmetic(radix, traits) + twiddles + BUTTERFLY) / radix as f32 + MEMORY + evictions
}

/// The cost, for each register, of the pass that opens a planar transform and of interleaving at its end.
pub fn opening(radix: usize, traits: &Traits) -> f32 {
    (arithmetic(radix, traits) + BUTTERFLY / 2.0) / radix as f32 + MEMORY + transposition(traits)
}

/// The cost for each register, and the radices in rising order, of the cheapest planar passes with this product.
pub fn planar(product: usize, largest: usize) -> Option<(f32, Vec<usize>)> {
    /// The instructions of a butterfly, twiddle factors and spills included, on two registers a leg.
    const BUTTERFLIES: [u8; 9] = [0, 0, 6, 21, 24, 50, 54, 90, 72];
    if product == 1 {
        return Some((0.0, Vec::new()));
    }
    let offers = PLANAR_RADICES.into_iter().filter(|&radix| radix <= largest && product.is_multiple_of(radix));
    let offers = offers.filter_map(|radix| {
        let (rest, mut radices) = planar(product / radix, radix)?;
        radices.push(radix);
        Some((rest + f32::from(BUTTERFLIES[radix]) / (2 * radix) as f32 + MEMORY, radices))
    });
    offers.min_by(|a, b| a.0.total_cmp(&b.0))
}

/// Rising planar radices in the order to run them.
///
/// The last pass has the most streams through the caches. With registers as wide as a line that traffic sets its pace,
/// and few legs suit it.
pub fn in_running_order(radices: &[usize], traits: &Traits) -> Vec<usize> {
    if traits.isa == Isa::Avx512 { radices.iter().rev().copied().collect() } else { radices.to_vec() }
}

/// The cost of the cosine and sine sums of `len` values that have one or two real `parts`.
pub fn direct(len: usize, parts: usize, traits: &Traits) -> f32 {
    /// The addresses and branches of a sweep.
    const SWEEP: usize = 30;
    let (half, outputs) = (len / 2, summed_outputs(len, traits.width));
    let (registers, writes) = (outputs.div_ceil(traits.width), if outputs < half { 2 } else { 1 });
    let sweeps = if registers <= longest_sweep(parts, traits.registers) {
        1
    } else {
        // One more is for the lone outputs.
        registers.div_ceil(long_sweep(parts, traits.registers)) + 1
    };
    let sums = registers * (parts * half + 5 * parts * writes);
    CALL + (sweeps * ((parts + 3) * half + SWEEP)) as f32 + sums as f32 * weight(traits)
}

/// The cost of transposing, for each register.
pub fn transposition(traits: &Traits) -> f32 {
    traits.width.ilog2() as f32 + 1.0
}

/// The time of an instruction against one of 256 bits.
pub fn weight(traits: &Traits) -> f32 {
    match traits.isa {
        Isa::Avx512 => 1.4,
        Isa::Portable => 1.2,
        _ => 1.0,
    }
}

/// The cheapest ways to split lengths into radices, for one set of leaves.
pub struct Radices {
    pub traits: Traits,
    /// The cost for each register, and the first radix.
    known: HashMap<(usize, Crowded), (f32, usize)>,
}

impl Radices {
    pub fn new(traits: Traits) -> Self {
        Self { traits, known: HashMap::new() }
    }

    /// The cost for each register of transforming columns of `len`, whose prime factors are among `primes`.
    pub fn cost(&mut self, len: usize, primes: &[usize], crowded: Crowded) -> f32 {
        self.best(len, primes, crowded).0
    }

    /// The radices that have that cost.
    pub fn list(&mut self, mut len: usize, primes: &[usize], mut crowded: Crowded) -> Vec<usize> {
        let mut radices = Vec::new();
        while len > 1 {
            let radix = self.best(len, primes, crowded).1;
            radices.push(radix);
            (len, crowded.source) = (len / radix, false);
        }
        radices
    }

    fn best(&mut self, len: usize, primes: &[usize], crowded: Crowded) -> (f32, usize) {
        if let Some(&best) = self.known.get(&(len, crowded)) {
            return best;
        }
        let (traits, mut best) = (self.traits, (f32::INFINITY, len));
        let others = primes.iter().filter(|prime| !traits.radices.contains(prime));
        for &radix in traits.radices.iter().chain(others).filter(|&&radix| len.is_multiple_of(radix)) {
            let cost = if radix == len {
                pass(radix, false, crowded.source || crowded.sink, &traits)
            } else {
                let rest = self.cost(len / radix, primes, Crowded { source: false, ..crowded });
                pass(radix, true, crowded.source, &traits) + rest
            };
            if cost < best.0 {
                best = (cost, radix);
            }
        }
        self.known.insert((len, crowded), best);
        best
    }
}
