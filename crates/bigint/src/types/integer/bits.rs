//! Bits, shifts and bytes in two's complement, where a negative number has endless ones on top.

use sunder_core::Result;

use super::Integer;
use crate::{Natural, arith::negate};

impl Integer {
    /// The number of bits of the magnitude.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.magnitude.bits()
    }

    /// The number of zeros below the lowest one, or `None` for 0.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.magnitude.trailing_zeros()
    }

    /// Whether the bit worth 2^index is set in the two's complement.
    pub fn bit(&self, index: u64) -> bool {
        // Negation flips the bits above the lowest one.
        self.magnitude.bit(index) != (self.negative && self.trailing_zeros().is_some_and(|lowest| index > lowest))
    }

    /// Sets or clears the bit worth 2^index in the two's complement.
    ///
    /// # Panics
    /// If the number would be above the size limit.
    #[track_caller]
    pub fn set_bit(&mut self, index: u64, value: bool) {
        if !self.negative {
            self.magnitude.set_bit(index, value);
        } else if self.bit(index) != value {
            self.add_in_place(&(Self::ONE << index), !value);
        }
    }

    /// This number times 2^bits: the checked twin of `<<`.
    ///
    /// # Errors
    /// At once if the result is above the size limit; or if memory runs out.
    pub fn try_shl(&self, bits: u64) -> Result<Self> {
        Ok(Self::signed(self.negative, self.magnitude.try_shl(bits)?))
    }

    pub(in crate::types) fn shifted_right(&self, bits: u64) -> Self {
        let rounds_away = self.negative && self.trailing_zeros().is_some_and(|lowest| lowest < bits);
        Self::signed(self.negative, self.magnitude.shifted_right(bits) + u8::from(rounds_away))
    }

    /// The endless limbs of the two's complement.
    fn complement_limbs(&self) -> impl Iterator<Item = u64> {
        let (flip, mut carry) = (u64::from(self.negative).wrapping_neg(), self.negative);
        self.magnitude.limbs().iter().copied().chain(std::iter::repeat(0)).map(move |mut limb| {
            (limb, carry) = (limb ^ flip).overflowing_add(u64::from(carry));
            limb
        })
    }

    pub(in crate::types) fn bitwise(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let negative = operation(self.negative.into(), other.negative.into()) != 0;
        let len = self.magnitude.limbs().len().max(other.magnitude.limbs().len()) + 1;
        let magnitude = Natural::filled(len, |r| {
            let pairs = self.complement_limbs().zip(other.complement_limbs());
            r.iter_mut().zip(pairs).for_each(|(r, (a, b))| *r = operation(a, b));
            if negative {
                negate(r);
            }
        });
        Self::signed(negative, magnitude)
    }

    /// The number with these bytes in two's complement, least significant first.
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        Self::from_complement(Natural::from_bytes_le(bytes), bytes.len())
    }

    /// The number with these bytes in two's complement, most significant first.
    pub fn from_signed_bytes_be(bytes: &[u8]) -> Self {
        Self::from_complement(Natural::from_bytes_be(bytes), bytes.len())
    }

    fn from_complement(unsigned: Natural, bytes: usize) -> Self {
        let bits = 8 * bytes as u64;
        if bits == 0 || unsigned.bits() < bits {
            return unsigned.into();
        }
        let len = bytes.div_ceil(8);
        let magnitude = Natural::filled(len, |r| {
            r.copy_from_slice(unsigned.limbs());
            negate(r);
            r[len - 1] &= u64::MAX >> (bits.wrapping_neg() % 64);
        });
        Self::signed(true, magnitude)
    }

    /// The fewest bytes that hold the number in two's complement, least significant first; one for 0.
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        // -2^k needs no bit for its sign beside its top one.
        let shares_sign_bit = self.negative && self.trailing_zeros() == Some(self.bits() - 1);
        let len = (self.bits() + u64::from(!shares_sign_bit)).div_ceil(8) as usize;
        self.complement_limbs().flat_map(u64::to_le_bytes).take(len).collect()
    }

    /// [`Integer::to_signed_bytes_le`], most significant first.
    pub fn to_signed_bytes_be(&self) -> Vec<u8> {
        let mut bytes = self.to_signed_bytes_le();
        bytes.reverse();
        bytes
    }
}
