//! Big-integer multiplication and modular powers against the peers.

use sunder_lab::catalogue::mul::{ModularPower, Product};

use super::bigint::peer::Peer;
use crate::{
    heat::{Heat, Outcome},
    library::{self, Library},
    row::{Case, Row, Settings},
};

const SMALL: &[usize] = &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const MEDIUM: &[usize] = &[17, 24, 32, 45, 64, 100, 128, 180, 256, 370, 512, 700, 999];
const LARGE: &[usize] =
    &[1000, 2048, 4100, 11_000, 32_768, 65_537, 131_072, 300_000, 600_000, 1_048_576, 3_000_000, 10_000_000];
const BY_FEW: &[usize] = &[5, 8, 12, 16, 30, 128, 999, 50_000];
const SQUARES: &[usize] = &[2, 4, 7, 12, 16, 24, 45, 64, 128, 300, 999, 4096, 50_000];
const POWER_BITS: &[usize] = &[1024, 1280, 1536, 2048, 2500, 3072, 4096];

pub fn rows() -> Vec<Row> {
    vec![
        Row::new("multiply small", SMALL, |n| vec![product(n, n)]),
        Row::new("multiply medium", MEDIUM, |n| shapes(n, 17)),
        Row::new("multiply large", LARGE, |n| shapes(n, 1000)),
        Row::new("multiply by 1 to 4 limbs", BY_FEW, |n| (1..=n.min(4)).map(|few| product(n, few)).collect()),
        Row::new("square", SQUARES, |n| vec![Case::new(n, move |settings| multiply(Product::square(n), settings))]),
        Row::new("modular power", POWER_BITS, |bits| vec![Case::new(bits, move |settings| power(bits, settings))]),
    ]
}

/// A factor of `n` limbs times an equal one, and times shorter ones down to `shortest`.
fn shapes(n: usize, shortest: usize) -> Vec<Case> {
    let lopsided = [n * 3 / 5, n / 8].into_iter().filter(|&len| len >= shortest);
    [n].into_iter().chain(lopsided).map(|len| product(n, len)).collect()
}

fn product(a_len: usize, b_len: usize) -> Case {
    let label = if a_len == b_len { format!("{a_len} balanced") } else { format!("{a_len} x {b_len}") };
    Case::new(label, move |settings| multiply(Product::new(a_len, b_len), settings))
}

fn multiply(problem: Product, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(problem);
    crate::c_library::multiply(&mut heat);
    for (name, prefix, library) in
        [("GMP", "__gmpn_", library::gmp()), ("FLINT", "flint_mpn_", library::flint(settings.threads))]
    {
        if let Some(library) = library {
            enter_on_limbs(&mut heat, name, prefix, library);
        }
    }
    // It keeps its functions on limbs to itself.
    for peer in Peer::all(settings.threads).into_iter().filter(|peer| peer.name == "malachite") {
        let (_, a, b) = heat.problem().parts();
        let (a, b) = (peer.number(a), (!std::ptr::eq(a, b)).then(|| peer.number(b)));
        heat.peer_with(
            peer.name,
            peer.zero(),
            move |r, _| r.mul(&a, b.as_ref().unwrap_or(&a)),
            // SAFETY: the problem has room for its product.
            |r, problem| unsafe { r.store(problem.parts().0) },
        );
    }
    heat.run(settings)
}

/// Enters the most specific of a peer's three products.
fn enter_on_limbs(heat: &mut Heat<Product>, name: &'static str, prefix: &str, library: Library) {
    type Square = unsafe extern "C" fn(*mut u64, *const u64, isize);
    type Balanced = unsafe extern "C" fn(*mut u64, *const u64, *const u64, isize);
    type General = unsafe extern "C" fn(*mut u64, *const u64, isize, *const u64, isize) -> u64;

    let (_, a, b) = heat.problem().parts();
    let (is_square, m, n) = (std::ptr::eq(a, b), a.len() as isize, b.len() as isize);
    assert!(m >= n && n > 0);
    // SAFETY: these are the functions' types in gmp.h and mpn_extras.h. The longer factor comes first, neither is
    // empty, and the problem has room for their product.
    unsafe {
        if is_square {
            let square: Square = library.get(&format!("{prefix}sqr"));
            heat.peer(name, move |problem| {
                let (r, a, _) = problem.parts();
                square(r.as_mut_ptr(), a.as_ptr(), n);
            });
        } else if m == n {
            let balanced: Balanced = library.get(&format!("{prefix}mul_n"));
            heat.peer(name, move |problem| {
                let (r, a, b) = problem.parts();
                balanced(r.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n);
            });
        } else {
            let general: General = library.get(&format!("{prefix}mul"));
            heat.peer(name, move |problem| {
                let (r, a, b) = problem.parts();
                general(r.as_mut_ptr(), a.as_ptr(), m, b.as_ptr(), n);
            });
        }
    }
}

/// An odd modulus and an exponent, both of `bits` bits.
fn power(bits: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(ModularPower::new(bits, bits));
    for peer in Peer::all(settings.threads) {
        let operands = heat.problem().parts().1.map(|limbs| peer.number(limbs));
        heat.peer_with(
            peer.name,
            peer.zero(),
            move |r, _| r.pow_mod(&operands),
            // SAFETY: the problem has as many limbs for the power as for the modulus.
            |r, problem| unsafe { r.store(problem.parts().0) },
        );
    }
    heat.run(settings)
}
