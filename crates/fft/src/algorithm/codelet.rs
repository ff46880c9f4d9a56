//! The shortest transforms, which one leaf does from end to end.

use num_complex::Complex;
use sunder_core::Result;

use super::Node;
use crate::{Float, leaf::Leaves, planner::Planner, roots::Roots};

pub fn new<T: Float>(planner: &mut Planner<T>, leaves: &dyn Leaves<T>, len: usize) -> Result<Node<T>> {
    let (rows, columns) = leaves.codelet_shape(len).expect("the recipe names a codelet that exists");
    let (width, roots) = (leaves.traits().width, Roots::new(len));
    let mut table = |sign: T| {
        planner.table(columns.div_ceil(width) * (rows - 1) * 2 * width, |i| {
            let (lane, register) = (i % width, i / width);
            let (group, k) = (register / 2 / (rows - 1), register / 2 % (rows - 1) + 1);
            let factor = roots.twiddle::<T>(((group * width).min(columns - width) + lane) * k);
            let part = if register % 2 == 0 { factor.re } else { sign * factor.im };
            Complex::new(part, part)
        })
    };
    Ok(leaves.codelet(len, [table(T::one())?, table(-T::one())?]))
}
