//! A chart as SVG.

use std::{error::Error, ops::Range};

use plotters::{
    coord::ranged1d::{DefaultFormatting, KeyPointHint},
    prelude::*,
};

use super::Chart;

const SIZE: (u32, u32) = (420, 290);
const MOST_TICKS: usize = 7;
pub(super) const IDEAL: [u8; 3] = [170, 176, 184];

pub(super) fn colour(series: usize) -> [u8; 3] {
    const COLOURS: [u32; 10] =
        [0x0b5cad, 0xd9590d, 0x1a8a4a, 0xb3248c, 0x7a5200, 0x00a0b8, 0x5b3cc4, 0xc62828, 0x8a9a00, 0x30363d];
    let [_, red, green, blue] = COLOURS[series % COLOURS.len()].to_be_bytes();
    [red, green, blue]
}

/// Maps values to positions: themselves, or their logarithms.
#[derive(Clone)]
struct Axis {
    is_logarithmic: bool,
    positions: Range<f64>,
    ticks: Vec<f64>,
}

impl Axis {
    /// An axis for `values`. A linear one starts at zero; a logarithmic one has its ticks at powers of `base`.
    fn new(values: impl Iterator<Item = f64> + Clone, base: Option<f64>) -> Self {
        let (least, most) = (values.clone().fold(f64::INFINITY, f64::min), values.clone().fold(0.0, f64::max));
        let Some(base) = base else {
            let rough = most.max(f64::MIN_POSITIVE) / (MOST_TICKS - 1) as f64;
            let decade = 10f64.powf(rough.log10().floor());
            let step =
                [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|&step| step >= rough).unwrap_or(10.0 * decade);
            let step = if values.into_iter().all(|value| value.fract() == 0.0) { step.max(1.0) } else { step };
            let ticks = (0..).map(|i| f64::from(i) * step).take_while(|&tick| tick <= most * 1.05).collect();
            return Self { is_logarithmic: false, positions: 0.0..most * 1.05, ticks };
        };
        let power = |value: f64| value.max(f64::MIN_POSITIVE).log(base);
        let (low, high) = ((power(least) + 1e-9).floor() as i32, (power(most) - 1e-9).ceil() as i32);
        let powers = (low..=high.max(low + 1)).step_by((high - low).max(0) as usize / MOST_TICKS + 1);
        let positions = (f64::from(low) - 0.1) * base.ln()..(f64::from(high.max(low + 1)) + 0.1) * base.ln();
        Self { is_logarithmic: true, positions, ticks: powers.map(|power| f64::from(power) * base.ln()).collect() }
    }

    fn position(&self, value: f64) -> f64 {
        if self.is_logarithmic { value.ln().max(self.positions.start) } else { value }
    }

    fn label(&self, position: f64) -> String {
        match if self.is_logarithmic { position.exp() } else { position } {
            value if self.is_logarithmic && value > 1e4 => format!("2^{:.0}", value.log2()),
            value if value > 0.0 && value < 0.009 => format!("{value:.0e}"),
            value => ((value * 1e3).round() / 1e3).to_string(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (first, last): (i32, i32)) -> i32 {
        let Range { start, end } = self.positions;
        first + (f64::from(last - first) * (position - start) / (end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.positions.clone()
    }
}

pub(super) fn svg(chart: &Chart) -> Result<String, Box<dyn Error>> {
    let points = || chart.series.iter().flat_map(|(_, points)| points).chain(&chart.ideal);
    // Sizes and counts go by powers of two, and times by powers of ten.
    let y_base = if chart.ideal.is_empty() { 10.0 } else { 2.0 };
    let x = Axis::new(points().map(|point| point.0.max(1.0)), chart.log_x.then_some(2.0));
    let y = Axis::new(points().map(|point| point.1), chart.log_y.then_some(y_base));
    let placed = |points: &[(f64, f64)]| Vec::from_iter(points.iter().map(|&(a, b)| (x.position(a), y.position(b))));
    let rgb = |[red, green, blue]: [u8; 3]| RGBColor(red, green, blue);
    let mut text = String::new();
    {
        let area = SVGBackend::with_string(&mut text, SIZE).into_drawing_area();
        let mut plot = ChartBuilder::on(&area)
            .margin(10)
            .margin_right(22)
            .x_label_area_size(38)
            .y_label_area_size(52)
            .build_cartesian_2d(x.clone(), y.clone())?;
        plot.configure_mesh()
            .bold_line_style(BLACK.mix(0.08))
            .label_style(("sans-serif", 15))
            .x_desc(&chart.labels[0])
            .y_desc(&chart.labels[1])
            .x_label_formatter(&|&position| x.label(position))
            .y_label_formatter(&|&position| y.label(position))
            .draw()?;
        plot.draw_series(LineSeries::new(placed(&chart.ideal), rgb(IDEAL).stroke_width(2)))?;
        for (i, (_, points)) in chart.series.iter().enumerate() {
            plot.draw_series(LineSeries::new(placed(points), rgb(colour(i)).filled().stroke_width(2)).point_size(3))?;
        }
        area.present()?;
    }
    Ok(text)
}
