//! The search for a crossover or a grain.
//!
//! At each size n, no level of the upper algorithm is timed against exactly one. A cutoff c then loses the upper
//! algorithm's gains below c and suffers its losses from c on. Timings are jagged and cross many times, so the cutoff
//! with the least summed loss is taken, and not the first crossing.

use super::{
    CONFIRMING, Proposal, Search,
    judge::{ERRORS_IN_NOISE, Judge, Point},
};
use crate::statistics::geometric;

const COARSE_SIZES: usize = 14;
/// The share of the time that the first scan may take.
const COARSE_SHARE: f64 = 0.5;
const FINE_SIZES: usize = 12;
/// A gain that, held while the size doubles, shows that the upper algorithm has won for good.
const DECISIVE: f64 = 0.25;

/// The upper algorithm's gain by size, rising.
struct Curve(Vec<Point>);

impl Curve {
    /// The stretch of log size that point `i` stands for.
    fn width(&self, i: usize) -> f64 {
        let size = |i: usize| self.0[i.min(self.0.len() - 1)].size as f64;
        ((size(i + 1) + 1.0) / size(i.saturating_sub(1))).ln() / 2.0
    }

    /// How many points lie below `cutoff`.
    fn rank(&self, cutoff: usize) -> usize {
        self.0.partition_point(|point| point.size < cutoff)
    }

    /// The summed loss, up to a constant, of a cutoff with `rank` points below it.
    fn loss(&self, rank: usize) -> f64 {
        (0..rank).map(|i| self.width(i) * self.0[i].gain).sum()
    }

    fn best_rank(&self) -> usize {
        (0..=self.0.len()).min_by(|&a, &b| self.loss(a).total_cmp(&self.loss(b))).unwrap_or(0)
    }

    /// Whether `cutoff` loses more than the best one by no more than the noise.
    fn ties_with_best(&self, cutoff: usize) -> bool {
        let (rank, best) = (self.rank(cutoff), self.best_rank());
        let variance: f64 = (rank.min(best)..rank.max(best)).map(|i| (self.width(i) * self.0[i].error).powi(2)).sum();
        self.loss(rank) - self.loss(best) <= ERRORS_IN_NOISE * variance.sqrt()
    }

    /// Those of `sizes` that are not on the curve.
    fn unmeasured(&self, mut sizes: Vec<usize>) -> Vec<usize> {
        sizes.retain(|&size| self.0.iter().all(|point| point.size != size));
        sizes
    }

    /// Sizes off the curve at which two cutoffs differ: directly between them, and through recursion above.
    fn other_sizes(&self, a: usize, b: usize, window_end: usize) -> Vec<usize> {
        // A scan that was won early ends below both cutoffs, where they act alike.
        let (low, top) = (self.size(0), self.size(usize::MAX).max(a.min(b).saturating_mul(4).min(window_end)));
        let (from, to) = (a.min(b).clamp(low, top), a.max(b).clamp(low, top));
        let mut sizes = geometric(from + from / 32, to - to / 32 - usize::from(to > from), 5);
        sizes.extend([to + to / 3 + 1, from + to + 1].into_iter().filter(|&size| size < 2 * top));
        sizes.sort_unstable();
        sizes.dedup();
        self.unmeasured(sizes)
    }

    fn size(&self, rank: usize) -> usize {
        self.0[rank.min(self.0.len() - 1)].size
    }
}

fn has_won(points: &[Point]) -> bool {
    let streak = &points[points.iter().rposition(|point| point.gain < DECISIVE).map_or(0, |i| i + 1)..];
    matches!(streak, [first, _, .., last] if last.size >= 2 * first.size)
}

pub(super) fn search(search: Search, judge: &mut dyn Judge) -> Option<Vec<Proposal>> {
    let Search { cutoff, sizes, old, default } = search;
    let (least, never) = cutoff.range().into_inner();
    // An old value below the window is measured too, since small sizes cost little.
    let low = sizes[0].min(old.max(sizes[0] / 16)).max(least).max(1);
    let high = sizes[sizes.len() - 1].min(never.saturating_sub(1));
    // Any value above the size gives no level. Twice the size also suits a problem that is a few levels larger.
    let one_level = |size: usize| [size.saturating_mul(2).min(never), size];
    let mut curve = Curve(judge.duel(&one_level, &geometric(low, high, COARSE_SIZES), COARSE_SHARE, &has_won));
    if curve.0.is_empty() {
        return None;
    }
    let best = curve.best_rank();
    if best == curve.0.len() && curve.size(best) < high.min(old) {
        // The time ran out below the old value, with the lower algorithm still ahead.
        return None;
    }
    let fine = curve.unmeasured(geometric(curve.size(best.saturating_sub(2)), curve.size(best + 1), FINE_SIZES));
    curve.0.extend(judge.duel(&one_level, &fine, 1.0 - CONFIRMING / (1.0 - COARSE_SHARE), &|_| false));
    curve.0.sort_by_key(|point| point.size);

    let top = curve.size(usize::MAX);
    let best = curve.0.get(curve.best_rank()).map_or(top + 1, |point| point.size);
    // An old value beyond all points ties with whatever the points at that end tie with, though nothing backs it.
    let is_backed = |value: usize| value == default || (low / 2..=top.saturating_mul(2)).contains(&value);
    let choice = [old, default].into_iter().find(|&c| is_backed(c) && curve.ties_with_best(c)).unwrap_or(best);
    // Losses that hide in the noise of single levels add up over a recursion, so the default gets a direct duel too.
    let mut values = vec![choice, default];
    values.dedup();
    let propose = |value| Proposal { value, other_sizes: curve.other_sizes(old, value, high) };
    let proposals = values.into_iter().filter(|&value| value != old).map(propose);
    Some(proposals.filter(|proposal| !proposal.other_sizes.is_empty()).collect())
}
