//! The little statistics that the tuner and the experiments need.

use crate::timer::median;

/// The sample below which the fraction `q` of `samples` lies, interpolated.
pub(crate) fn quantile(samples: &[f64], q: f64) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    let position = q * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    below + (above - below) * position.fract()
}

/// The standard error of the median of `samples`, from their quartiles, so that a stray slow round does not count.
pub(crate) fn error_of_median(samples: &[f64]) -> f64 {
    // For normal noise the quartiles are 1.35 deviations apart, and the median is 1.25 times as uncertain as the mean.
    let deviation = (quantile(samples, 0.75) - quantile(samples, 0.25)) / 1.35;
    // The quartiles of a handful of samples are too close, so two of them are not counted.
    1.25 * deviation / (samples.len().saturating_sub(2).max(1) as f64).sqrt()
}

/// The slope of the line through `points`: the median of the slopes of all pairs (Theil and Sen).
pub(crate) fn slope(points: &[(f64, f64)]) -> Option<f64> {
    let pairs = points.iter().flat_map(|a| points.iter().filter(|b| b.0 > a.0).map(move |b| (b.1 - a.1) / (b.0 - a.0)));
    Some(median(&Vec::from_iter(pairs))).filter(|slope| slope.is_finite())
}

/// Up to `count` different sizes from `low` to `high`, evenly spaced on a logarithmic scale.
pub(crate) fn geometric(low: usize, high: usize, count: usize) -> Vec<usize> {
    let ratio = high as f64 / low.max(1) as f64;
    let at = |i| (low.max(1) as f64 * ratio.powf(i as f64 / (count - 1).max(1) as f64)).round() as usize;
    let mut sizes = Vec::from_iter((0..count).map(at).filter(|size| (low..=high).contains(size)));
    sizes.dedup();
    sizes
}

/// The whole number nearest to `size` among those that are a power of two times one of `mantissas`, which span an octave.
pub(crate) fn round_to(size: f64, mantissas: &[u32]) -> usize {
    let unit = (size / f64::from(mantissas[0])).log2().floor().max(0.0).exp2();
    let choices = mantissas.iter().chain([&(2 * mantissas[0])]).map(|&m| f64::from(m) * unit).collect::<Vec<_>>();
    if size < choices[0] {
        return size.round() as usize;
    }
    choices.into_iter().min_by(|a, b| (a / size).ln().abs().total_cmp(&(b / size).ln().abs())).unwrap_or(size) as usize
}

/// Predicts the cost of the next size of a rising series, so that none starts that would overrun its time.
#[derive(Default)]
pub(crate) struct Forecast {
    /// The logarithms of the sizes so far and of their costs.
    seen: Vec<(f64, f64)>,
}

impl Forecast {
    pub(crate) fn record(&mut self, size: usize, seconds: f64) {
        self.seen.push(((size as f64).ln(), seconds.max(1e-9).ln()));
    }

    /// Zero before the first record. The growth is that of the last few sizes, held between linear and cubic.
    pub(crate) fn seconds(&self, size: usize) -> f64 {
        let exponent = slope(&self.seen[self.seen.len().saturating_sub(3)..]).unwrap_or(3.0).clamp(1.0, 3.0);
        self.seen.last().map_or(0.0, |&(last, cost)| (cost + exponent * ((size as f64).ln() - last)).exp())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_ignores_one_outlier() {
        let points = [(1.0, 2.0), (2.0, 4.0), (3.0, 60.0), (4.0, 8.0), (5.0, 10.0)];
        assert_eq!((slope(&points), slope(&points[..1])), (Some(2.0), None));
    }

    #[test]
    fn sizes_are_spaced_and_rounded() {
        assert_eq!(geometric(2, 32, 5), [2, 4, 8, 16, 32]);
        assert_eq!(geometric(3, 4, 9), [3, 4]);
        assert!(geometric(5, 4, 9).is_empty());
        assert_eq!([1.2, 5.6, 90.0, 120.0].map(|size| round_to(size, &[2, 3])), [1, 6, 96, 128]);
    }

    #[test]
    fn a_forecast_follows_the_growth() {
        let mut forecast = Forecast::default();
        assert_eq!(forecast.seconds(10), 0.0);
        forecast.record(10, 1.0);
        forecast.record(20, 4.0);
        assert!((forecast.seconds(40) - 16.0).abs() < 1e-9);
    }
}
