//! Enters every peer that has a transform in its heat.

use std::ffi::{CString, c_char, c_void};

use sunder_fft::{Complex, Float};
use sunder_lab::{
    Problem,
    catalogue::fft::{ComplexTransform, RealTransform},
};

use super::fftw::Interface;
use crate::{heat::Heat, library};

/// A forward transform from one buffer to another.
pub trait Buffers: Problem + 'static {
    type Real: Float;
    type Input: Copy;

    fn buffers(&mut self) -> (&mut [Self::Input], &mut [Complex<Self::Real>]);
}

impl<T: Float> Buffers for ComplexTransform<T> {
    type Real = T;
    type Input = Complex<T>;

    #[inline]
    fn buffers(&mut self) -> (&mut [Complex<T>], &mut [Complex<T>]) {
        (&mut self.input, &mut self.output)
    }
}

impl<T: Float> Buffers for RealTransform<T> {
    type Real = T;
    type Input = T;

    #[inline]
    fn buffers(&mut self) -> (&mut [T], &mut [Complex<T>]) {
        (&mut self.input, &mut self.output)
    }
}

pub fn heat<P: Buffers>(problem: P, shape: &[usize], threads: usize) -> Heat<P> {
    let mut heat = Heat::new(problem);
    let (input, output) = heat.problem().buffers();
    let (input, output) = (input.as_ptr(), output.as_mut_ptr());
    // SAFETY: these are the problem's buffers, on the heap.
    unsafe { crate::c_library::transform(&mut heat, shape, input, output) };
    let interfaces = [("FFTW", Interface::fftw::<P::Real>(threads)), ("MKL", Interface::mkl::<P::Real>(threads))];
    for (name, interface) in interfaces.into_iter().filter_map(|(name, interface)| Some((name, interface?))) {
        let (input, output) = heat.problem().buffers();
        let signal = input.to_vec();
        // SAFETY: the buffers are the problem's, on the heap, and the heat holds both it and the plan.
        let plan = unsafe { interface.plan(shape, input, output, threads) };
        input.copy_from_slice(&signal);
        heat.peer(name, move |_| plan.execute());
    }
    if let [len] = *shape {
        // PhastFT's long real transforms in double precision are too inexact to pass the check.
        let inexact = len > 1 << 12 && size_of::<P::Input>() == size_of::<f64>() && size_of::<P::Real>() > 4;
        for name in ["RustFFT", "RustFFT-in-place", "realfft"].into_iter().chain((!inexact).then_some("PhastFT")) {
            if let Some(plan) = RustPlan::new::<P>(name, len) {
                heat.peer_with(
                    name,
                    plan,
                    |plan, problem| plan.run(problem, false),
                    |plan, problem| plan.run(problem, true),
                );
            }
        }
    }
    heat
}

struct RustPlan {
    handle: *mut c_void,
    run: unsafe extern "C" fn(*mut c_void, *const c_void, *mut c_void, bool),
    free: unsafe extern "C" fn(*mut c_void),
}

impl RustPlan {
    fn new<P: Buffers>(name: &str, len: usize) -> Option<Self> {
        type Plan = unsafe extern "C" fn(*const c_char, bool, usize, usize) -> *mut c_void;
        let library = library::load("RustFFT, realfft and PhastFT", "lib/libpeer_fft.so")?;
        let (name, bytes) = (CString::new(name).ok()?, size_of::<P::Real>());
        // SAFETY: these are the functions' types in the shim.
        unsafe {
            let handle =
                library.get::<Plan>("peer_fft_plan")(name.as_ptr(), size_of::<P::Input>() == bytes, 8 * bytes, len);
            (!handle.is_null()).then(|| Self {
                handle,
                run: library.get("peer_fft_run"),
                free: library.get("peer_fft_free"),
            })
        }
    }

    #[inline]
    fn run(&mut self, problem: &mut impl Buffers, whole: bool) {
        let (input, output) = problem.buffers();
        // SAFETY: the plan was made for this problem's types and length.
        unsafe { (self.run)(self.handle, input.as_ptr().cast(), output.as_mut_ptr().cast(), whole) }
    }
}

impl Drop for RustPlan {
    fn drop(&mut self) {
        // SAFETY: the plan is alive, and is not used again.
        unsafe { (self.free)(self.handle) }
    }
}
