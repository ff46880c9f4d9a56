//! Polynomial arithmetic against FLINT, through its functions on raw arrays, which neither allocate nor normalise.

use sunder_lab::catalogue::poly::{DIRECT, Modular, NARROW, Operation, WIDE};

use crate::{
    heat::Heat,
    library::{self, Library},
    row::{Case, Row},
};

/// FLINT's `nmod_t`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Nmod {
    n: u64,
    inverse: u64,
    norm: u64,
}

impl Nmod {
    /// As the inline `nmod_init`.
    fn new(flint: Library, n: u64) -> Self {
        // SAFETY: this is the function's type in ulong_extras.h, and it takes any word but 0.
        let inverse = unsafe { flint.get::<unsafe extern "C" fn(u64) -> u64>("n_preinvert_limb")(n) };
        Self { n, inverse, norm: n.leading_zeros().into() }
    }
}

type TwoArrays = unsafe extern "C" fn(*mut u64, *const u64, isize, *const u64, isize, Nmod);
type Interpolate = unsafe extern "C" fn(*mut u64, *const u64, *const u64, isize, Nmod);

fn enter(heat: &mut Heat<Modular>, flint: Library, operation: Operation) {
    let modulus = Nmod::new(flint, heat.problem().modulus.value());
    if let Operation::Interpolate(_) = operation {
        // SAFETY: this is the function's type in nmod_poly.h.
        let interpolate: Interpolate = unsafe { flint.get("_nmod_poly_interpolate_nmod_vec") };
        // SAFETY: the three arrays have one length, and the points differ modulo a prime.
        return heat.peer("FLINT", move |p| unsafe {
            interpolate(p.r.as_mut_ptr(), p.b.as_ptr(), p.a.as_ptr(), p.a.len() as isize, modulus);
        });
    }
    let name = if let Operation::Mul(_) = operation { "_nmod_poly_mul" } else { "_nmod_poly_evaluate_nmod_vec" };
    // SAFETY: this is the type of both functions in nmod_poly.h.
    let function: TwoArrays = unsafe { flint.get(name) };
    // SAFETY: the operands are equally long and not empty, and `r` has room for the product or the values.
    heat.peer("FLINT", move |p| unsafe {
        function(p.r.as_mut_ptr(), p.a.as_ptr(), p.a.len() as isize, p.b.as_ptr(), p.b.len() as isize, modulus);
    });
}

fn row(name: &'static str, operation: Operation, sizes: &[usize]) -> Row {
    Row::new(name, sizes, move |n| {
        let case = |(label, prime)| {
            Case::new(format!("{n} mod {label}"), move |settings| {
                let mut heat = Heat::new(Modular::new(operation, n, prime));
                if let Some(flint) = library::flint(settings.threads) {
                    enter(&mut heat, flint, operation);
                }
                heat.run(settings)
            })
        };
        [("998244353", DIRECT), ("10^9+7", NARROW), ("2^61-1", WIDE)].map(case).into()
    })
}

pub fn rows() -> Vec<Row> {
    let terms = [64, 100, 256, 600, 2048, 5000, 16_384, 33_000, 131_072, 400_000, 1 << 20, 4_000_000];
    let points = [1000, 4096, 10_000, 65_536, 1_000_000];
    vec![
        row("products", Operation::Mul(None), &terms),
        row("evaluation", Operation::Evaluate(None), &points),
        row("interpolation", Operation::Interpolate(None), &points),
    ]
}
