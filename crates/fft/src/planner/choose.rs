//! Chooses the recipe of a length: the cutoffs say which algorithms may run, and the cheapest of them wins.

use sunder_core::{
    Context,
    cutoffs::fft::{FOUR_STEP, RADER},
};

use super::{
    cost::{self, CALL, Crowded, PRODUCT, Radices, SCATTER},
    factors,
    recipe::{Recipe, Tier},
};
use crate::leaf::{LARGEST_RADIX, LONGEST_DIRECT, LeafSet, RADICES, is_wide_enough};

/// The odd parts of the lengths that Bluestein's algorithm may pad to.
const PADDINGS: [usize; 15] = [1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45, 75, 81, 125, 135];
/// A pointwise product with its loads and its store, for each register.
const POINTWISE: f32 = PRODUCT + 3.0;
/// Moving one value by its index.
const GATHER: f32 = 3.0;
/// The cost, for each register, of a factor of two between the sides of a four-step matrix beyond the cache.
const IMBALANCE: f32 = 1.0;

/// What the blocked algorithm pays, for each register, to make its twiddle factors and to copy its rows.
const ROTATION: f32 = 6.0;
/// It has at least √n over this many rows. Long rows cost less than long strips, whose every piece is on another page.
const ROW_SHARE: usize = 6;

/// Finding scratch, and sharing out the steps that go through it.
const SCRATCH: f32 = 6.0 * CALL;
/// Setting up the five steps of an odd real transform.
const REAL_FOUR_STEP: f32 = 48.0 * CALL;

/// A recipe and its cost.
struct Offer(f32, Recipe);

/// Keeps the cheaper of `best` and an offer whose recipe is made only if it wins.
fn consider(best: &mut Option<Offer>, cost: f32, recipe: impl FnOnce() -> Recipe) {
    if best.as_ref().is_none_or(|best| cost < best.0) {
        *best = Some(Offer(cost, recipe()));
    }
}

pub struct Chooser {
    tiers: Vec<Radices>,
    /// The lengths with a codelet, and the widest tier that has it.
    codelets: Vec<(usize, Tier)>,
    value_bytes: usize,
    four_step_bytes: usize,
    rader: usize,
}

impl Chooser {
    pub fn new<T>(leaves: &[LeafSet<T>], cx: &Context) -> Self {
        let codelet = |len| Some((len, leaves.iter().position(|leaves| leaves.codelet_shape(len).is_some())?));
        Self {
            tiers: leaves.iter().map(|leaves| Radices::new(leaves.traits())).collect(),
            codelets: (2..=LONGEST_DIRECT + 1).filter_map(codelet).collect(),
            value_bytes: 2 * size_of::<T>(),
            four_step_bytes: cx.cutoff(&FOUR_STEP),
            rader: cx.cutoff(&RADER),
        }
    }

    pub fn is_cached(&self, len: usize) -> bool {
        len * self.value_bytes < self.four_step_bytes
    }

    /// The widest tier whose registers hold at most `width` values, or the narrowest.
    pub fn tier_within(&self, width: usize) -> Tier {
        self.tiers.iter().position(|tier| tier.traits.width <= width).unwrap_or(self.tiers.len() - 1)
    }

    pub fn recipe(&mut self, len: usize) -> Recipe {
        if len <= 1 { Recipe::Identity } else { self.offer(len).1 }
    }

    /// The radices and the tier for `width` columns of `len`, unless they are better transformed as rows.
    pub fn columns(&mut self, len: usize, width: usize) -> Option<(Vec<usize>, Tier)> {
        let (cost, radices, tier) = self.offer_for_columns(len, width).filter(|_| self.is_cached(len))?;
        let as_rows = width as f32 * (self.offer(len).0 + 2.0 * GATHER * len as f32);
        (cost <= as_rows).then_some((radices, tier))
    }

    /// The radices and the tiers of the two steps of an odd real length, unless the complex transform is cheaper.
    pub fn real_four_step(&mut self, len: usize) -> Option<[(Vec<usize>, Tier); 2]> {
        let primes = small_primes(len).filter(|primes| primes.len() > 1)?;
        let (mut least, mut best) = (self.offer(len).0 + 2.0 * self.pointwise(len), None);
        for a in factors::divisors(&primes).into_iter().filter(|&a| a > 1 && a < len) {
            let (b, traits) = (len / a, self.tiers[self.tier_within(a.min(len / a) / 2 + 1)].traits);
            let squares = (a / 2 + 1).div_ceil(traits.width) * (b / 2 + 1).div_ceil(traits.width);
            let untangle = (2 * squares * traits.width) as f32 * (2.0 * POINTWISE + cost::transposition(&traits));
            let (first, second) = (self.offer_for_columns(a, b / 2 + 1)?, self.offer_for_columns(b, a / 2 + 1)?);
            let calls = REAL_FOUR_STEP + (a + b / 2) as f32 * CALL / 2.0;
            let cost = calls + first.0 + second.0 + untangle * cost::weight(&traits);
            if cost < least {
                (least, best) = (cost, Some([(first.1, first.2), (second.1, second.2)]));
            }
        }
        best
    }

