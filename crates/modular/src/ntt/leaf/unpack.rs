//! From packed words to residues.
//!
//! A digit is masked out of the eight bytes that hold it and given the exponent under which its lowest bit counts one.
//! Subtracting what a zero digit would give leaves the digit as a double, without a shift or a conversion.

use super::{Leaves, field::Field};
use crate::ntt::operand::{Format, GROUP, Operand, UNIT};

/// How many bytes from the start of a group may be read.
const REACH: usize = 128;

/// Where one digit of each coefficient of a group lies.
#[derive(Clone, Copy)]
pub(super) struct Places {
    /// The first byte of the digit.
    pub offsets: [u64; GROUP],
    /// The indices of the four pairs of bytes from there on.
    #[cfg(target_arch = "x86_64")]
    pub pairs: [u64; GROUP],
    /// Whether the offsets are a word apart, so that one load fetches several.
    #[cfg(target_arch = "x86_64")]
    pub in_words: bool,
    /// The digit's bits in the eight bytes.
    pub masks: [u64; GROUP],
    /// The double that stands for zero. It has a signed digit's top bit set, which turns two's complement into an offset.
    pub zeros: [f64; GROUP],
}

impl Places {
    #[inline]
    fn new(format: Format, digit: u32) -> Self {
        let starts: [u64; GROUP] =
            std::array::from_fn(|i| u64::from(i as u32 * format.bits + digit * format.digit_bits));
        let sign = u64::from(format.signed && digit + 1 == format.digits) << (format.digit_bits - 1);
        Self {
            offsets: starts.map(|bit| bit / 8),
            #[cfg(target_arch = "x86_64")]
            pairs: starts.map(|bit| bit / 16 * 0x0001_0001_0001_0001 + 0x0003_0002_0001_0000),
            #[cfg(target_arch = "x86_64")]
            in_words: format.bits == u64::BITS,
            masks: starts.map(|bit| ((1 << format.digit_bits) - 1) << (bit % 8)),
            zeros: starts.map(|bit| f64::from_bits((1023 + 52 - bit % 8) << 52 | sign << (bit % 8))),
        }
    }

    /// The eight bytes that hold the digit of coefficient `index`.
    ///
    /// # Safety
    /// `group` must be readable for `REACH` bytes.
    #[inline(always)]
    pub unsafe fn word(&self, group: *const u8, index: usize) -> u64 {
        // SAFETY: a group has at most 86 bytes, so eight bytes from any of them are within reach.
        u64::from_le(unsafe { group.add(self.offsets[index] as usize).cast::<u64>().read_unaligned() })
    }
}

/// The places of both digits of a format.
pub(in crate::ntt) struct Unpacker {
    format: Format,
    places: [Places; 2],
}

impl Unpacker {
    pub fn new(format: Format) -> Self {
        Self { format, places: [Places::new(format, 0), Places::new(format, format.digits - 1)] }
    }
}

impl Leaves<'_> {
    /// Fills `out` with the residues of the first coefficients of `operand`, and with zeros after its last.
    pub fn unpack(self, out: &mut [f64], operand: Operand, unpacker: &Unpacker) {
        let written = self.unpack_front(out, operand, unpacker);
        out[written..].fill(0.0);
    }

    /// Writes as many units as `out` and `operand` both have, and returns their length.
    pub fn unpack_front(self, out: &mut [f64], operand: Operand, unpacker: &Unpacker) -> usize {
        let (group_bytes, bytes): (_, &[u8]) = (unpacker.format.bits(), bytemuck::cast_slice(operand.words));
        let groups_in = |bytes: usize| bytes.div_ceil(group_bytes);
        let groups = groups_in(bytes.len()).min(out.len() / GROUP);
        let mut done = if cfg!(target_endian = "little") { groups_in(bytes.len().saturating_sub(REACH)) } else { 0 };
        done = done.min(groups);
        if done > 0 {
            self.unpack_groups(&mut out[..done * GROUP], bytes, unpacker);
        }
        // The last groups are read from a copy that is padded with zeros.
        while done < groups {
            let (mut padded, start, count) =
                ([0; 2 * REACH / 8 + 2], done * group_bytes, groups_in(REACH).min(groups - done));
            padded.iter_mut().zip(&operand.words[start / 8..]).for_each(|(to, from)| *to = from.to_le());
            let bytes = &bytemuck::cast_slice(&padded)[start % 8..];
            self.unpack_groups(&mut out[done * GROUP..][..count * GROUP], bytes, unpacker);
            done += count;
        }
        let len = (groups * GROUP).next_multiple_of(UNIT);
        out[groups * GROUP..len].fill(0.0);
        len
    }

    fn unpack_groups(self, out: &mut [f64], bytes: &[u8], unpacker: &Unpacker) {
        if unpacker.format.digits == 1 {
            // A single digit is its own residue.
            in_field!(self, TIGHT = false, |field| unpack_groups::<_, 1>(field, out, bytes, unpacker));
        } else {
            in_field!(self, |field| unpack_groups::<_, 2>(field, out, bytes, unpacker));
        }
    }
}

#[inline(always)]
fn unpack_groups<F: Field, const DIGITS: usize>(field: F, out: &mut [f64], bytes: &[u8], unpacker: &Unpacker) {
    // A copy, which the stores cannot alias, stays in registers.
    let (format, [low, high]) = (unpacker.format, &{ unpacker.places });
    let (groups, radix) = (out.as_chunks_mut::<GROUP>().0, field.constant((1i64 << format.digit_bits) as f64));
    assert!(groups.len() * format.bits() + REACH <= bytes.len() + format.bits());
    for (g, out) in groups.iter_mut().enumerate() {
        for i in 0..GROUP / F::LANES {
            // SAFETY: the assertion leaves `REACH` bytes after the start of every group.
            let residues = unsafe {
                let group = bytes.as_ptr().add(g * format.bits());
                let low = field.load_digits(group, low, i * F::LANES);
                if DIGITS == 1 { low } else { low + field.mul(field.load_digits(group, high, i * F::LANES), radix) }
            };
            field.write(out, i, residues);
        }
    }
}
