//! With `--through-c`, sunder runs through the functions of libsunder.so, as a C program would call them.

use std::ffi::{c_int, c_void};

use crate::{heat::Heat, library::Library};

#[cfg(feature = "bigint")]
pub fn multiply(heat: &mut Heat<sunder_lab::catalogue::mul::Product>) {
    type Mul = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize) -> c_int;
    // SAFETY: this is the function's type in sunder.h, and the pointers and lengths are those of slices.
    heat.c_form(|library, _| unsafe {
        let mul: Mul = library.get("sunder_nat_mul");
        move |problem| {
            let (r, a, b) = problem.parts();
            mul(r.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len());
        }
    });
}

#[cfg(feature = "matrix")]
pub fn gemm<T>(heat: &mut Heat<sunder_lab::catalogue::matrix::Gemm<T>>, flags: u32)
where
    T: sunder_harness::matrices::Number + sunder_matrix::Scalar,
{
    #[rustfmt::skip]
    type Gemm<T> = unsafe extern "C" fn(
        usize, usize, usize, T, *const T, isize, isize, *const T, isize, isize, T, *mut T, isize, isize, u32,
    ) -> c_int;
    // SAFETY: this is the function's type in sunder.h, and the sides and strides are those of the problem's buffers.
    heat.c_form(|library, problem| unsafe {
        let gemm: Gemm<T> = library.get(&format!("sunder_gemm_{}", T::NAME));
        let ((m, n), k) = (problem.c.place().shape, problem.a.place().shape.1);
        let [sa, sb, sc] = [&problem.a, &problem.b, &problem.c].map(|matrix| matrix.place().strides);
        move |problem| {
            let (a, b, c) = (problem.a.as_mut_ptr(), problem.b.as_mut_ptr(), problem.c.as_mut_ptr());
            gemm(m, n, k, T::one(), a, sa.0, sa.1, b, sb.0, sb.1, T::zero(), c, sc.0, sc.1, flags);
        }
    });
}

/// A plan of the C library, freed when dropped.
struct Plan(*mut c_void, Library);

impl Drop for Plan {
    fn drop(&mut self) {
        // SAFETY: this is the function's type in sunder.h, and the plan is live or null.
        unsafe { self.1.get::<unsafe extern "C" fn(*mut c_void)>("sunder_fft_plan_destroy")(self.0) }
    }
}

/// # Safety
/// `input` and `output` must be the heap buffers of the heat's problem, a transform of `shape`.
pub unsafe fn transform<P: sunder_lab::Problem + 'static, I: 'static, O: 'static>(
    heat: &mut Heat<P>,
    shape: &[usize],
    input: *const I,
    output: *mut O,
) {
    type Create = unsafe extern "C" fn(&mut *mut c_void, c_int, usize, *const usize, usize) -> c_int;
    type Forward = unsafe extern "C" fn(*const c_void, *const c_void, *mut c_void) -> c_int;
    let kind = 2 * c_int::from(size_of::<I>() < size_of::<O>()) + c_int::from(size_of::<O>() == size_of::<[f64; 2]>());
    // SAFETY: these are the functions' types in sunder.h, and the caller vouches for the buffers.
    heat.c_form(|library, _| unsafe {
        let mut plan = Plan(std::ptr::null_mut(), library);
        library.get::<Create>("sunder_fft_plan_create")(&mut plan.0, kind, shape.len(), shape.as_ptr(), 1);
        let forward: Forward = library.get("sunder_fft_forward");
        move |_| {
            let Plan(handle, _) = &plan;
            forward(*handle, input.cast(), output.cast());
        }
    });
}

/// Selects `rank`, or without one sorts.
#[cfg(feature = "selection")]
pub fn order<T: sunder_harness::keys::Sample>(
    heat: &mut Heat<sunder_lab::catalogue::selection::InPlace<T>>,
    rank: Option<usize>,
) {
    // SAFETY: these are the functions' types in sunder.h, and the pointer and length are those of a slice.
    heat.c_form(|library, _| unsafe {
        let sort: unsafe extern "C" fn(*mut T, usize) -> c_int = library.get(&format!("sunder_sort_{}", T::NAME));
        let select: unsafe extern "C" fn(*mut T, usize, usize) -> c_int =
            library.get(&format!("sunder_select_{}", T::NAME));
        move |problem| {
            let keys = problem.next_input();
            match rank {
                Some(rank) => select(keys.as_mut_ptr(), keys.len(), rank),
                None => sort(keys.as_mut_ptr(), keys.len()),
            };
        }
    });
}