    /// The tier on which the sums of a real length are cheaper than a complex transform and the steps around it.
    pub fn real_direct(&mut self, len: usize) -> Option<Tier> {
        let half = Some(len / 2).filter(|_| self.allows_direct(len))?;
        let tiers = self.tiers.iter().enumerate().filter(|(_, tier)| half >= tier.traits.width);
        let costs = tiers.map(|(tier, radices)| (cost::direct(len, 1, &radices.traits), tier));
        let (cost, tier) = costs.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let other = match len % 2 {
            0 if half == 1 => return Some(tier),
            0 => self.offer(half).0 + 4.0 * CALL + self.pointwise(len),
            _ => self.offer(len).0 + SCRATCH + GATHER * len as f32,
        };
        (cost < other).then_some(tier)
    }

    fn allows_direct(&self, len: usize) -> bool {
        len <= LONGEST_DIRECT && (len < self.rader || factors::primes(len).len() > 1)
    }

    fn offer_for_columns(&mut self, len: usize, width: usize) -> Option<(f32, Vec<usize>, Tier)> {
        let (primes, tier) = (small_primes(len)?, self.tier_within(width));
        let crowds = cost::crowds(len * width * self.value_bytes);
        let (radices, crowded) = (&mut self.tiers[tier], Crowded { source: crowds, sink: crowds });
        let registers = (width.div_ceil(radices.traits.width) * len) as f32 * cost::weight(&radices.traits);
        Some((registers * radices.cost(len, &primes, crowded), radices.list(len, &primes, crowded), tier))
    }

    fn offer(&mut self, len: usize) -> Offer {
        let (mut best, primes) = (self.without_convolution(len), factors::primes(len));
        let prime = primes[primes.len() - 1];
        if prime < len && !RADICES.contains(&prime) {
            self.offer_decimation(&mut best, len / prime, prime);
        }
        if prime >= self.rader || best.is_none() {
            self.offer_bluestein(&mut best, len);
            if prime == len {
                self.offer_rader(&mut best, len);
            }
        }
        best.expect("Bluestein's algorithm takes every length")
    }

    fn without_convolution(&mut self, len: usize) -> Option<Offer> {
        if let Some(&(_, tier)) = self.codelets.iter().find(|codelet| codelet.0 == len) {
            let traits = &self.tiers[tier].traits;
            let registers = len.div_ceil(traits.width) as f32 * cost::weight(traits);
            return Some(Offer(CALL + registers * 2.0 * (len as f32).log2(), Recipe::Codelet { len, tier }));
        }
        let (mut best, primes) = (None, factors::primes(len));
        for tier in 0..self.tiers.len() {
            if self.allows_direct(len) {
                self.offer_direct(&mut best, len, tier);
            }
            if primes[primes.len() - 1] <= LARGEST_RADIX && (self.is_cached(len) || best.is_none()) {
                self.offer_planar(&mut best, len, tier);
                self.offer_mixed_radix(&mut best, len, &primes, tier);
                self.offer_four_step(&mut best, len, &primes, tier);
            }
        }
        best
    }

    fn offer_direct(&self, best: &mut Option<Offer>, len: usize, tier: Tier) {
        let traits = &self.tiers[tier].traits;
        if len / 2 >= traits.width {
            consider(best, cost::direct(len, 2, traits), || Recipe::Direct { len, tier });
        }
    }

    fn offer_mixed_radix(&mut self, best: &mut Option<Offer>, len: usize, primes: &[usize], tier: Tier) {
        if !self.is_cached(len) {
            return;
        }
        let (radices, crowds) = (&mut self.tiers[tier], cost::crowds(len * self.value_bytes));
        let (traits, crowded) = (radices.traits, Crowded { source: false, sink: crowds });
        for &first in traits.radices.iter().filter(|&&radix| len.is_multiple_of(radix)) {
            let span = len / first;
            // Only unrolled radices write part of a register.
            let fits = first >= traits.width
                || is_wide_enough(first, traits.width) && primes.iter().all(|prime| traits.radices.contains(prime));
            if !fits || span < traits.width.max(2) {
                continue;
            }
            let first_pass = cost::pass(first, true, crowds, &traits) + cost::transposition(&traits);
            let cost = (span.div_ceil(traits.width) * first) as f32 * first_pass
                + (first.div_ceil(traits.width) * span) as f32 * radices.cost(span, primes, crowded);
            // Each row has some overhead, whatever its width.
            consider(best, 3.0 * CALL + 2.0 * span as f32 + cost * cost::weight(&traits), || Recipe::MixedRadix {
                radices: [vec![first], radices.list(span, primes, crowded)].concat(),
                tier,
            });
        }
    }

