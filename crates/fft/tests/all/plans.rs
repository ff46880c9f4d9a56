//! What plans promise beside their results: recipes, memory, and use from many threads.

use sunder_core::Isa;
use sunder_fft::{Complex, Context, Direction, ErrorKind, Plan, RealPlan, fft_with};
use sunder_harness::{
    allocator::{Watched, allocations_in, with_large_allocations},
    contexts::{each_isa, minimum_cutoffs},
};

use crate::support::{Case, assert_near};

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[test]
fn the_callers_scratch_spares_every_allocation() {
    for shape in [&[16][..], &[4096], &[1 << 17], &[1009], &[2039], &[6 * 257], &[30, 173], &[173, 30]] {
        let cx = &Context::new().with_threads(1);
        let (plan, real) = (Plan::<f64>::new_with(shape, cx).unwrap(), RealPlan::<f64>::new_with(shape, cx).unwrap());
        let (mut data, mut signal) = (vec![Complex::ONE; plan.len()], vec![1.0; plan.len()]);
        let mut scratch = vec![Complex::ZERO; plan.scratch_len().max(real.scratch_len())];
        let allocations = allocations_in(|| {
            plan.transform_with(Direction::Inverse, &mut data, None, Some(&mut scratch), cx).unwrap();
            real.forward_with(&mut data[..real.spectrum_len()], &signal, Some(&mut scratch), cx).unwrap();
            real.inverse_with(&mut signal, &data[..real.spectrum_len()], Some(&mut scratch), cx).unwrap();
        });
        assert_eq!(allocations, 0, "{shape:?}");
    }
}

#[test]
fn scratch_for_one_thread_serves_a_context_with_more() {
    let (case, cx) = (Case::complex(&[1024], &[0]), minimum_cutoffs(Context::new().with_threads(1)));
    let (plan, mut data) = (Plan::<f64>::new_with(1024, &cx).unwrap(), case.signal.clone());
    let mut scratch = vec![Complex::ZERO; plan.scratch_len()];
    plan.transform_with(Direction::Forward, &mut data, None, Some(&mut scratch), &cx.with_threads(5)).unwrap();
    assert_near(&data, &case.spectrum, &plan);
}

#[test]
fn large_powers_of_two_take_at_most_a_quarter_more_than_the_data() {
    for (len, threads) in [(1 << 18, 1), (1 << 19, 1), (1 << 20, 2), (1 << 21, 2), (1 << 22, 2)] {
        each_isa(|cx| {
            let cx = &cx.clone().with_threads(threads).with_cutoff("fft.strip", 4096).unwrap();
            let (single, double) = (Plan::<f32>::new_with(len, cx).unwrap(), Plan::<f64>::new_with(len, cx).unwrap());
            assert!(single.table_bytes() + 8 * single.scratch_len() <= 10 * len, "{single}");
            assert!(double.table_bytes() + 16 * double.scratch_len() <= 20 * len, "{double}");
        });
    }
}

#[test]
fn recipes_name_the_algorithms() {
    let recipe = |len: usize| Plan::<f64>::new_with(len, &Context::new()).unwrap().to_string();
    let starts =
        [(16, "codelet"), (17, "direct"), (3375, "mixed-radix"), (15 * 15 * 15 * 225, "four-step"), (257, "rader")];
    for (len, start) in starts.into_iter().chain([(2039, "bluestein"), (8 * 257, "decimation")]) {
        assert!(recipe(len).starts_with(start), "{len}: {}", recipe(len));
    }
    if Context::new().isa() != Isa::Portable {
        assert!(recipe(4096).starts_with("planar") && recipe(1 << 20).starts_with("blocked"));
    }
    assert!(RealPlan::<f64>::new(2025).to_string().starts_with("real-four-step"));
}

#[test]
fn one_plan_and_the_cache_serve_callers_nested_in_the_pool() {
    let cx = &minimum_cutoffs(Context::new().with_threads(5));
    let cases = [960, 961, 962, 963].map(|len| Case::complex(&[len], &[0]));
    let plan = Plan::<f64>::new_with(960, cx).unwrap();
    cx.for_each(32, |i| {
        let (mut planned, mut cached) = (cases[0].signal.clone(), cases[i % 4].signal.clone());
        plan.forward(&mut planned);
        fft_with(&mut cached, cx).unwrap();
        assert_near(&planned, &cases[0].spectrum, &plan);
        assert_near(&cached, &cases[i % 4].spectrum, &"a cached plan");
    });
}

#[test]
fn a_length_beyond_memory_is_refused_before_any_table_is_filled() {
    each_isa(|cx| {
        let error = with_large_allocations(1, || Plan::<f64>::new_with(1 << 44, cx)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
        let bytes = error.to_string().split(' ').find_map(|word| word.parse::<u64>().ok());
        assert!(cx.isa() == Isa::Portable || bytes >= Some(1 << 40), "{error}");
    });
}
