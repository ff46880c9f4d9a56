//! NumPy in this process, with no interpreter on the timed path.
//!
//! Its extension module exports the x86-simd-sort functions behind `sort` and `partition`, one for each instruction
//! set. All that the processor can run enter the race, since on Zen 4 the AVX2 ones are the faster. `searchsorted` is
//! called through the C API, on arrays that wrap our buffers.

use std::{
    ffi::{CString, c_char, c_int, c_void},
    process::Command,
    ptr::{null, null_mut},
    sync::OnceLock,
};

use libloading::os::unix::{self, RTLD_GLOBAL, RTLD_NOW};
use sunder_core::Isa;
use sunder_harness::keys::Sample;

use crate::library::{self, Library};

type Object = *mut c_void;
pub type Sort<T> = unsafe extern "C" fn(*mut T, usize);
pub type Select<T> = unsafe extern "C" fn(*mut T, usize, usize);

/// The library of the `python3` that installed the wheel. The extension module needs its symbols.
fn python() -> Option<&'static unix::Library> {
    const PRINT_PATH: &str =
        "from sysconfig import get_config_var as get; print(get('LIBDIR'), get('INSTSONAME'), sep='/')";
    static PYTHON: OnceLock<Option<unix::Library>> = OnceLock::new();
    let open = || {
        let path = String::from_utf8(Command::new("python3").args(["-c", PRINT_PATH]).output().ok()?.stdout).ok()?;
        // SAFETY: loading Python starts nothing.
        unsafe { unix::Library::open(Some(path.trim()), RTLD_NOW | RTLD_GLOBAL) }.ok()
    };
    PYTHON.get_or_init(open).as_ref()
}

fn module() -> Option<Library> {
    python();
    library::load("NumPy", "wheels/numpy/_core/_multiarray_umath.")
}

/// The letter of the type in a C++ symbol, and NumPy's number for it.
fn codes<T: Sample>() -> (char, c_int) {
    match T::NAME {
        "i32" => ('i', 5),
        "u32" => ('j', 6),
        "i64" => ('l', 7),
        "u64" => ('m', 8),
        "f32" => ('f', 11),
        _ => ('d', 12),
    }
}

/// `np::qsort_simd::function<T>` for each instruction set that the processor has.
///
/// # Safety
/// `F` must be the type of a function that takes a `T*` and then the mangled `arguments`.
unsafe fn variants<T: Sample, F: Copy>(function: &str, arguments: &str) -> Vec<(&'static str, F)> {
    let targets = [("NumPy/AVX2", "X86_V3", Isa::Avx2), ("NumPy/AVX-512", "X86_V4", Isa::Avx512)];
    let Some(module) = module() else { return Vec::new() };
    let variant = |(name, target, _)| {
        let function = format!("{function}_{target}");
        let symbol = format!("_ZN2np10qsort_simd{}{function}I{}EEvPT_{arguments}", function.len(), codes::<T>().0);
        // SAFETY: the symbol spells out the type that the caller vouches for.
        (name, unsafe { module.get(&symbol) })
    };
    targets.into_iter().filter(|(_, _, isa)| isa.is_available()).map(variant).collect()
}

pub fn sorts<T: Sample>() -> Vec<(&'static str, Sort<T>)> {
    // SAFETY: it takes the keys and their number.
    unsafe { variants::<T, _>("QSort", "l") }
}

pub fn selects<T: Sample>() -> Vec<(&'static str, Select<T>)> {
    // SAFETY: it takes the keys, their number and the rank.
    unsafe { variants::<T, _>("QSelect", "ll") }
}

/// NumPy's table of C functions, in a running interpreter. Only the thread that made it may use it.
#[derive(Clone, Copy)]
pub struct Api {
    table: *const *mut c_void,
    release: unsafe extern "C" fn(Object),
}

impl Api {
    pub fn start() -> Option<Self> {
        module()?;
        let python = python()?;
        let script = format!("import sys; sys.path.insert(0, {:?}); import numpy", library::home().join("wheels"));
        // SAFETY: these are the functions' types in Python.h, and each result is checked before it is used.
        unsafe {
            python.get::<unsafe extern "C" fn(c_int)>("Py_InitializeEx").ok()?(0);
            let run = python.get::<unsafe extern "C" fn(*const c_char) -> c_int>("PyRun_SimpleString").ok()?;
            assert_eq!(run(CString::new(script).ok()?.as_ptr()), 0, "NumPy does not start");
            let import = python.get::<unsafe extern "C" fn(*const c_char) -> Object>("PyImport_ImportModule").ok()?;
            let get =
                python.get::<unsafe extern "C" fn(Object, *const c_char) -> Object>("PyObject_GetAttrString").ok()?;
            let open =
                python.get::<unsafe extern "C" fn(Object, *const c_char) -> Object>("PyCapsule_GetPointer").ok()?;
            let table = open(get(import(c"numpy._core._multiarray_umath".as_ptr()), c"_ARRAY_API".as_ptr()), null());
            assert!(!table.is_null(), "NumPy has no C API");
            Some(Self { table: table.cast(), release: *python.get("Py_DecRef").ok()? })
        }
    }

    /// `out = numpy.searchsorted(sorted, queries)`.
    pub fn search<T: Sample>(self, out: &mut [usize], sorted: &[T], queries: &[T]) {
        type New = unsafe extern "C" fn(
            Object,
            c_int,
            *const usize,
            c_int,
            *const usize,
            *const c_void,
            c_int,
            c_int,
            Object,
        ) -> Object;
        type SearchSorted = unsafe extern "C" fn(Object, Object, c_int, Object) -> Object;
        const ARRAY_TYPE: usize = 2;
        const NEW: usize = 93;
        const SEARCH_SORTED: usize = 131;
        const CONTIGUOUS_AND_ALIGNED: c_int = 0x101;
        assert_eq!(out.len(), queries.len());
        // SAFETY: the slots and types are those of __multiarray_api.h. An array's data pointer follows the two words of
        // its object header, and the wrappers are released before their slices end.
        unsafe {
            let new = self.table.add(NEW).cast::<New>().read();
            let wrap = |keys: &[T]| {
                let (array_type, data) = (*self.table.add(ARRAY_TYPE), keys.as_ptr().cast());
                new(array_type, 1, &keys.len(), codes::<T>().1, null(), data, 0, CONTIGUOUS_AND_ALIGNED, null_mut())
            };
            let (sorted, queries) = (wrap(sorted), wrap(queries));
            let bounds = self.table.add(SEARCH_SORTED).cast::<SearchSorted>().read()(sorted, queries, 0, null_mut());
            assert!(!bounds.is_null(), "searchsorted failed");
            out.as_mut_ptr().copy_from(*bounds.cast::<*const usize>().add(2), out.len());
            [sorted, queries, bounds].into_iter().for_each(|array| (self.release)(array));
        }
    }
}
