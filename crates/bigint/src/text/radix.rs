//! Digits and chunks. A chunk is a limb that holds as many digits as fit: 19 decimal ones.

use sunder_core::{Error, ErrorKind, Result};

use crate::div::LimbDivisor;

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";
/// The bytes that are checked together.
const BLOCK: usize = 4096;

/// The value of each digit, by its byte.
static VALUES: [u8; 256] = {
    let (mut values, mut i) = ([0; 256], 0);
    while i < DIGITS.len() {
        values[DIGITS[i] as usize] = i as u8;
        values[DIGITS[i].to_ascii_uppercase() as usize] = i as u8;
        i += 1;
    }
    values
};

/// The decimal digits of each number below 1000, and a spare byte.
static TRIPLES: [[u8; 4]; 1000] = {
    let (mut triples, mut i) = ([[0; 4]; 1000], 0);
    while i < triples.len() {
        triples[i] = [DIGITS[i / 100], DIGITS[i / 10 % 10], DIGITS[i % 10], 0];
        i += 1;
    }
    triples
};

static RADICES: [Radix; 35] = {
    let (mut radices, mut i) = ([Radix::new(2); 35], 0);
    while i < radices.len() {
        radices[i] = Radix::new(i as u64 + 2);
        i += 1;
    }
    radices
};

/// A radix from 2 to 36.
#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub(super) value: u64,
    /// The digits in a chunk.
    pub(super) digits: usize,
    /// The radix of the chunks: value^digits.
    pub(super) base: u64,
    pub(super) divisor: LimbDivisor,
}

impl Radix {
    const fn new(value: u64) -> Self {
        let digits = u64::MAX.ilog(value);
        let base = value.pow(digits);
        Self { value, digits: digits as usize, base, divisor: LimbDivisor::new(base) }
    }

    pub(super) fn of(value: u32) -> Result<&'static Self> {
        let refused = || Error::new(ErrorKind::InvalidArgument, "a radix must be from 2 to 36");
        RADICES.get((value as usize).wrapping_sub(2)).ok_or_else(refused)
    }

    /// The bits in a chunk, if the radix is a power of two.
    pub(super) fn chunk_bits(&self) -> Option<u32> {
        self.base.is_power_of_two().then(|| self.base.ilog2())
    }

    /// The position of the first byte that is no digit.
    #[inline(always)]
    pub(super) fn first_fault(&self, text: &[u8]) -> Option<usize> {
        let (numerals, letters) = (self.value.min(10) as u8, self.value.saturating_sub(10) as u8);
        let is_fault =
            |&byte: &u8| (byte.wrapping_sub(b'0') >= numerals) & ((byte | 0x20).wrapping_sub(b'a') >= letters);
        for (i, block) in text.chunks(BLOCK).enumerate() {
            // A whole block is tested without a branch, so that the compiler vectorises it.
            if block.iter().fold(0, |faults, byte| faults | u8::from(is_fault(byte))) != 0 {
                return block.iter().position(is_fault).map(|offset| i * BLOCK + offset);
            }
        }
        None
    }

    /// Fills `text` with the digits of `chunks`, the highest first. It has a whole chunk's digits for each.
    pub(super) fn write(&self, text: &mut [u8], chunks: &[u64]) {
        if self.value == 10 {
            let pairs = text.as_chunks_mut().0.iter_mut().zip(chunks.iter().rev());
            return pairs.for_each(|(text, &chunk)| write_decimal(text, chunk));
        }
        for (text, &chunk) in text.chunks_exact_mut(self.digits).zip(chunks.iter().rev()) {
            // A fraction between chunk / base and (chunk + 1) / base, whose digits come out by products.
            let mut fraction = [u64::MAX, chunk];
            self.divisor.div_rem(&mut fraction);
            for byte in text {
                let product = u128::from(fraction[0]) * u128::from(self.value);
                (*byte, fraction[0]) = (DIGITS[(product >> 64) as usize], product as u64);
            }
        }
    }

    /// Sets `chunks` from the valid digits at the end of `text`. The top chunk may have fewer than the others.
    pub(super) fn read(&self, chunks: &mut [u64], text: &[u8]) {
        for (chunk, text) in chunks.iter_mut().zip(text.rchunks(self.digits)) {
            *chunk = match text.try_into() {
                Ok(text) if self.value == 10 => read_decimal(text),
                _ => text.iter().fold(0, |high, &byte| high * self.value + u64::from(VALUES[usize::from(byte)])),
            };
        }
    }
}

/// One digit, then twice nine. As a fraction of 10^9, rounded up, nine digits come out in three products by 1000.
#[inline(always)]
fn write_decimal(text: &mut [u8; 19], chunk: u64) {
    const NINE: u64 = 1_000_000_000;
    let (top, upper) = (chunk / (NINE * NINE), chunk / NINE);
    text[0] = b'0' + top as u8;
    for (start, digits) in [(1, upper - top * NINE), (10, chunk - upper * NINE)] {
        let mut fraction = digits * (u64::MAX / NINE + 1);
        for at in [start, start + 3, start + 6] {
            let product = u128::from(fraction) * 1000;
            // Whole words are quicker to copy, and the next triple overwrites the fourth byte.
            let len = (text.len() - at).min(4);
            text[at..at + len].copy_from_slice(&TRIPLES[(product >> 64) as usize][..len]);
            fraction = product as u64;
        }
    }
}

#[inline(always)]
fn read_decimal(text: &[u8; 19]) -> u64 {
    let word = |at: usize| u64::from_le_bytes(std::array::from_fn(|i| text[at + i])) & 0x0f0f_0f0f_0f0f_0f0f;
    (value_of_eight(word(0) << 40) * 100_000_000 + value_of_eight(word(3))) * 100_000_000 + value_of_eight(word(11))
}

/// Joins neighbouring digits three times, all the parts of a level in one word.
#[inline(always)]
fn value_of_eight(digits: u64) -> u64 {
    let twos = digits.wrapping_mul(1 + (10 << 8)) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(1 + (100 << 16)) >> 16 & 0xffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}
