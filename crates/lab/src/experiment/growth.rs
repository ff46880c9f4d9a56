//! How the time of each named algorithm grows with the size, and where the algorithms cross.

use sunder_core::Result;

use super::{Lab, row, table_of_cases};
use crate::{
    Growth, Workload,
    report::{Cell, Chart, Column, Format, Table},
    statistics::slope,
};

/// The logarithms of sizes and of their times, rising.
type Curve = Vec<(f64, f64)>;

fn power_of_n(exponent: f64) -> String {
    match format!("{exponent:.3}").trim_end_matches('0').trim_end_matches('.') {
        "0" => String::new(),
        "1" => "n".into(),
        digits => format!("n^{digits}"),
    }
}

fn bound(exponent: f64, logs: u32) -> String {
    let logs = match logs {
        0 => String::new(),
        1 => " log n".into(),
        _ => format!(" log^{logs} n"),
    };
    Some((power_of_n(exponent) + &logs).trim().to_owned()).filter(|text| !text.is_empty()).unwrap_or("1".into())
}

fn recurrence(growth: Growth) -> Option<String> {
    let Growth::Recurrence { parts, shrink, combine } = growth else { return None };
    Some(format!("{parts} T(n/{shrink}) + {}", bound(f64::from(combine), 0)))
}

/// The larger half of the sizes, but at least three: fixed costs and leaves bend the lower end.
fn upper_part(curve: &Curve) -> &[(f64, f64)] {
    &curve[(curve.len() / 2).min(curve.len().saturating_sub(3))..]
}

/// The e of c n^e log^`logs` n that fits best.
fn fitted_exponent(points: &[(f64, f64)], logs: u32) -> Option<f64> {
    slope(&Vec::from_iter(points.iter().map(|&(x, y)| (x, y - f64::from(logs) * x.max(1.0).ln()))))
}

fn interpolate(curve: &Curve, x: f64) -> Option<f64> {
    let [a, b] = curve.windows(2).map(|pair| [pair[0], pair[1]]).find(|[a, b]| (a.0..=b.0).contains(&x))?;
    Some(a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0))
}

/// The size from which `winner` stays faster than `loser` on all that both cover, if it was slower before.
fn crossing(winner: &Curve, loser: &Curve) -> Option<f64> {
    let mut sizes = Vec::from_iter(winner.iter().chain(loser).map(|&(x, _)| x));
    sizes.sort_by(f64::total_cmp);
    let lead = |x| Some((x, interpolate(loser, x)? - interpolate(winner, x)?));
    let leads = Vec::from_iter(sizes.into_iter().filter_map(lead));
    let last_loss = leads.iter().rposition(|&(_, lead)| lead < 0.0)?;
    let (before, after) = (leads[last_loss], leads.get(last_loss + 1)?);
    Some((before.0 + (after.0 - before.0) * before.1 / (before.1 - after.1)).exp())
}

/// Halvings of a workload's smallest size. Its own sizes suit the fit, but algorithms cross far below them.
fn small_sizes(workload: &Workload) -> Vec<usize> {
    const SMALLEST: usize = 8;
    let first = workload.sizes.first().copied().unwrap_or(0);
    (1..usize::BITS).rev().map(|halvings| first >> halvings).filter(|&size| size >= SMALLEST).collect()
}

fn exponents(curves: &[(&Workload, Curve)]) -> Table {
    let columns = [
        Column::plain("kernel"),
        Column::plain("workload"),
        Column::plain("recurrence"),
        Column::plain("bound"),
        Column::new("exponent", "exponent", Format::Decimals(3)),
        Column::new("fitted_exponent", "fitted", Format::Decimals(2)),
        Column::new("from_size", "from size", Format::Plain),
        Column::new("to_size", "to", Format::Plain),
    ];
    let note = "The exponent that the master theorem or the algorithm's analysis gives, beside the one fitted to the larger \
                sizes once the bound's logarithms are divided out. Leaving the caches raises it; fixed costs lower it.";
    let mut table = Table::new("exponents", "Exponents", note, &columns);
    for (workload, curve) in curves {
        let (theory, points) = (workload.growth.map(Growth::solve), upper_part(curve));
        let size = |point: Option<&(f64, f64)>| Cell::from(point.map(|point| point.0.exp().round() as usize));
        table.push([
            workload.kernel.into(),
            workload.name().into(),
            workload.growth.and_then(recurrence).into(),
            theory.map(|(exponent, logs)| bound(exponent, logs)).into(),
            theory.map(|(exponent, _)| exponent).into(),
            fitted_exponent(points, theory.map_or(0, |(_, logs)| logs)).into(),
            size(points.first()),
            size(points.last()),
        ]);
    }
    table
}

