//! Planned Fourier transforms.

use std::{
    ffi::{c_int, c_void},
    slice::{from_raw_parts, from_raw_parts_mut},
};

use kernels::{
    Context,
    fft::{self, Complex, Direction, Float, RealPlan, Spec},
};

use crate::{
    buffer::{Buffer, checked_pointer, pair},
    glance::{are_apart, are_small, are_usual},
    status::{Status, boundary},
};

/// What a plan transforms: complex or real numbers, of float or double.
#[repr(C)]
#[allow(clippy::enum_variant_names, reason = "C enumerators share one namespace")]
pub enum Kind {
    SunderC32 = 0,
    SunderC64 = 1,
    SunderR32 = 2,
    SunderR64 = 3,
}

/// A plan. It never changes, so many threads may run it at once.
pub struct Plan(Precision);

enum Precision {
    Single(Transform<f32>),
    Double(Transform<f64>),
}

enum Transform<T> {
    Complex(fft::Plan<T>),
    Real(RealPlan<T>),
}

impl<T: Float> Transform<T> {
    /// # Safety
    /// The pointers must be valid for the plan's lengths, if they pass the checks of [`Buffer`].
    #[inline(always)]
    unsafe fn run(
        &self,
        direction: Direction,
        input: *const c_void,
        out: *mut c_void,
        cx: &Context,
    ) -> Result<(), Status> {
        let in_place = input == out;
        // SAFETY: the caller vouches for the memory; one buffer overlaps no other, and `pair` refuses two that do.
        unsafe {
            let only_buffer = |len| Buffer::<Complex<T>>::new("out", out.cast(), len)?.output([]);
            match self {
                Self::Complex(plan) if in_place => {
                    plan.transform_with(direction, only_buffer(plan.len())?, None, None, cx)
                }
                Self::Complex(plan) => {
                    let (out, input) = pair(("out", out.cast(), plan.len()), ("in", input.cast(), plan.len()))?;
                    plan.transform_with(direction, out, Some(input), None, cx)
                }
                Self::Real(plan) if in_place => plan.in_place_with(direction, only_buffer(plan.spectrum_len())?, cx),
                Self::Real(plan) if direction == Direction::Forward => {
                    let (out, input) =
                        pair(("out", out.cast(), plan.spectrum_len()), ("in", input.cast(), plan.signal_len()))?;
                    plan.forward_with(out, input, None, cx)
                }
                Self::Real(plan) => {
                    let (out, input) =
                        pair(("out", out.cast(), plan.signal_len()), ("in", input.cast(), plan.spectrum_len()))?;
                    plan.inverse_with(out, input, None, cx)
                }
            }
        }
        .map_err(Status::from)
    }
}

/// # Safety
/// As for [`Transform::run`].
#[inline(always)]
unsafe fn run_short<T: Float>(
    plan: &fft::Plan<T>,
    direction: Direction,
    input: *const Complex<T>,
    out: *mut Complex<T>,
) -> bool {
    let (len, in_place) = (plan.len(), input == out);
    if !(are_small([len]) && are_usual([input, out]) && (in_place || are_apart((input, len), (out, len)))) {
        return false;
    }
    // SAFETY: the pointers are neither null nor misaligned, the slices do not meet, and the caller vouches for the rest.
    let (out, input) = unsafe { (from_raw_parts_mut(out, len), (!in_place).then(|| from_raw_parts(input, len))) };
    plan.try_short(direction, out, input)
}

/// # Safety
/// `plan` must be null or live, and the rest as for [`Transform::run`].
#[inline(always)]
unsafe fn run(plan: *const Plan, direction: Direction, input: *const c_void, out: *mut c_void) -> c_int {
    // SAFETY: the plan is only read if it is neither null nor misaligned, and the caller vouches for the rest.
    unsafe {
        let is_done = are_usual([plan])
            && match &(*plan).0 {
                Precision::Single(Transform::Complex(plan)) => run_short(plan, direction, input.cast(), out.cast()),
                Precision::Double(Transform::Complex(plan)) => run_short(plan, direction, input.cast(), out.cast()),
                _ => false,
            };
        if is_done { Status::SunderOk as c_int } else { run_any(plan, input, out, direction) }
    }
}

/// # Safety
/// As for [`run`].
#[inline(never)]
unsafe fn run_any(plan: *const Plan, input: *const c_void, out: *mut c_void, direction: Direction) -> c_int {
    // SAFETY: the plan is not null, and the caller vouches for it and for the arrays.
    boundary(|cx| unsafe {
        match &checked_pointer("plan", plan)?.as_ref().0 {
            Precision::Single(transform) => transform.run(direction, input, out, cx),
            Precision::Double(transform) => transform.run(direction, input, out, cx),
        }
    })
}

/// Plans the transform of batch row-major arrays that lie one after another, along all rank axes of shape. Complex
/// numbers are interleaved. The spectrum of a real kind has n/2 + 1 entries on the last axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_fft_plan_create(
    plan: *mut *mut Plan,
    kind: c_int,
    rank: usize,
    shape: *const usize,
    batch: usize,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (plan, shape) = unsafe { pair(("plan", plan, 1), ("shape", shape, rank)) }?;
        let spec = Spec::new(shape).with_batch(batch);
        let kinds = [Kind::SunderC32, Kind::SunderC64, Kind::SunderR32, Kind::SunderR64];
        let made = match usize::try_from(kind).ok().and_then(|kind| kinds.get(kind)) {
            Some(Kind::SunderC32) => Precision::Single(Transform::Complex(fft::Plan::new_with(spec, cx)?)),
            Some(Kind::SunderC64) => Precision::Double(Transform::Complex(fft::Plan::new_with(spec, cx)?)),
            Some(Kind::SunderR32) => Precision::Single(Transform::Real(RealPlan::new_with(spec, cx)?)),
            Some(Kind::SunderR64) => Precision::Double(Transform::Real(RealPlan::new_with(spec, cx)?)),
            None => return Err(Status::SunderInvalidArgument.because(format_args!("{kind} is no kind of transform"))),
        };
        plan[0] = Box::into_raw(Box::new(Plan(made)));
        Ok(())
    })
}

/// The transform with the sign exp(-2 pi i j k / n) and no scaling. Out of place, the input is left as it was. If in
/// equals out it runs in place; a real signal then fills, without padding, the start of a buffer of the spectrum's size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_fft_forward(plan: *const Plan, r#in: *const c_void, out: *mut c_void) -> c_int {
    // SAFETY: the caller vouches for the plan and the arrays.
    unsafe { run(plan, Direction::Forward, r#in, out) }
}

/// The inverse of sunder_fft_forward: it divides by n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_fft_inverse(plan: *const Plan, r#in: *const c_void, out: *mut c_void) -> c_int {
    // SAFETY: the caller vouches for the plan and the arrays.
    unsafe { run(plan, Direction::Inverse, r#in, out) }
}

/// Frees a plan. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_fft_plan_destroy(plan: *mut Plan) {
    if !plan.is_null() {
        // SAFETY: the pointer came from `Box::into_raw` in `sunder_fft_plan_create`, and the caller gives it up.
        drop(unsafe { Box::from_raw(plan) });
    }
}