    fn offer_planar(&self, best: &mut Option<Offer>, len: usize, tier: Tier) {
        let (traits, cached) = (&self.tiers[tier].traits, self.is_cached(len));
        let least_rows = traits.width.max(2);
        for &opening in traits.radices.iter().filter(|&&radix| traits.opens(radix) && len.is_multiple_of(radix)) {
            let span = len / opening;
            let Some((passes, radices)) = cost::planar(span, span).filter(|_| span >= least_rows) else { continue };
            let memory = match cached {
                true if cost::scatters_into_one_set(opening * self.value_bytes, len * self.value_bytes) => SCATTER,
                true => 0.0,
                false => ROTATION,
            };
            let cost = (span.div_ceil(traits.width) * opening) as f32 * cost::opening(opening, traits)
                + (len / traits.width) as f32 * (passes + memory);
            let cost = 3.0 * CALL + cost * cost::weight(traits);
            let opened = |radices: &[usize]| [vec![opening], cost::in_running_order(radices, traits)].concat();
            // Beyond the cache, the largest radices join the rows.
            let rows = least_rows.max(len.isqrt() / ROW_SHARE);
            let has_rows = |&first: &usize| radices[first..].iter().product::<usize>() >= rows;
            if cached {
                consider(best, cost, || Recipe::Planar { radices: opened(&radices), tier });
            } else if let Some(first) = (0..radices.len()).rfind(has_rows) {
                let (inner, outer) = radices.split_at(first);
                consider(best, cost, || Recipe::Blocked { inner: opened(inner), outer: outer.to_vec(), tier });
            }
        }
    }

    fn offer_four_step(&mut self, best: &mut Option<Offer>, len: usize, primes: &[usize], tier: Tier) {
        let imbalance = if self.is_cached(len) { 0.0 } else { IMBALANCE };
        let (radices, crowds) = (&mut self.tiers[tier], cost::crowds(len * self.value_bytes));
        let (traits, ends) = (radices.traits, [false, crowds].map(|sink| Crowded { source: crowds, sink }));
        let turn = POINTWISE + cost::transposition(&traits);
        for a in factors::divisors(primes) {
            let b = len / a;
            if a.min(b) < traits.width.max(2) {
                continue;
            }
            let cost = (b.div_ceil(traits.width) * a) as f32 * (radices.cost(a, primes, ends[0]) + turn)
                + (a.div_ceil(traits.width) * b) as f32 * radices.cost(b, primes, ends[1])
                + (len / traits.width) as f32 * imbalance * (a as f32 / b as f32).log2().abs();
            consider(best, SCRATCH + 10.0 * CALL + cost * cost::weight(&traits), || Recipe::FourStep {
                first: radices.list(a, primes, ends[0]),
                second: radices.list(b, primes, ends[1]),
                tier,
            });
        }
    }

    fn pointwise(&self, len: usize) -> f32 {
        let traits = &self.tiers[0].traits;
        CALL + len.div_ceil(traits.width) as f32 * POINTWISE * cost::weight(traits)
    }

    fn offer_rader(&mut self, best: &mut Option<Offer>, prime: usize) {
        if prime > 2
            && u32::try_from(prime).is_ok()
            && let Some(Offer(inner, recipe)) = self.without_convolution(prime - 1)
        {
            let cost = SCRATCH + 2.0 * (inner + GATHER * prime as f32) + self.pointwise(prime);
            consider(best, cost, || Recipe::Rader { prime, inner: Box::new(recipe) });
        }
    }

    fn offer_bluestein(&mut self, best: &mut Option<Offer>, len: usize) {
        for padded in factors::smooth_lengths(2 * len - 2, &PADDINGS) {
            if let Some(Offer(inner, recipe)) = self.without_convolution(padded) {
                let cost = SCRATCH + 2.0 * (inner + self.pointwise(len)) + 1.25 * self.pointwise(padded);
                consider(best, cost, || Recipe::Bluestein { len, padded, inner: Box::new(recipe) });
            }
        }
    }

    fn offer_decimation(&mut self, best: &mut Option<Offer>, rows: usize, prime: usize) {
        if let Some((columns, radices, tier)) = self.offer_for_columns(rows, prime) {
            let Offer(row, recipe) = self.offer(prime);
            let each = 2.0 * CALL + row + self.pointwise(prime) + GATHER * prime as f32;
            let cost = SCRATCH + 4.0 * CALL + columns + rows as f32 * each;
            consider(best, cost, || Recipe::Decimation { radices, tier, prime, row: Box::new(recipe) });
        }
    }
}

/// The prime factors of `len`, if each can be a radix.
fn small_primes(len: usize) -> Option<Vec<usize>> {
    Some(factors::primes(len)).filter(|primes| primes.iter().all(|&prime| prime <= LARGEST_RADIX))
}
