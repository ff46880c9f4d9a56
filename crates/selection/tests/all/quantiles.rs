//! Medians and quantiles.

use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa},
    guarded::{Edge, Guarded},
    keys::{Pattern, Sample, is_nan, order},
};
use sunder_selection::*;

const METHODS: [Method; 5] = [Method::Linear, Method::Lower, Method::Higher, Method::Nearest, Method::Midpoint];

fn by<T: Number>(method: Method, values: &[T], fractions: &[f64], cx: &Context) -> Vec<f64> {
    let mut out = vec![-7.0; fractions.len()];
    quantiles_with(&mut out, values, fractions, QuantileOptions::new(method, Nan::Propagate), cx).unwrap();
    out
}

/// Checks the neighbours of a few random quantiles.
pub fn agree_with_sorting<T: Sample + Key>(keys: &[T], rng: &mut Rng, cx: &Context) {
    let mut sorted = keys.to_vec();
    sorted.sort_by(order);
    agree(keys, &sorted, rng, cx);
}

fn agree<T: Sample + Key>(keys: &[T], sorted: &[T], rng: &mut Rng, cx: &Context) {
    let fractions = Vec::from_iter((0..rng.log_uniform(1..=6)).map(|_| (1.4 * rng.unit() - 0.2).clamp(0.0, 1.0)));
    agree_at(&fractions, keys, sorted, rng.pick(&[Nan::Propagate, Nan::Skip, Nan::Skip]), cx);
}

fn agree_at<T: Sample + Key>(fractions: &[f64], keys: &[T], sorted: &[T], nan: Nan, cx: &Context) {
    let mut found = vec![(T::zeroed(), T::zeroed()); fractions.len()];
    quantile_neighbours_with(&mut found, keys, fractions, QuantileOptions::new(Method::Linear, nan), cx).unwrap();
    let numbers = &sorted[..sorted.partition_point(|key| !is_nan(key))];
    for (q, (low, high)) in fractions.iter().zip(found) {
        if numbers.is_empty() || (nan == Nan::Propagate && numbers.len() < keys.len()) {
            assert!(is_nan(&low) && is_nan(&high));
        } else {
            let position = q * (numbers.len() - 1) as f64;
            assert_eq!(
                (low, high),
                (numbers[position as usize], numbers[position.ceil() as usize]),
                "{q} of {}",
                keys.len()
            );
        }
    }
}

fn every_pattern<T: Sample + Key>() {
    let mut rng = Rng::new(1);
    for (tail, pattern) in Pattern::ALL.into_iter().enumerate() {
        let mut sorted = pattern.keys::<T>(40_000 + 5 * tail, &mut rng);
        let keys = Guarded::new(&sorted, rng.pick(&Edge::BOTH));
        sorted.sort_unstable_by(order);
        each_context(|cx| agree(&keys, &sorted, &mut rng, cx));
    }
}

#[test]
fn every_pattern_in_every_context() {
    every_pattern::<u32>();
    every_pattern::<f32>();
    every_pattern::<i64>();
    every_pattern::<f64>();
}

/// Keys in a range of any width and place, among which a few awkward ones lie far outside any grid.
fn ranges_of_any_width<T: Sample + Key>() {
    let mut rng = Rng::new(7);
    for bits in (5..=8 * size_of::<T>()).step_by(3) {
        let anchor = if rng.below(2) == 0 { rng.word() } else { rng.pick(T::AWKWARD).bits() };
        let key = |_| match rng.below(300) {
            0 => rng.pick(T::AWKWARD),
            _ => T::with_bits(anchor ^ rng.word() >> (64 - bits)),
        };
        let mut sorted: Vec<T> = (0..20_000 + bits).map(key).collect();
        let keys = Guarded::new(&sorted, Edge::End);
        sorted.sort_unstable_by(order);
        for fractions in [&[0.0, 0.5, 1.0][..], &[0.0], &[1.0], &[0.3, 0.31]] {
            each_isa(|cx| agree_at(fractions, &keys, &sorted, Nan::Skip, cx));
        }
    }
}

#[test]
fn grids_suit_keys_of_any_scale() {
    for_each_key!(ranges_of_any_width());
}

#[test]
fn more_bands_than_one_table_holds() {
    let mut sorted = Pattern::Random.keys::<f32>(1_500_000, &mut Rng::new(8));
    let keys = sorted.clone();
    sort(&mut sorted);
    let fractions = Vec::from_iter((0..=17).map(|i| f64::from(i) / 17.0));
    each_isa(|cx| agree_at(&fractions, &keys, &sorted, Nan::Propagate, cx));
}

#[test]
fn neighbours_that_are_alike_make_bands_miss_but_change_no_answer() {
    let mut rng = Rng::new(9);
    for _ in 0..8 {
        let mut sorted =
            Vec::from_iter(Pattern::Random.keys::<f32>(10_000, &mut rng).iter().flat_map(|&key| [key; 16]));
        sorted[rng.within(0..=9999)] = f32::NAN;
        let keys = sorted.clone();
        sorted.sort_unstable_by(order);
        each_isa(|cx| agree_at(&[0.1, 0.3, 0.5, 0.7, 0.9], &keys, &sorted, Nan::Skip, cx));
    }
}

