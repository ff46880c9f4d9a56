//! FFTW, and MKL through its copy of FFTW's interface.

use std::{
    ffi::{CString, c_char, c_int, c_uint, c_void},
    os::unix::ffi::OsStringExt,
};

use crate::library::{self, Library};

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;
const ESTIMATE: c_uint = 1 << 6;
const WISDOM_ONLY: c_uint = 1 << 21;

/// Set for a quick look at lengths whose measuring takes minutes. Each plan that it weakens is reported.
const NO_MEASURING: &str = "SUNDER_FFTW_NO_MEASURING";

type Address = *mut c_void;

/// The functions of one library in one precision.
#[derive(Clone, Copy)]
pub struct Interface {
    library: Library,
    prefix: &'static str,
    /// Whether it plans by timing, and keeps what it learns in a file.
    measures: bool,
}

fn prefix<T>() -> &'static str {
    if size_of::<T>() == size_of::<f32>() { "fftwf" } else { "fftw" }
}

impl Interface {
    /// FFTW in precision `T`, with measured plans.
    pub fn fftw<T>(threads: usize) -> Option<Self> {
        let file = if prefix::<T>() == "fftwf" { "libfftw3f_threads.so.3" } else { "libfftw3_threads.so.3" };
        Some(Self { library: library::load("FFTW", file)?, prefix: prefix::<T>(), measures: true }.on(threads))
    }

    /// FFTW in `long double`, as a reference.
    pub fn long_double() -> Option<Self> {
        Some(Self { library: library::load("FFTW", "libfftw3l.so.3")?, prefix: "fftwl", measures: false })
    }

    pub fn mkl<T>(threads: usize) -> Option<Self> {
        // MKL looks for its threading library by name, so that must be loaded already.
        library::load("MKL", "mkl/lib/libiomp5.so")?;
        Some(
            Self { library: library::load("MKL", "mkl/lib/libmkl_rt.so")?, prefix: prefix::<T>(), measures: false }
                .on(threads),
        )
    }

    fn on(self, threads: usize) -> Self {
        if threads > 1 {
            // SAFETY: these are the functions' types in fftw3.h.
            unsafe {
                self.get::<unsafe extern "C" fn() -> c_int>("init_threads")();
                self.get::<unsafe extern "C" fn(c_int)>("plan_with_nthreads")(threads as c_int);
            }
        }
        self
    }

    /// # Safety
    /// `F` must be the function's type.
    unsafe fn get<F: Copy>(self, name: &str) -> F {
        // SAFETY: the caller vouches for the type.
        unsafe { self.library.get(&format!("{}_{name}", self.prefix)) }
    }

    /// Plans the forward transform, of real values if they are smaller than the outputs. It may overwrite both buffers.
    ///
    /// # Safety
    /// The buffers must have this precision and suit the shape, and stay where they are while the plan runs.
    pub unsafe fn plan<I, O>(self, shape: &[usize], input: &mut [I], output: &mut [O], threads: usize) -> Plan {
        type Complex = unsafe extern "C" fn(c_int, *const c_int, Address, Address, c_int, c_uint) -> Address;
        type Real = unsafe extern "C" fn(c_int, *const c_int, Address, Address, c_uint) -> Address;
        type Wisdom = unsafe extern "C" fn(*const c_char) -> c_int;
        let shape: Vec<_> = shape.iter().map(|&len| len as c_int).collect();
        let (rank, input, output) = (shape.len() as c_int, input.as_mut_ptr().cast(), output.as_mut_ptr().cast());
        let file = library::home().join(format!("{}-{threads}.wisdom", self.prefix)).into_os_string().into_vec();
        let file = CString::new(file).expect("a path has no zero byte");
        // SAFETY: these are the functions' types in fftw3.h, and the caller vouches for the buffers.
        unsafe {
            let plan = |flags| match size_of::<I>() < size_of::<O>() {
                true => self.get::<Real>("plan_dft_r2c")(rank, shape.as_ptr(), input, output, flags),
                false => self.get::<Complex>("plan_dft")(rank, shape.as_ptr(), input, output, FORWARD, flags),
            };
            let mut handle;
            if self.measures {
                self.get::<Wisdom>("import_wisdom_from_filename")(file.as_ptr());
                handle = plan(MEASURE | WISDOM_ONLY);
                if handle.is_null() && std::env::var_os(NO_MEASURING).is_some() {
                    eprintln!("{} has no wisdom for {shape:?}: its plan is only estimated", self.prefix);
                    handle = plan(ESTIMATE);
                } else if handle.is_null() {
                    handle = plan(MEASURE);
                    self.get::<Wisdom>("export_wisdom_to_filename")(file.as_ptr());
                }
            } else {
                handle = plan(ESTIMATE);
            }
            assert!(!handle.is_null(), "{} has no plan for {shape:?}", self.prefix);
            Plan { handle, execute: self.get("execute"), destroy: self.get("destroy_plan") }
        }
    }
}

pub struct Plan {
    handle: Address,
    execute: unsafe extern "C" fn(Address),
    destroy: unsafe extern "C" fn(Address),
}

impl Plan {
    #[inline]
    pub fn execute(&self) {
        // SAFETY: the plan is alive, and its maker vouched for its buffers.
        unsafe { (self.execute)(self.handle) }
    }
}

impl Drop for Plan {
    fn drop(&mut self) {
        // SAFETY: the plan is alive, and is not used again.
        unsafe { (self.destroy)(self.handle) }
    }
}
