//! Products modulo a word. Every method adds up hundreds of exact products before it reduces once.

mod digits;
#[cfg(target_arch = "x86_64")]
mod fma;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod leaf;
mod words;

use sunder_core::{
    Context, Error, ErrorKind, OrPanic, Result, Scratch,
    cutoffs::matrix::{BLOCK_DEPTH, PACKED_MODULAR, STRASSEN_MODULAR},
};
use sunder_modular::Modulus;
use sunder_simd::{Arch, dispatch};

use super::{fill, greatest};
use crate::{
    Algorithm, Matrix, MatrixView, MatrixViewMut,
    gemm::{blocking::Workspace, leaf::Kernels},
    recursion::{Algebra, Method, Operands, Sign, Update},
    view::Sides,
};

/// The product `a b` modulo `modulus`, of entries below it.
///
/// It costs about one `f64` product for a modulus of up to 24 bits, two up to 32, three up to 46 and five up to 64 (six
/// if it shares a factor with 6); large products take Strassen's algorithm on top.
///
/// ```
/// use sunder_matrix::{Matrix, Modulus, mul_mod};
///
/// let a = Matrix::from([[1, 2], [3, 4]]);
/// assert_eq!(mul_mod(a.view(), a.view(), Modulus::new(7)?), Matrix::from([[0, 3], [1, 1]]));
/// # Ok::<(), sunder_matrix::Error>(())
/// ```
///
/// # Panics
/// Where [`mul_mod_with`] returns an error.
#[track_caller]
pub fn mul_mod(a: MatrixView<'_, u64>, b: MatrixView<'_, u64>, modulus: Modulus) -> Matrix<u64> {
    Matrix::product(a, b, |c| mul_mod_with(c, a, b, modulus, Context::global())).or_panic()
}

/// [`mul_mod`] into `c`, under a context.
///
/// # Errors
/// If an entry is not below the modulus, the shapes do not fit, or memory cannot be allocated. `c` is then untouched.
pub fn mul_mod_with(
    c: MatrixViewMut<'_, u64>,
    a: MatrixView<'_, u64>,
    b: MatrixView<'_, u64>,
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    multiply(None, Operands::new(c, a, b)?, modulus, cx)
}

/// [`mul_mod_with`] by a named algorithm.
///
/// # Errors
/// As for [`mul_mod_with`].
pub fn mul_mod_by(
    algorithm: Algorithm,
    c: MatrixViewMut<'_, u64>,
    a: MatrixView<'_, u64>,
    b: MatrixView<'_, u64>,
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    multiply(Some(algorithm), Operands::new(c, a, b)?, modulus, cx)
}

pub(crate) fn check_reduced(matrix: MatrixView<'_, u64>, modulus: Modulus, cx: &Context) -> Result<()> {
    let (entry, modulus) = (greatest(matrix, cx, |entry| entry), modulus.value());
    if entry >= modulus {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            format!("the entry {entry} is not below the modulus {modulus}"),
        ));
    }
    Ok(())
}

fn multiply(by_name: Option<Algorithm>, operands: Operands<'_, u64>, modulus: Modulus, cx: &Context) -> Result<()> {
    check_reduced(operands.a, modulus, cx)?;
    check_reduced(operands.b, modulus, cx)?;
    let sides = operands.sides();
    if sides.shortest() == 0 {
        fill(operands.c, 0);
        return Ok(());
    }
    let method = Method::choose(by_name, sides, cx.cutoff(&STRASSEN_MODULAR));
    let mut residues = Residues { modulus, arch: cx.arch(), packed: None };
    if repays_packing(sides, 1, cx) {
        let kernel = Kernel::choose(modulus, cx);
        // A pass ends in a reduction, so it should be longer than one of floats.
        let (tiling, depth) = (Kernels::<f64>::of(cx.arch()).tiling, cx.cutoff(&BLOCK_DEPTH) * 3 / 2);
        residues.packed = Some((Workspace::with_depth(depth, tiling, method.leaf(sides), true, cx)?, kernel));
    }
    method.run(&mut residues, operands, &mut Scratch::try_new(method.scratch_len(sides, 0))?, cx);
    Ok(())
}

/// Whether a kernel that packs the factors `packings` times beats the sums of words.
fn repays_packing(sides @ Sides { m, n, k }: Sides, packings: usize, cx: &Context) -> bool {
    let (cutoff, shortest, middle) = (cx.cutoff(&PACKED_MODULAR), sides.shortest(), m.max(n).min(m.min(n).max(k)));
    // On a large factor, a packing costs half a step of words. On a large output, their reductions cost more than any.
    shortest >= cutoff || middle >= 4 * cutoff && (2 * shortest >= packings || shortest == k)
}

enum Kernel {
    Digits(digits::Scheme),
    #[cfg(target_arch = "x86_64")]
    Fma(sunder_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Ifma(sunder_simd::Avx512Ifma),
}

impl Kernel {
    fn choose(modulus: Modulus, cx: &Context) -> Self {
        let scheme = digits::Scheme::cheapest(modulus);
        match cx.arch() {
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512Ifma(token) if ifma::beats(scheme.products(), modulus) => Self::Ifma(token),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx2(token) if fma::beats(scheme.products(), modulus) => Self::Fma(token),
            _ => Self::Digits(scheme),
        }
    }

    fn packings(&self) -> usize {
        match self {
            Self::Digits(scheme) => scheme.products(),
            #[cfg(target_arch = "x86_64")]
            Self::Fma(_) | Self::Ifma(_) => 1,
        }
    }
}

struct Residues {
    modulus: Modulus,
    arch: Arch,
    packed: Option<(Workspace, Kernel)>,
}

impl Algebra<u64> for Residues {
    fn sum(&self, to: &mut [u64], x: &[u64], sign: Sign, y: &[u64]) {
        let modulus = self.modulus;
        dispatch!(self.arch, |_simd| sign.sum(to, x, y, |&x, &y| modulus.add(x, y), |&x, &y| modulus.sub(x, y)));
    }

    fn accumulate(&self, to: &mut [u64], sign: Sign, x: &[u64]) {
        let modulus = self.modulus;
        let (add, sub) =
            (|to: &mut _, &x: &_| *to = modulus.add(*to, x), |to: &mut _, &x: &_| *to = modulus.sub(*to, x));
        dispatch!(self.arch, |_simd| sign.accumulate(to, x, add, sub));
    }

    fn dot(&self, entry: &mut u64, update: Update, pairs: &mut dyn Iterator<Item = (&u64, &u64)>) {
        let start = if update == Update::Add { *entry } else { 0 };
        *entry = pairs.fold(start, |sum, (&a, &b)| self.modulus.mul_add(a, b, sum));
    }

    fn classical(&mut self, operands: Operands<'_, u64>, cx: &Context) {
        let sides = operands.sides();
        let Some((workspace, kernel)) =
            self.packed.as_mut().filter(|(_, kernel)| repays_packing(sides, kernel.packings(), cx))
        else {
            return words::multiply(operands, self.modulus, cx);
        };
        let operands = operands.with_row_major_output();
        match kernel {
            Kernel::Digits(scheme) => scheme.multiply(operands, workspace, cx),
            #[cfg(target_arch = "x86_64")]
            Kernel::Fma(token) => fma::multiply(*token, operands, self.modulus, workspace, cx),
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma(token) => ifma::multiply(*token, operands, self.modulus, workspace, cx),
        }
    }
}
