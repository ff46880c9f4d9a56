//! Matrix products against the peers. A float case is labelled with its type, its transposes and m x n x k.

mod peers;

use std::sync::Mutex;

use num_complex::{Complex32, Complex64};
use sunder_harness::matrices::Number;
use sunder_lab::{
    Cost,
    catalogue::matrix::{Exact, Gemm},
    machine::peak_flops,
};
use sunder_matrix::{Context, Options, Scalar};

use crate::{
    heat::Heat,
    row::{Case, Row},
};

type Sides = (usize, usize, usize);
type Maker = fn(Sides, usize, Options) -> Case;

const TYPES: [Maker; 4] = [case::<f64>, case::<f32>, case::<Complex32>, case::<Complex64>];
const TRANSPOSES: [&str; 4] = ["NN", "NT", "TN", "TT"];

pub fn rows() -> Vec<Row> {
    let strassen = |side| vec![case::<f64>((side, side, side), side % 7, Options::new().allow_strassen(true))];
    let thin = [4, 6, 12, 16, 27, 50, 64];
    vec![
        Row::new("small square", &[2, 3, 4, 6, 8, 11, 16, 23, 32, 48, 64, 77, 100, 128], |s| every_way(&[(s, s, s)])),
        Row::new("thin, one side", &thin, |s| every_way(&[(s, 2000, 2000), (2000, s, 2000), (2000, 2000, s)])),
        Row::new("thin, two sides", &thin, |s| every_way(&[(s, s, 4000), (s, 4000, s), (4000, s, s)])),
        Row::new("large square", &[256, 300, 512, 777, 1024, 1500, 2048, 3001, 4096], in_turn),
        Row::new("Strassen, f64", &[2048, 2501, 3000, 4096, 6000], strassen),
        Row::new("Strassen, f64, largest", &[8192], strassen),
        Row::new("modular", &[256, 400, 777, 1024, 1500, 2048], |side| {
            [20, 31, 50, 63].map(|bits| modular(side, bits)).into()
        }),
    ]
}

/// Each shape in each type and with each of the transposes.
fn every_way(shapes: &[Sides]) -> Vec<Case> {
    let of_type = |sides, make: Maker| (0..TRANSPOSES.len()).map(move |way| make(sides, way, Options::new()));
    shapes.iter().flat_map(|&sides| TYPES.into_iter().flat_map(move |make| of_type(sides, make))).collect()
}

/// A square in each type. The transposes take turns, so that every size meets each of them.
fn in_turn(side: usize) -> Vec<Case> {
    (0..).zip(TYPES).map(|(index, make)| make((side, side, side), side % 7 + index, Options::new())).collect()
}

fn case<T: Number + Scalar>(sides @ (m, n, k): Sides, way: usize, options: Options) -> Case {
    let way = TRANSPOSES[way % TRANSPOSES.len()];
    Case::new(format!("{} {way} {m}x{n}x{k}", T::NAME), move |settings| {
        let mut heat = Heat::new(Gemm::<T>::new(sides, [way.starts_with('T'), way.ends_with('T')]).with(options));
        crate::c_library::gemm(&mut heat, u32::from(options != Options::new()));
        peers::enter_floats(&mut heat, settings.threads);
        let mut outcome = heat.run(settings)?;
        outcome.notes.push(("share_of_peak", share_of_peak(outcome.cost, outcome.ours, &settings.cx)));
        Ok(outcome)
    })
}

/// The peak of multiply-adds is measured at first, and again whenever a product exceeds it: other load may have
/// slowed the measurement.
fn share_of_peak(cost: Cost, seconds: f64, cx: &Context) -> f64 {
    static PEAKS: Mutex<[f64; 2]> = Mutex::new([0.0; 2]);
    let (rate, peak) = (cost.flops / seconds, &mut PEAKS.lock().unwrap()[usize::from(cost.single_precision)]);
    if rate > *peak {
        *peak = peak.max(peak_flops(cx, cost.single_precision));
    }
    rate / *peak
}

fn modular(side: usize, bits: u32) -> Case {
    Case::new(format!("{side}, {bits} bits"), move |settings| {
        let mut heat = Heat::new(Exact::modular(side, bits));
        peers::enter_modular(&mut heat, settings.threads);
        heat.run(settings)
    })
}
