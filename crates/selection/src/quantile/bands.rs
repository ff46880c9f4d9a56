//! The bands of ordinals in which a sample expects some quantiles.

use std::ops::RangeInclusive;

use crate::{leaf::Band, word::Word};

/// How many standard deviations a band reaches to each side. About one in 15,000 misses its quantile.
const DEVIATIONS: f64 = 4.0;
/// An end of a band that the sample holds this often is counted instead of copied.
const HEAVY: usize = 4;

/// The size of sample that balances its own cost against that of the keys in the bands.
pub fn sample_len(len: usize, quantiles: usize) -> usize {
    let balanced = (len as f64 * quantiles as f64).powf(2.0 / 3.0) as usize / 2;
    balanced.min(len / 16).max(1)
}

/// Ascending bands that cover the `fractions` of the keys up to `last`, from their sorted sample.
///
/// A value that stands alone between two edges is known from the counts, so nothing is copied there. The last edge is
/// `last`, unless that is the greatest ordinal.
pub fn around<W: Word>(fractions: &[f64], sample: &[W], last: W) -> Vec<Band<W>> {
    let windows: Vec<_> = fractions.iter().map(|&q| window(q, sample, last)).collect();
    let mut edges = Vec::from_iter((last < W::MAX).then_some(last));
    for window in &windows {
        edges.push(window.start().saturating_sub(W::one()));
        for end in [*window.start(), *window.end()].into_iter().filter(|&end| count(sample, end..=end) >= HEAVY) {
            edges.extend([end.saturating_sub(W::one()), end]);
        }
    }
    edges.sort_unstable();
    edges.dedup();
    let band = |(i, &edge): (usize, &W)| {
        let (first, next_edge) = (edge.saturating_add(W::one()), *edges.get(i + 1).unwrap_or(&W::MAX));
        let reach = windows.iter().filter(|window| *window.start() <= first).map(|window| *window.end()).max();
        Band { edge, ceiling: reach.filter(|_| first < next_edge).map_or(edge, |reach| reach.clamp(edge, next_edge)) }
    };
    edges.iter().enumerate().map(band).collect()
}

/// About how many keys the bands hold for each key of the sample.
pub fn weight<W: Word>(bands: &[Band<W>], sample: &[W]) -> usize {
    let filled = bands.iter().filter(|band| band.edge < band.ceiling);
    filled.map(|band| count(sample, band.edge + W::one()..=band.ceiling) + HEAVY).sum()
}

fn window<W: Word>(q: f64, sample: &[W], last: W) -> RangeInclusive<W> {
    let centre = q * sample.len() as f64;
    // The added one makes up for the long tail of small counts.
    let margin = DEVIATIONS * ((centre * (1.0 - q)).sqrt() + 1.0);
    let start = if centre >= margin { sample[(centre - margin) as usize] } else { W::MIN };
    start..=*sample.get((centre + margin) as usize).unwrap_or(&last)
}

fn count<W: Word>(sorted: &[W], range: RangeInclusive<W>) -> usize {
    sorted.partition_point(|ordinal| ordinal <= range.end()) - sorted.partition_point(|ordinal| ordinal < range.start())
}
