//! From the coefficients of a product to its limbs.
//!
//! Two coefficients are joined into one digit of twice the width, which halves the chain of carries.

use sunder_core::Context;

use super::{Plan, Spectrum, leaf::Joiner, shape::WIDEST};
use crate::mul::pack::{add_carry, pack};

/// The groups of eight wide digits that are rounded and then packed at a time.
const STRIP: usize = 16;
/// The coefficients in a group.
const GROUP: usize = 16;
/// The coefficients are below 2^47, so those that start this many bytes below a limb add less than 2^-16 to it.
const GUARD_BYTES: usize = 8;

/// Fills `r` with the limbs from `skip` on of a product in two's complement, give or take 1 unless `skip` is 0.
///
/// If the plan wraps, `r` ends within its n limbs, and is all of them if `skip` is 0. The product is then
/// r + top·B^n modulo B^n + 1, and this returns `top`, which is 0 if the product is below B^n.
pub(super) fn write(r: &mut [u64], skip: usize, coefficients: &Spectrum, plan: &Plan, cx: &Context) -> i64 {
    let (r, beyond) = r.split_at_mut((plan.limbs() - skip).min(r.len()));
    let (first, tasks) = (if skip == 0 { 0 } else { 8 * skip - GUARD_BYTES }, plan.tasks(cx));
    let mut top = if tasks == 1 {
        write_run(r, 8 * skip, first, coefficients, plan)
    } else {
        // Runs that start with a group are packed as if no carry came in.
        let len = plan.limbs() / tasks;
        let (head, rest) = r.split_at_mut((len - skip % len).min(r.len()));
        let mut runs: Vec<_> = [head].into_iter().chain(rest.chunks_mut(len)).map(|part| (part, 0)).collect();
        cx.for_each_chunk(&mut runs, 1, |i, run| {
            let start = 8 * (skip / len + i) * len;
            let (start, first) = if i == 0 { (8 * skip, first) } else { (start, start) };
            run[0].1 = write_run(run[0].0, start, first, coefficients, plan);
        });
        runs.into_iter().fold(0, |carry_in, (part, carry_out)| carry_out + add_carry(part, carry_in))
    };
    if plan.wraps && skip == 0 {
        // The first round leaves at most one B^n, and the second none unless the residue is B^n.
        return (0..2).fold(top, |top, _| add_carry(r, -top));
    }
    for limb in beyond {
        (*limb, top) = (top as u64, top >> 63);
    }
    0
}

/// Fills `r` from byte `start` on, with the groups from that of byte `first` on. Returns the carry out of the last.
fn write_run(r: &mut [u64], start: usize, first: usize, coefficients: &Spectrum, plan: &Plan) -> i64 {
    let (group_bytes, half) = (2 * plan.shape.bits(), plan.shape.points() / GROUP);
    let mut joiner = Joiner::new(plan.arch, plan.shape);
    let mut group = first / group_bytes;
    let (mut unwanted, mut out): (_, &mut [u8]) = (start - group * group_bytes, bytemuck::cast_slice_mut(r));
    let (mut digits, mut buffer, mut carry) = ([0; 8 * STRIP], [0; STRIP * 2 * WIDEST + 8], 0);
    while !out.is_empty() {
        let (part, first) = if group < half { (0, group) } else { (1, group - half) };
        let mut groups = STRIP.min(half - first);
        if unwanted + out.len() < groups * group_bytes {
            groups = (unwanted + out.len()).div_ceil(group_bytes);
        }
        let digits = &mut digits[..8 * groups];
        joiner.join(digits, &coefficients.parts()[part][GROUP * first..]);
        let len = groups * group_bytes;
        let written = if unwanted == 0 && out.len() >= len + 8 {
            carry = pack(plan.arch, out, digits, group_bytes, carry);
            len
        } else {
            carry = pack(plan.arch, &mut buffer, digits, group_bytes, carry);
            let bytes = &buffer[unwanted.min(len)..len.min(unwanted + out.len())];
            out[..bytes.len()].copy_from_slice(bytes);
            bytes.len()
        };
        (group, unwanted, out) = (group + groups, unwanted.saturating_sub(len), &mut out[written..]);
    }
    r.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    carry + joiner.excess()
}