#[test]
fn methods_give_numpys_results() {
    let (values, fractions) = ([7.0, 1.0, 0.1, 10.0, 2.5], [0.125, 0.375, 0.6, 0.95]);
    let expected = [
        [0.55, 1.75, 4.3, 9.399999999999999],
        [0.1, 1.0, 2.5, 7.0],
        [1.0, 2.5, 7.0, 10.0],
        [0.1, 2.5, 2.5, 10.0],
        [0.55, 1.75, 4.75, 8.5],
    ];
    each_context(|cx| {
        for (method, expected) in METHODS.into_iter().zip(expected) {
            assert_eq!(by(method, &values, &fractions, cx), expected, "{method:?}");
            assert_eq!(by(method, &[f64::INFINITY, 5.0, 4.0], &[0.5], cx), [5.0]);
            assert_eq!(by(method, &Vec::from_iter(0..100), &[0.0, 1.0], cx), [0.0, 99.0]);
        }
    });
}

#[test]
fn nothing_overflows() {
    assert_eq!(median(&[-85i8, -56]), Ok(-70.5));
    assert_eq!(median(&[f64::MAX, f64::MAX.next_down().next_down()]), Ok(f64::MAX.next_down()));
    assert_eq!(quantiles(&[f64::MIN, f64::MAX], &[0.0, 0.5, 1.0]), Ok(vec![f64::MIN, 0.0, f64::MAX]));
    assert_eq!(quantile(&[i64::MIN, i64::MAX], 0.5), Ok(0.0));
    assert_eq!(quantile(&[i16::MIN, i16::MAX], 0.5), Ok(-0.5));
    assert_eq!(quantile(&[1.0, f32::INFINITY], 0.1), Ok(f64::INFINITY));
    assert_eq!(
        (lower_median(&[u64::MAX, u64::MAX - 1]), upper_median(&[u64::MAX, 0])),
        (Ok(u64::MAX - 1), Ok(u64::MAX))
    );
}

#[test]
fn short_integers_agree_with_long_ones() {
    let mut rng = Rng::new(2);
    let short: Vec<u16> = (0..1000).map(|_| rng.word() as u16).collect();
    let long: Vec<usize> = short.iter().map(|&value| value.into()).collect();
    let fractions = Vec::from_iter((0..=3000).map(|i| f64::from(i) / 3000.0));
    for method in METHODS {
        assert_eq!(by(method, &short, &fractions, Context::global()), by(method, &long, &fractions, Context::global()));
    }
}

#[test]
fn thousands_of_quantiles_agree_with_sorting() {
    let keys = Pattern::Random.keys::<f64>(100_000, &mut Rng::new(5));
    let (mut sorted, fractions) = (keys.clone(), Vec::from_iter((0..=3000).map(|i| f64::from(i) / 3000.0)));
    sorted.sort_by(order);
    each_isa(|cx| agree_at(&fractions, &keys, &sorted, Nan::Skip, cx));
}

#[test]
fn quantiles_never_fall() {
    let mut rng = Rng::new(3);
    let mut fractions =
        Vec::from_iter((0..=100).map(|i| f64::from(i) / 100.0).flat_map(|q| [q.next_down(), q, q.next_up()]));
    fractions.retain(|q| (0.0..=1.0).contains(q));
    for _ in 0..300 {
        let floats = Vec::from_iter(Pattern::AnyBits.keys::<f64>(2, &mut rng).into_iter().chain([rng.signed_unit()]));
        let integers = Pattern::Clustered.keys::<i64>(3, &mut rng);
        for method in METHODS {
            assert!(floats.iter().any(is_nan) || by(method, &floats, &fractions, Context::global()).is_sorted());
            assert!(by(method, &integers, &fractions, Context::global()).is_sorted(), "{integers:?}");
        }
    }
}

#[test]
fn one_nan_that_no_sample_meets_is_noticed() {
    let mut keys = Vec::from_iter((0..50_002).map(f64::from));
    keys[50_001] = -f64::NAN;
    each_context(|cx| {
        assert!(median_with(&keys, Nan::Propagate, cx).unwrap().is_nan());
        assert_eq!(median_with(&keys, Nan::Skip, cx), Ok(25_000.0));
        assert!(median_with(&[f32::NAN; 200], Nan::Skip, cx).unwrap().is_nan());
    });
}

#[test]
fn the_sign_of_a_zero_does_not_depend_on_threads() {
    let keys = Pattern::Awkward.keys::<f64>(30_000, &mut Rng::new(4));
    assert_same_on_any_threads(|cx| median_with(&keys, Nan::Skip, cx).map(f64::to_bits));
}

#[test]
fn a_median_copies_under_a_tenth() {
    let keys = Pattern::Random.keys::<f32>(10_000_000, &mut Rng::new(5));
    let cx = Context::new().with_isa(sunder_harness::contexts::isas()[0]);
    // Other tests can only raise the peak, so one low reading is proof.
    let mut peaks = (0..50).map(|_| {
        sunder_core::scratch::take_peak_bytes();
        median_with(&keys, Nan::Propagate, &cx).unwrap();
        sunder_core::scratch::take_peak_bytes()
    });
    assert!(peaks.any(|peak| peak <= size_of_val(&keys[..]) / 10));
}

/// The middle of the keys is spread out, which suits a grid, or is one value, which is counted.
fn every_tail<T: Sample + Key>() {
    for pattern in [Pattern::Sorted, Pattern::Equal] {
        let sorted = pattern.keys::<T>(4000 + 257, &mut Rng::new(6));
        for (len, edge) in (4000..sorted.len()).flat_map(|len| Edge::BOTH.map(|edge| (len, edge))) {
            let (keys, middle) = (Guarded::new(&sorted[..len], edge), len / 2);
            each_isa(|cx| {
                let cx = cx.clone().with_cutoff("selection.sift", 1).unwrap();
                assert_eq!(medians_with(&keys, Nan::Skip, &cx), Ok((sorted[len - 1 - middle], sorted[middle])));
            });
        }
    }
}

#[test]
fn every_tail_stays_inside_its_slice() {
    every_tail::<u32>();
    every_tail::<f64>();
}
