//! Frequencies and shifts.

use std::f64::consts::TAU;

use sunder_fft::{Spec, fftfreq, fftshift, fftshift_axes, ifftshift, ifftshift_axes, rfft, rfftfreq};

#[test]
fn frequencies_are_numpys() {
    assert_eq!(fftfreq(5, 0.2), [0.0, 1.0, 2.0, -2.0, -1.0]);
    assert_eq!(fftfreq(4, 0.25f32), [0.0, 1.0, -2.0, -1.0]);
    assert_eq!(rfftfreq(4, 0.25), [0.0, 1.0, 2.0]);
    assert_eq!((fftfreq(0, 1.0), rfftfreq(0, 1.0)), (vec![], vec![0.0]));
}

#[test]
fn shifts_sort_the_frequencies_and_undo_each_other() {
    for len in 0..8 {
        let mut frequencies = fftfreq(len, 1.0);
        fftshift(&mut frequencies);
        assert!(frequencies.is_sorted());
        ifftshift(&mut frequencies);
        assert_eq!(frequencies, fftfreq(len, 1.0));
    }
}

#[test]
fn shifts_follow_the_axes() {
    let mut matrix = [0, 1, 2, 3, 4, 5];
    fftshift_axes(&mut matrix, [2, 3]).unwrap();
    assert_eq!(matrix, [5, 3, 4, 2, 0, 1]);
    ifftshift_axes(&mut matrix, Spec::new(&[2, 3]).with_axes(&[1])).unwrap();
    assert_eq!(matrix, [3, 4, 5, 0, 1, 2]);
    fftshift_axes::<u8>(&mut [], [3, 0, 2]).unwrap();
}

#[test]
fn four_tones_are_found_with_their_amplitudes() {
    let tones = [(7, 1.0), (15, 3.0), (48, 3.0), (56, 1.0)];
    let sample = |j: usize| tones.iter().map(|&(hertz, size)| size * (TAU * (hertz * j) as f64 / 128.0).cos()).sum();
    for (hertz, bin) in rfft::<f64>(&Vec::from_iter((0..128).map(sample))).into_iter().enumerate() {
        let expected = tones.iter().find(|tone| tone.0 == hertz).map_or(0.0, |tone| tone.1);
        assert!((bin.norm() / 64.0 - expected).abs() < 1e-12, "{hertz} Hz");
    }
}
