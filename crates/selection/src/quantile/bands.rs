//! The bands of ordinals in which a sample expects some quantiles.

use std::ops::RangeInclusive;

use crate::{
    generic::small::insertion_sort,
    leaf::{Band, CellBands, Grid, LAST_CELL, MOST_CELL_BANDS},
    word::{Coding, Word},
};

/// An end of a band that the sample holds this often is counted instead of copied.
const HEAVY: usize = 4;
/// A grid pays if it adds at most one in this many keys to each band.
const WIDENING: usize = 64;

/// Where a pass should look for some quantiles.
pub struct Plan<W> {
    /// Ascending. For floats, the last edge is the greatest number.
    pub bands: Vec<Band<W>>,
    /// The same bands on a grid, if they are whole cells.
    pub cells: Option<CellBands<W>>,
    /// About how many keys they hold for each key of the sample.
    pub weight: usize,
}

impl<W: Word> Plan<W> {
    /// Bands that cover the `windows` of a sorted sample. They are cells only if there are `vectors`.
    pub fn new(mut windows: Vec<RangeInclusive<W>>, sample: &[W], coding: Coding<W>, vectors: bool) -> Self {
        insertion_sort(&mut windows, &|a, b| a.start() < b.start());
        let exact = Self::exact(&windows, sample, coding.last_number());
        let most_weight = exact.weight + windows.len() * sample.len() / WIDENING;
        let coarse = vectors.then(|| Self::on_grid(&windows, sample, coding)).flatten();
        coarse.filter(|coarse| coarse.weight <= most_weight).unwrap_or(exact)
    }

    /// A value that stands alone between two edges is known from the counts, so nothing is copied there.
    fn exact(windows: &[RangeInclusive<W>], sample: &[W], last: W) -> Self {
        let mut edges = Vec::from_iter((last < W::MAX).then_some(last));
        for window in windows {
            edges.push(window.start().saturating_sub(W::one()));
            for end in [*window.start(), *window.end()].into_iter().filter(|&end| count(sample, end..=end) >= HEAVY) {
                edges.extend([end.saturating_sub(W::one()), end]);
            }
        }
        insertion_sort(&mut edges, &W::lt);
        edges.dedup();
        let band = |(i, &edge): (usize, &W)| {
            let (first, next_edge) = (edge.saturating_add(W::one()), *edges.get(i + 1).unwrap_or(&W::MAX));
            let reach = windows.iter().filter(|window| *window.start() <= first).map(|window| *window.end()).max();
            let ceiling = reach.filter(|_| first < next_edge).map_or(edge, |reach| reach.clamp(edge, next_edge));
            Band { edge, ceiling }
        };
        let bands: Vec<_> = edges.iter().enumerate().map(band).collect();
        Self { weight: weight(&bands, sample), bands, cells: None }
    }

    /// The windows, whose starts ascend, widened to whole cells of a grid that spans them.
    fn on_grid(windows: &[RangeInclusive<W>], sample: &[W], coding: Coding<W>) -> Option<Self> {
        let ends = windows.iter().flat_map(|window| [*window.start(), *window.end()]);
        let inner = ends.filter(|&end| W::MIN < end && end < coding.last_number());
        let grid = Grid::over(coding, inner.clone().min()?, inner.max()?)?;
        let mut cells: Vec<Band<i8>> = Vec::new();
        for window in windows {
            let (edge, ceiling) = (grid.cell(coding, *window.start()) - 1, grid.cell(coding, *window.end()));
            match cells.last_mut() {
                Some(last) if edge < last.ceiling => last.ceiling = ceiling.max(last.ceiling),
                _ => cells.push(Band { edge, ceiling }),
            }
        }
        cells.extend(coding.is_float().then_some(Band { edge: LAST_CELL, ceiling: LAST_CELL }));
        if cells.len() > MOST_CELL_BANDS {
            return None;
        }
        let in_ordinals = |band: &Band<i8>| {
            let ordinals = Band { edge: grid.top(coding, band.edge), ceiling: grid.top(coding, band.ceiling) };
            // A band of the least ordinal alone cannot be told from an empty one.
            (ordinals.is_filled() == band.is_filled()).then_some(ordinals)
        };
        let bands = cells.iter().map(in_ordinals).collect::<Option<Vec<_>>>()?;
        let lowest = if cells[0].edge < grid.cell(coding, W::MIN) { count(sample, W::MIN..=W::MIN) } else { 0 };
        let weight = lowest + weight(&bands, sample);
        let share = weight as f32 / sample.len() as f32;
        Some(Self { bands, cells: Some(CellBands { grid, bands: cells, share }), weight })
    }
}

fn weight<W: Word>(bands: &[Band<W>], sample: &[W]) -> usize {
    let filled = bands.iter().filter(|band| band.is_filled());
    filled.map(|band| count(sample, band.edge + W::one()..=band.ceiling) + HEAVY).sum()
}

/// The ordinals up to `last` that lie within some `deviations` of the quantile `q` of a sorted sample.
pub fn window<W: Word>(q: f64, deviations: f64, sample: &[W], last: W) -> RangeInclusive<W> {
    let centre = q * sample.len() as f64;
    // The added one makes up for the long tail of small counts.
    let margin = deviations * ((centre * (1.0 - q)).sqrt() + 1.0);
    let start = if centre >= margin { sample[(centre - margin) as usize] } else { W::MIN };
    start..=*sample.get((centre + margin) as usize).unwrap_or(&last)
}

fn count<W: Word>(sorted: &[W], range: RangeInclusive<W>) -> usize {
    sorted.partition_point(|ordinal| ordinal <= range.end()) - sorted.partition_point(|ordinal| ordinal < range.start())
}