fn crossings(curves: &[(&Workload, Curve)]) -> Table {
    let columns = ["kernel", "operation", "algorithm", "overtakes", "size", "unit"].map(Column::plain);
    let note = "The size from which one algorithm stays ahead of another, interpolated between the measured sizes.";
    let mut table = Table::new("crossings", "Crossings", note, &columns);
    for ((winner, ahead), (loser, behind)) in curves.iter().flat_map(|a| curves.iter().map(move |b| (a, b))) {
        let is_rival = (winner.kernel, winner.operation) == (loser.kernel, loser.operation);
        let names = winner.algorithm.zip(loser.algorithm).filter(|_| is_rival);
        if let Some(((algorithm, overtaken), size)) = names.zip(crossing(ahead, behind)) {
            let names = [winner.kernel, winner.operation, algorithm, overtaken].map(Cell::from);
            table.push(names.into_iter().chain([(size.round() as usize).into(), winner.unit.into()]));
        }
    }
    table
}

impl Lab<'_> {
    /// The times by size on one thread, the fitted exponents beside the theory's, and the sizes where algorithms cross.
    ///
    /// Of `workloads` it takes the algorithms called by name, or all if there is none.
    pub fn growth(&self, workloads: &[Workload]) -> Result<Vec<Table>> {
        let any_named = workloads.iter().any(|workload| workload.algorithm.is_some());
        let workloads = Vec::from_iter(workloads.iter().filter(|workload| workload.algorithm.is_some() == any_named));
        let columns = [Column::new("seconds", "time", Format::Seconds)];
        let mut times = table_of_cases("sizes", "Time by size", "The median time of one call on one thread.", &columns);
        let (mut curves, mut fitted) = (Vec::new(), Vec::new());
        for &workload in &workloads {
            let mut curve = Curve::new();
            let mut measure = |size, times: &mut Table| {
                let (seconds, _) = self.trial(workload, size, 1)?.time(self.pace());
                curve.push(((size as f64).ln(), seconds.ln()));
                times.push(row(workload, size, [seconds.into()]));
                let style = Chart { log_x: true, log_y: true, ..Chart::default() };
                let operation = format!("{} {}", workload.kernel, workload.operation);
                let chart = times.chart(&operation, [workload.unit, "seconds"], &style);
                chart.add(workload.algorithm.unwrap_or(workload.operation), (size as f64, seconds));
                Ok(())
            };
            let small = if self.sizes.is_empty() && any_named { small_sizes(workload) } else { Vec::new() };
            small.iter().try_for_each(|&size| measure(size, &mut times))?;
            self.at_each_size(workload, 3.0 * self.allowance(workloads.len()), &mut times, measure)?;
            fitted.push((workload, curve[small.len()..].to_vec()));
            curves.push((workload, curve));
        }
        Ok(vec![times, exponents(&fitted), crossings(&curves)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(time: impl Fn(f64) -> f64) -> Curve {
        (3..14).map(|k| f64::from(1 << k)).map(|n| (n.ln(), time(n).ln())).collect()
    }

    #[test]
    fn the_master_theorem_gives_the_textbook_bounds() {
        let solved = |(parts, shrink, combine)| {
            let (exponent, logs) = Growth::Recurrence { parts, shrink, combine }.solve();
            bound(exponent, logs)
        };
        let recurrences = [(4, 2, 1), (3, 2, 1), (8, 2, 2), (7, 2, 2), (2, 2, 1), (1, 2, 1), (1, 2, 0)];
        assert_eq!(recurrences.map(solved), ["n^2", "n^1.585", "n^3", "n^2.807", "n log n", "n", "log n"]);
    }

    #[test]
    fn a_fit_divides_out_the_logarithms() {
        let exponent = |time: fn(f64) -> f64, logs| fitted_exponent(upper_part(&curve(time)), logs).unwrap();
        assert!((exponent(|n| 3.0 * n * n.ln(), 1) - 1.0).abs() < 1e-9);
        assert!((exponent(|n| 50.0 + n.powf(1.585), 0) - 1.585).abs() < 0.01);
    }

    #[test]
    fn curves_cross_once_and_in_one_direction() {
        let (square, linear) = (curve(|n| n * n), curve(|n| 100.0 * n));
        assert!((crossing(&linear, &square).unwrap() - 100.0).abs() < 1e-6);
        assert_eq!((crossing(&square, &linear), crossing(&square, &square)), (None, None));
    }
}
