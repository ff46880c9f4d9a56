//! The DFT by its definition, folded: inputs j and n - j share their cosines and sines, as do outputs k and n - k.
//!
//! That leaves n² real multiply-adds, half as many for real data and half again at an even length, which is the quickest
//! way for short awkward lengths.

use sunder_core::Result;

use super::short::{Short, ShortReal};
use crate::{
    Float,
    leaf::{LeafSet, summed_outputs},
    planner::Planner,
    roots::Roots,
    table::Table,
};

fn roots<T: Float>(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Table<T>> {
    let (half, width, roots) = (len / 2, leaves.traits().width, Roots::new(len));
    let outputs = summed_outputs(len, width);
    planner.table(outputs.next_multiple_of(width) * half, |i| {
        let (register, j, lane) = (i / width / half, i / width % half + 1, i % width);
        let k = (register * width).min(outputs - width) + lane + 1;
        roots.twiddle::<T>(j * k % len).conj()
    })
}

impl<T: Float> Short<T> {
    pub fn direct(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        Ok(Self { len, kernel: leaves.direct(len, roots(planner, leaves, len)?) })
    }
}

impl<T: Float> ShortReal<T> {
    pub fn direct(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        Ok(Self { len, bins: len / 2 + 1, kernel: leaves.real_direct(len, roots(planner, leaves, len)?) })
    }
}
