//! RustFFT, realfft and PhastFT behind C functions, for the race.
//!
//! A peer that works in place, on split arrays or by destroying its input is timed at its best: on buffers of its own,
//! without the copies that would keep the input intact.

use std::{
    ffi::{CStr, c_char, c_void},
    ops::{Deref, DerefMut, Range},
    slice,
};

use phastft::{options::Options, planner};
use realfft::RealFftPlanner;
use rustfft::{FftPlanner, num_complex::Complex};

/// One forward transform from an input to an output. It may leave out moving the data unless the flag is set.
pub type Transform = Box<dyn FnMut(*const c_void, *mut c_void, bool)>;

/// Zeros that start on a cache line.
struct Aligned<E>(Vec<E>, Range<usize>);

impl<E: Clone + Default> Aligned<E> {
    fn new(len: usize) -> Self {
        let padded = vec![E::default(); len + 64];
        let skipped = padded.as_ptr().addr().wrapping_neg() % 64 / size_of::<E>();
        Self(padded, skipped..skipped + len)
    }
}

impl<E> Deref for Aligned<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.0[self.1.clone()]
    }
}

impl<E> DerefMut for Aligned<E> {
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.0[self.1.clone()]
    }
}

fn on_slices<I, O>(lens: (usize, usize), mut run: impl FnMut(&[I], &mut [O], bool) + 'static) -> Option<Transform> {
    Some(Box::new(move |input, output, whole| {
        // SAFETY: the caller of `peer_fft_run` vouches for buffers of the planned types and lengths.
        unsafe {
            run(slice::from_raw_parts(input.cast(), lens.0), slice::from_raw_parts_mut(output.cast(), lens.1), whole)
        }
    }))
}

fn join<T: Copy>(output: &mut [Complex<T>], re: &[T], im: &[T]) {
    output.iter_mut().enumerate().for_each(|(k, z)| *z = Complex::new(re[k], im[k]));
}

macro_rules! planner {
    ($name:ident, $real:ty, $split:ident, $split_run:ident, $half:ident, $half_run:ident) => {
        fn $name(peer: &str, real: bool, len: usize) -> Option<Transform> {
            let (bins, options) = (if real { len / 2 + 1 } else { len }, Options::guess_options(len));
            match (peer, real) {
                ("RustFFT", false) => {
                    let plan = FftPlanner::<$real>::new().plan_fft_forward(len);
                    let mut scratch = Aligned::new(plan.get_immutable_scratch_len());
                    on_slices((len, bins), move |input, output, _| {
                        plan.process_immutable_with_scratch(input, output, &mut scratch);
                    })
                }
                ("RustFFT-in-place", false) => {
                    let plan = FftPlanner::<$real>::new().plan_fft_forward(len);
                    let mut scratch = Aligned::new(plan.get_inplace_scratch_len());
                    on_slices((len, bins), move |input, output, whole| {
                        if whole {
                            output.copy_from_slice(input);
                        }
                        plan.process_with_scratch(output, &mut scratch);
                    })
                }
                ("realfft", true) => {
                    let plan = RealFftPlanner::<$real>::new().plan_fft_forward(len);
                    let (mut own, mut scratch) = (Aligned::new(len), Aligned::new(plan.get_scratch_len()));
                    on_slices((len, bins), move |input, output, whole| {
                        if whole {
                            own.copy_from_slice(input);
                        }
                        plan.process_with_scratch(&mut own, output, &mut scratch).expect("the lengths fit");
                    })
                }
                ("PhastFT", false) if len.is_power_of_two() => {
                    let (plan, mut re, mut im) = (planner::$split::new(len), Aligned::new(len), Aligned::new(len));
                    on_slices((len, bins), move |input: &[Complex<$real>], output, whole| {
                        if whole {
                            input.iter().enumerate().for_each(|(j, z)| (re[j], im[j]) = (z.re, z.im));
                        }
                        phastft::$split_run(&mut re, &mut im, planner::Direction::Forward, &plan, &options);
                        if whole {
                            join(output, &re, &im);
                        }
                    })
                }
                ("PhastFT", true) if len.is_power_of_two() && len >= 4 => {
                    let (plan, mut re, mut im) = (planner::$half::new(len), Aligned::new(bins), Aligned::new(bins));
                    on_slices((len, bins), move |input, output, whole| {
                        phastft::$half_run(input, &mut re, &mut im, &plan, &options);
                        if whole {
                            join(output, &re, &im);
                        }
                    })
                }
                _ => None,
            }
        }
    };
}

planner!(single, f32, PlannerDit32, fft_f32_dit_with_planner_and_opts, PlannerR2c32, r2c_fft_f32_with_planner_and_opts);
planner!(double, f64, PlannerDit64, fft_f64_dit_with_planner_and_opts, PlannerR2c64, r2c_fft_f64_with_planner_and_opts);

/// The plan of a peer for real or complex input of `bits` precision, or null if it has none.
///
/// # Safety
/// `peer` must be a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_fft_plan(
    peer: *const c_char,
    real: bool,
    bits: usize,
    len: usize,
) -> Option<Box<Transform>> {
    // SAFETY: the caller vouches for the string.
    let peer = unsafe { CStr::from_ptr(peer) }.to_str().ok()?;
    if bits == 32 { single(peer, real, len) } else { double(peer, real, len) }.map(Box::new)
}

/// Runs a plan. Only if `whole` is set does the output hold the transform of the input for certain.
///
/// # Safety
/// The buffers must be apart, and have the planned types and lengths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn peer_fft_run(plan: &mut Transform, input: *const c_void, output: *mut c_void, whole: bool) {
    plan(input, output, whole);
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub extern "C" fn peer_fft_free(_: Box<Transform>) {}
