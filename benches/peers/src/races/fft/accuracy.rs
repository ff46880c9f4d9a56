//! The errors of sunder and of FFTW's measured plans, against FFTW in `long double`.

use std::time::Instant;

use bytemuck::{cast_slice, cast_slice_mut};
use sunder_fft::{Complex, Float, Plan};
use sunder_harness::{Rng, signals};
use sunder_lab::{Cost, catalogue::fft::Buffer};

use super::fftw::Interface;
use crate::{heat::Outcome, row::Settings};

/// Short transforms are repeated on new signals until they have this many values, which steadies the errors.
const LEAST_VALUES: usize = 1 << 15;
/// The inputs and outputs in `long double` are integers over 2^`FRACTION`, which keeps every bit that matters.
const FRACTION: i32 = 96;
/// The bits of a `long double` below its exponent, and whether the leading one is among them.
const SIGNIFICAND: (u32, bool) = if cfg!(target_arch = "x86_64") { (64, true) } else { (112, false) };
const BIAS: i32 = 16383;

fn fixed<T: Float>(value: T) -> i128 {
    (signals::widen::<T>(value).re * 2f64.powi(FRACTION)) as i128
}

fn encode(fixed: i128) -> u128 {
    let ((bits, explicit), magnitude) = (SIGNIFICAND, fixed.unsigned_abs());
    let Some(top) = magnitude.checked_ilog2() else { return 0 };
    let significand = (magnitude << (127 - top) << u32::from(!explicit)) >> (128 - bits);
    (u128::from(fixed < 0) << 15 | (top as i32 - FRACTION + BIAS) as u128) << bits | significand
}

fn decode(long: u128) -> i128 {
    let (bits, explicit) = SIGNIFICAND;
    let (exponent, negative) = ((long >> bits & 0x7fff) as i32, long >> (bits + 15) & 1 == 1);
    let normalised = (long << (128 - bits) >> u32::from(!explicit)) | 1 << 127;
    let magnitude = normalised.checked_shr((127 - (exponent - BIAS + FRACTION)) as u32).unwrap_or(0) as i128;
    if negative { -magnitude } else { magnitude }
}

fn squared_distance<T: Float>(actual: &[Complex<T>], exact: &[[u128; 2]]) -> f64 {
    let parts = cast_slice::<_, T>(actual).iter().zip(exact.as_flattened());
    parts.map(|(&actual, &exact)| ((fixed(actual) - decode(exact)) as f64).powi(2)).sum()
}

pub fn errors<T: Float>(len: usize, settings: &Settings) -> Result<Outcome, String> {
    let plan = Plan::<T>::new_with(len, &settings.cx).map_err(|error| error.to_string())?;
    let zeros = vec![Complex::from(T::zero()); len];
    let (mut input, mut output) = (Buffer::new(&zeros, 0), Buffer::new(&zeros, 0));
    let (mut long_input, mut exact) = (vec![[0u128; 2]; len], vec![[0u128; 2]; len]);
    let mut notes = Vec::new();
    let mut seconds = f64::INFINITY;
    if let Some((fftw, reference)) = Interface::fftw::<T>(settings.threads).zip(Interface::long_double()) {
        // SAFETY: the buffers have these precisions and this length, and outlive the plans.
        let (fftw, reference) = unsafe {
            let threads = settings.threads;
            (
                fftw.plan(&[len], &mut input, &mut output, threads),
                reference.plan(&[len], &mut long_input, &mut exact, 1),
            )
        };
        let (mut rng, mut norm, mut ours, mut theirs) = (Rng::new(0), 0.0, 0.0, 0.0);
        for _ in 0..LEAST_VALUES.div_ceil(len) {
            for (part, long) in cast_slice_mut::<_, T>(&mut input).iter_mut().zip(long_input.as_flattened_mut()) {
                *part = T::from(rng.signed_unit() / 3.0).unwrap_or_default();
                *long = encode(fixed(*part));
            }
            reference.execute();
            norm += squared_distance(&zeros, &exact);
            fftw.execute();
            theirs += squared_distance(&output, &exact);
            let start = Instant::now();
            plan.forward_into(&mut output, &input);
            seconds = seconds.min(start.elapsed().as_secs_f64());
            ours += squared_distance(&output, &exact);
        }
        let (ours, theirs) = ((ours / norm).sqrt(), (theirs / norm).sqrt());
        notes = vec![("error", ours), ("fftw_error", theirs), ("error_over_fftw", ours / theirs)];
    }
    let (peers, cost) = (Vec::new(), Cost::default());
    Ok(Outcome { ours: seconds, peers, ratio: None, speed_up: None, cost, scratch_bytes: 0, notes })
}
