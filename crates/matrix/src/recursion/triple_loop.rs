//! The definition: C(i, j) = Σ A(i, p) B(p, j), in mnk multiplications.

use super::{Algebra, Operands};

pub(super) fn multiply<T>(algebra: &dyn Algebra<T>, Operands { mut c, a, b, update }: Operands<'_, T>) {
    for i in 0..c.rows() {
        for j in 0..c.cols() {
            algebra.dot(&mut c[(i, j)], update, &mut (0..a.cols()).map(|p| (&a[(i, p)], &b[(p, j)])));
        }
    }
}
