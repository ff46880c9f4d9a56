//! Several axes, and batches.

use sunder_fft::{Complex, Plan, RealPlan, Spec};
use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa, profiles},
    guarded::poisoned,
    signals, tolerance,
};

use crate::support::{Case, assert_near, bits, check_long};

#[test]
fn every_choice_of_axes() {
    let orders: [&[usize]; 10] =
        [&[0], &[1], &[2], &[0, 1], &[1, 0], &[0, 2], &[2, 0], &[1, 2], &[0, 1, 2], &[2, 0, 1]];
    for shape in [[4, 6, 10], [5, 1, 9], [1, 7, 1], [3, 32, 2]] {
        for axes in orders {
            let (complex, real) = (Case::complex(&shape, axes), Case::real(&shape, axes));
            each_context(|cx| {
                complex.check_complex(cx);
                real.check_real(cx);
            });
        }
        profiles().iter().for_each(|cx| Case::complex(&shape, &[]).check_complex(cx));
    }
}

#[test]
fn small_arrays_stay_in_their_buffers() {
    let flat = (2..=18).flat_map(|side| [vec![side, side], vec![3, side], vec![side, 9]]);
    // The last ones have the most rows that are small, the widest padding, and more axes than nest.
    let others: [&[usize]; 7] = [&[4, 4, 4], &[3, 5, 7], &[6, 2, 12], &[256, 2], &[100, 5], &[56, 9], &[2, 3, 2, 3, 4]];
    for shape in flat.chain(others.map(Vec::from)) {
        let axes = Vec::from_iter(0..shape.len());
        let (complex, real) = (Case::complex(&shape, &axes), Case::real(&shape, &axes));
        each_isa(|cx| {
            complex.check_complex(cx);
            complex.guard_complex::<f32>(cx);
            complex.guard_complex::<f64>(cx);
            real.guard_real::<f32>(cx);
            real.guard_real::<f64>(cx);
        });
    }
}

#[test]
fn small_arrays_need_no_scratch() {
    each_isa(|cx| {
        assert_eq!(Plan::<f64>::new_with([4, 5, 8], cx).unwrap().scratch_len(), 0);
        assert_eq!(RealPlan::<f64>::new_with([4, 5, 8], cx).unwrap().scratch_len(), 0);
    });
}

#[test]
fn long_and_awkward_columns() {
    for shape in [[256, 70], [360, 19], [173, 12], [37, 37], [17 * 6, 33]] {
        let (complex, real) = (Case::complex(&shape, &[0, 1]), Case::real(&shape, &[0, 1]));
        each_context(|cx| {
            complex.check_complex(cx);
            real.check_real(cx);
        });
    }
    each_isa(|cx| check_long::<f32>(&[48, 64, 100], &cx.clone().with_threads(2)));
}

#[test]
fn columns_of_every_width_stay_in_their_buffers() {
    for height in [2, 7, 16, 19, 24] {
        for case in (1..=19).map(|width| Case::complex(&[height, width], &[0])) {
            each_isa(|cx| {
                case.guard_complex::<f32>(cx);
                case.guard_complex::<f64>(cx);
            });
        }
    }
}

#[test]
fn bits_depend_on_neither_threads_nor_alignment() {
    let signal = signals::complex::<f32>(&mut Rng::new(2), 40 * 72);
    let mut offset = 0;
    assert_same_on_any_threads(|cx| {
        offset = (offset + 1) % 8;
        let mut data = [&signal[..offset], &signal[..]].concat();
        Plan::new_with([40, 72], cx).unwrap().forward(&mut data[offset..]);
        bits(&data[offset..])
    });
}

#[test]
fn a_batch_is_an_outer_axis_that_is_not_transformed() {
    let (complex, real) = (Case::complex(&[5, 6, 8], &[1, 2]), Case::real(&[5, 6, 8], &[1, 2]));
    let (spec, mut spectrum) = (Spec::new(&[6, 8]).with_batch(5), poisoned(240));
    Plan::new(spec.clone()).forward_into(&mut spectrum, &complex.signal);
    assert_near(&spectrum, &complex.spectrum, &"the complex batch");
    RealPlan::<f64>::new(spec).forward(&mut spectrum[..150], &real.real_signal());
    assert_near(&spectrum[..150], &real.spectrum, &"the real batch");
}

#[test]
fn the_matrix_of_one_to_nine_comes_back() {
    let matrix: Vec<f64> = (1..=9).map(f64::from).collect();
    each_context(|cx| {
        let (plan, mut spectrum, mut back) = (RealPlan::new_with([3, 3], cx).unwrap(), poisoned(6), poisoned(9));
        plan.forward(&mut spectrum, &matrix);
        let before = spectrum.clone();
        plan.inverse(&mut back, &spectrum);
        tolerance::assert_close(&back, &matrix, 1e-15);
        assert_eq!(spectrum, before);
    });
}

#[test]
fn empty_arrays_and_rank_zero() {
    Plan::<f64>::new([4, 0, 5]).forward(&mut []);
    Plan::<f64>::new(Spec::from(1 << 40).with_batch(0)).inverse(&mut []);
    RealPlan::<f64>::new([0, 4]).forward(&mut [], &[]);
    let mut scalar = [Complex::new(1.0f64, 2.0)];
    Plan::new([]).inverse(&mut scalar);
    assert_eq!(scalar, [Complex::new(1.0, 2.0)]);
}
