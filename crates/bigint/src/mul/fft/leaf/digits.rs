//! From limbs to signed digits in doubles, and from coefficients back to integers.
//!
//! A digit is its bits in two's complement, plus the bit below them, which repays what the digit below has borrowed. So
//! digits of b bits lie within ±2^(b-1), with no chain of carries.

use sunder_core::Context;
use sunder_simd::Arch;

use crate::mul::fft::{
    shape::{Shape, WIDEST},
    transform::Points,
};

/// The groups of eight digits, each a whole number of bytes, that are read from one padded copy.
const STRIP: usize = 32;
/// How many bytes may be read for a group, from the one below its first.
pub(super) const REACH: usize = 32;

/// Fills `points` with the digits of `a` modulo x^2n + 1, which are `bits` wide, in so many `tasks`.
pub(in crate::mul::fft) fn unpack(arch: Arch, [re, im]: Points, a: &[u64], bits: usize, tasks: usize, cx: &Context) {
    let groups = re.len() / 8;
    for (part, first) in [(&mut *re, 0), (im, groups)] {
        if tasks == 1 {
            unpack_from(arch, part, a, first, bits);
        } else {
            let len = groups / tasks;
            cx.for_each_chunk(part, 8 * len, |i, part| unpack_from(arch, part, a, first + i * len, bits));
        }
    }
    if let Some(top) = a.get(2 * groups * bits / 8 - 1) {
        re[0] -= (top >> 63) as f64;
    }
}

/// Fills `out` with the digits from group `first` on.
pub(super) fn unpack_from(arch: Arch, out: &mut [f64], a: &[u64], first: usize, bits: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = arch.avx512() {
        return super::avx512::unpack(avx512, out.as_chunks_mut().0, bytemuck::cast_slice(a), first, bits);
    }
    let mut padded = [0; (STRIP * WIDEST + REACH) / 8 + 2];
    let (mut out, mut start) = (out.as_chunks_mut::<8>().0, first * bits);
    while start <= 8 * a.len() && !out.is_empty() {
        // The copy begins a limb early, for the bit below the first digit.
        let (below, rest) = a.split_at(start / 8);
        let (copy, zeros) = padded[1..].split_at_mut(rest.len().min((STRIP * bits) / 8 + 1));
        copy.iter_mut().zip(rest).for_each(|(to, from)| *to = from.to_le());
        if copy.len() == rest.len() {
            zeros.fill(0);
        }
        padded[0] = below.last().map_or(0, |limb| limb.to_le());
        let (strip, later) = out.split_at_mut(out.len().min(STRIP));
        let bytes = &bytemuck::cast_slice(&padded)[7 + start % 8..];
        match arch {
            #[cfg(target_arch = "x86_64")]
            Arch::Avx2(avx2) => super::avx2::unpack_groups(avx2, strip, bytes, bits),
            _ => unpack_groups(strip, bytes, bits),
        }
        (out, start) = (later, start + STRIP * bits);
    }
    out.as_flattened_mut().fill(0.0);
}

/// The byte that has the bit below a digit of a group, and the shift that takes the digit to the top of four bytes.
pub(super) const fn place(digit: usize, bits: usize) -> (usize, usize) {
    let below = 7 + digit * bits;
    (below / 8, 31 - bits - below % 8)
}

/// `bytes` begins one below the first group.
fn unpack_groups(out: &mut [[f64; 8]], bytes: &[u8], bits: usize) {
    let places: [_; 8] = std::array::from_fn(|digit| place(digit, bits));
    for (group, out) in out.iter_mut().enumerate() {
        let bytes = &bytes[group * bits..][..REACH + 4];
        for (out, &(byte, shift)) in out.iter_mut().zip(&places) {
            let word = i32::from_le_bytes(std::array::from_fn(|i| bytes[byte % REACH + i]));
            *out = f64::from(((word << shift >> (31 - bits)) + 1) >> 1);
        }
    }
}

/// Added to a double below 2^51, it leaves the nearest integer in the low bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// Rounds coefficients and joins them in pairs. What the second of a pair has above its own bits goes to the next pair.
pub(in crate::mul::fft) struct Joiner {
    arch: Arch,
    bits: u32,
    scale: f64,
    /// The last coefficient, added to [`ROUNDER`].
    last: u64,
}

impl Joiner {
    pub(in crate::mul::fft) fn new(arch: Arch, shape: Shape) -> Self {
        Self { arch, bits: shape.bits() as u32, scale: 1.0 / shape.points() as f64, last: ROUNDER.to_bits() }
    }

    /// Fills `out`, whose length is a multiple of 8, from twice as many `coefficients`.
    pub(in crate::mul::fft) fn join(&mut self, out: &mut [i64], coefficients: &[f64]) {
        let Self { arch, bits, scale, last } = *self;
        self.last = match arch {
            #[cfg(target_arch = "x86_64")]
            Arch::Avx2(avx2) => super::avx2::join(avx2, out, coefficients, bits, scale, last),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512(avx512) => super::avx512::join(avx512, out, coefficients, bits, scale, last),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512Ifma(ifma) => super::avx512::join(ifma.avx512(), out, coefficients, bits, scale, last),
            _ => join(out, coefficients, bits % 64, scale, last),
        };
    }

    /// What the last pair has left for the next.
    pub(in crate::mul::fft) fn excess(&self) -> i64 {
        self.last.wrapping_sub(ROUNDER.to_bits()) as i64 >> self.bits
    }
}

fn join(out: &mut [i64], coefficients: &[f64], bits: u32, scale: f64, mut last: u64) -> u64 {
    let (bias, mask) = (ROUNDER.to_bits() + (ROUNDER.to_bits() >> bits), (1 << bits) - 1);
    for (out, [low, high]) in out.iter_mut().zip(coefficients.as_chunks().0) {
        let (low, high) = ((low * scale + ROUNDER).to_bits(), (high * scale + ROUNDER).to_bits());
        *out = (low + ((high & mask) << bits) + (last >> bits)).wrapping_sub(bias) as i64;
        last = high;
    }
    last
}
