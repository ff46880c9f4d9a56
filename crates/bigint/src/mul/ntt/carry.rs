//! From the signed, overlapping digits of a product to its limbs.
//!
//! Any run of digits can be packed on its own, as if no carry came in. The carries between runs are added afterwards,
//! and each almost always dies in the first limb.

use sunder_core::{Context, Result, Scratch};
use sunder_modular::ntt::{DigitReader, Format, GROUP, Plan, Residues, UNIT};

use crate::mul::pack::{add_carry, pack};

/// A carry between digits is below 2^23, so it changes this many bytes, and those above only by a ripple.
const CARRY_BYTES: usize = 3;
/// How many bytes below a window are packed to learn the carry into it.
const GUARD_BYTES: usize = 12;

/// How many limbs the points of `plan` span.
pub(super) fn limbs(plan: &Plan) -> usize {
    plan.shape().points() / UNIT * plan.format().bits()
}

/// Packs the digits from coefficient `start` on into `guard` and then `r`, and returns the carry out of the last group.
fn write_run(guard: &mut [u8], r: &mut [u64], residues: &Residues, start: usize) -> i64 {
    const MOST_BYTES: usize = DigitReader::MOST / GROUP * 2 * Format::MAX_DIGIT_BITS as usize;
    let (arch, format) = (residues.plan().arch(), residues.plan().format());
    let mut reader = DigitReader::new(residues, start);
    let (mut buffer, mut carry) = ([0; MOST_BYTES + 8], 0);
    let (mut guard, mut out): (_, &mut [u8]) = (guard, bytemuck::cast_slice_mut(r));
    while !out.is_empty() {
        let groups = (guard.len() + out.len()).min(MOST_BYTES).div_ceil(format.bits()).min(DigitReader::MOST / GROUP);
        let (digits, bits) = (reader.read(groups * GROUP), format.digit_bits() as usize);
        if guard.is_empty() && out.len() >= groups * format.bits() + 8 {
            carry = pack(arch, out, digits, bits, carry);
            out = &mut out[groups * format.bits()..];
            continue;
        }
        carry = pack(arch, &mut buffer, digits, bits, carry);
        let (below, bytes) = buffer[..groups * format.bits()].split_at(guard.len());
        std::mem::take(&mut guard).copy_from_slice(below);
        let (part, rest) = out.split_at_mut(bytes.len().min(out.len()));
        part.copy_from_slice(&bytes[..part.len()]);
        out = rest;
    }
    r.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
    carry
}

/// Adds the carry out of each part to the next, and returns that of the last.
pub(super) fn join<'a>(parts: impl Iterator<Item = &'a mut [u64]>, carries: Vec<i64>) -> i64 {
    parts.zip(carries).fold(0, |carry_in, (part, carry_out)| carry_out + add_carry(part, carry_in))
}

/// Fills `r` from the coefficients from `start` on, a multiple of a unit. If `r` ends with a unit, returns its carry.
pub(super) fn write(r: &mut [u64], residues: &Residues, start: usize, cx: &Context) -> i64 {
    let unit_limbs = residues.plan().format().bits();
    let count = r.len().div_ceil(unit_limbs) * UNIT;
    let task_len = Residues::task_len(count, cx);
    if task_len >= count {
        return write_run(&mut [], r, residues, start);
    }
    let task_limbs = task_len / UNIT * unit_limbs;
    let mut tasks: Vec<_> = r.chunks_mut(task_limbs).map(|part| (part, 0)).collect();
    cx.for_each_chunk(&mut tasks, 1, |i, task| {
        let (part, carry) = &mut task[0];
        *carry = write_run(&mut [], part, residues, start + i * task_len);
    });
    let (parts, carries): (Vec<_>, _) = tasks.into_iter().unzip();
    join(parts.into_iter(), carries)
}

/// Fills `r` from the first limb on. A cyclic product takes its carry back in; a plain one extends with it.
fn write_from_start(r: &mut [u64], residues: &Residues, cyclic: bool, cx: &Context) {
    let (r, beyond) = r.split_at_mut(limbs(residues.plan()).min(r.len()));
    let mut carry = write(r, residues, 0, cx);
    while cyclic && carry != 0 {
        carry = add_carry(r, carry);
    }
    for limb in beyond {
        (*limb, carry) = (carry as u64, carry >> 63);
    }
}

/// Tries to fill `r` with the limbs from `skip` on from the digits there and a few before, and tells whether the carry
/// from further below is sure to die in those few.
fn write_guarded(r: &mut [u64], skip: usize, residues: &Residues, cx: &Context) -> bool {
    let (plan, group_bytes) = (residues.plan(), residues.plan().format().bits());
    // One turn later, so that the groups before the first are the last.
    let first_byte = 8 * (limbs(plan) + skip);
    let first_group = (first_byte - GUARD_BYTES) / group_bytes;
    let guard = &mut [0; GUARD_BYTES + 2 * Format::MAX_DIGIT_BITS as usize][..first_byte - first_group * group_bytes];

    // A long window is shared between threads from the next whole unit on.
    let count = plan.format().coefficients(r.len());
    let next_unit = skip / group_bytes + 1;
    let head_len = if Residues::task_len(count, cx) < count { next_unit * group_bytes - skip } else { r.len() };
    let (head, rest) = r.split_at_mut(head_len.min(r.len()));
    let carry = write_run(guard, head, residues, first_group * GROUP);
    if !rest.is_empty() {
        write(rest, residues, next_unit * UNIT, cx);
        add_carry(rest, carry);
    }
    [0, u8::MAX].iter().all(|ripple| guard[CARRY_BYTES..].iter().any(|byte| byte != ripple))
}

/// Fills `r` with the limbs from `skip` on of a product: modulo B^n - 1 if `cyclic`, and in two's complement otherwise.
pub(super) fn write_window(r: &mut [u64], skip: usize, residues: &Residues, cyclic: bool, cx: &Context) -> Result<()> {
    let (all, end) = (limbs(residues.plan()), skip + r.len());
    let guarded = end <= all && (cyclic || 8 * skip >= GUARD_BYTES);
    if skip == 0 && (!cyclic || end >= all) {
        write_from_start(r, residues, cyclic, cx);
    } else if !(r.is_empty() || guarded && write_guarded(r, skip, residues, cx)) {
        let mut whole = Scratch::try_new(if cyclic { all.max(end) } else { end })?;
        write_from_start(&mut whole, residues, cyclic, cx);
        r.copy_from_slice(&whole[skip..end]);
    }
    Ok(())
}
