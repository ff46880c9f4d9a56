//! Bits, shifts and bytes.

use sunder_core::{OrPanic, Result};

use super::Natural;
use crate::{arith, check_bits};

impl Natural {
    /// The number of bits up to the highest one: 0 for 0.
    #[inline]
    pub fn bits(&self) -> u64 {
        arith::bit_len(self.limbs())
    }

    /// Whether the bit worth 2^index is set.
    #[inline]
    pub fn bit(&self, index: u64) -> bool {
        self.limbs_from(index).first().is_some_and(|limb| limb >> (index % 64) & 1 == 1)
    }

    /// Sets or clears the bit worth 2^index.
    ///
    /// # Panics
    /// If the number would be above the size limit.
    #[track_caller]
    pub fn set_bit(&mut self, index: u64, value: bool) {
        if self.bit(index) != value {
            check_bits(u128::from(index) + 1).or_panic();
            let limb = (index / 64) as usize;
            self.update(limb + 1, |r| r[limb] ^= 1 << (index % 64));
        }
    }

    /// The number of bits that are set.
    pub fn count_ones(&self) -> u64 {
        self.limbs().iter().map(|limb| u64::from(limb.count_ones())).sum()
    }

    /// The number of zeros below the lowest one, or `None` for 0.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        arith::trailing_zeros(self.limbs())
    }

    /// The number of ones below the lowest zero.
    pub fn trailing_ones(&self) -> u64 {
        let full = self.limbs().iter().take_while(|&&limb| limb == u64::MAX).count();
        64 * full as u64 + self.limbs().get(full).map_or(0, |limb| u64::from(limb.trailing_ones()))
    }

    /// This number times 2^bits: the checked twin of `<<`.
    ///
    /// # Errors
    /// At once if the result is above the size limit; or if memory runs out.
    pub fn try_shl(&self, bits: u64) -> Result<Self> {
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        check_bits(u128::from(self.bits()) + u128::from(bits))?;
        let a = self.limbs();
        Self::build((self.bits() + bits).div_ceil(64) as usize, |r| {
            let (moved, top) = r[(bits / 64) as usize..].split_at_mut(a.len());
            top.fill(arith::shl(moved, a, (bits % 64) as u32));
            Ok(())
        })
    }

    pub(in crate::types) fn shifted_right(&self, bits: u64) -> Self {
        let a = self.limbs_from(bits);
        Self::filled(a.len(), |r| _ = arith::shr(r, a, (bits % 64) as u32))
    }

    /// The limbs from the one that holds this bit.
    #[inline]
    fn limbs_from(&self, bit: u64) -> &[u64] {
        usize::try_from(bit / 64).ok().and_then(|limb| self.limbs().get(limb..)).unwrap_or_default()
    }

    /// The top 64 bits, and how many lie below them. If any of those is set, so is the word's lowest bit: a float then
    /// rounds the word as it would the whole number.
    pub(in crate::types) fn leading_word(&self) -> (u64, u64) {
        let dropped = self.bits().saturating_sub(64);
        let top = self.shifted_right(dropped).limbs().first().copied().unwrap_or(0);
        (top | u64::from(self.trailing_zeros().is_some_and(|zeros| zeros < dropped)), dropped)
    }

    pub(in crate::types) fn and(&self, other: &Self) -> Self {
        let (a, b) = (self.limbs(), other.limbs());
        Self::filled(a.len().min(b.len()), |r| r.iter_mut().zip(a).zip(b).for_each(|((r, a), b)| *r = a & b))
    }

    pub(in crate::types) fn or_in_place(&mut self, other: &Self) {
        self.update(other.limbs().len(), |r| r.iter_mut().zip(other.limbs()).for_each(|(r, b)| *r |= b));
    }

    pub(in crate::types) fn xor_in_place(&mut self, other: &Self) {
        self.update(other.limbs().len(), |r| r.iter_mut().zip(other.limbs()).for_each(|(r, b)| *r ^= b));
    }

    /// The number with these bytes, least significant first.
    pub fn from_bytes_le(bytes: &[u8]) -> Self {
        Self::from_byte_groups(bytes.chunks(8).map(|group| limb_of(group.iter().rev())))
    }

    /// The number with these bytes, most significant first.
    pub fn from_bytes_be(bytes: &[u8]) -> Self {
        Self::from_byte_groups(bytes.rchunks(8).map(|group| limb_of(group.iter())))
    }

    fn from_byte_groups(limbs: impl ExactSizeIterator<Item = u64>) -> Self {
        Self::filled(limbs.len(), |r| r.iter_mut().zip(limbs).for_each(|(r, limb)| *r = limb))
    }

    /// The fewest bytes that hold the number, least significant first; one for 0.
    pub fn to_bytes_le(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> = self.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        bytes.resize(self.bits().div_ceil(8).max(1) as usize, 0);
        bytes
    }

    /// [`Natural::to_bytes_le`], most significant first.
    pub fn to_bytes_be(&self) -> Vec<u8> {
        let mut bytes = self.to_bytes_le();
        bytes.reverse();
        bytes
    }
}

/// The limb with these bytes, most significant first.
fn limb_of<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.fold(0, |high, &byte| high << 8 | u64::from(byte))
}
