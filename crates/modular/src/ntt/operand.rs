//! Words read as a sequence of coefficients.

/// Coefficients in a group, which fills a whole number of bytes.
pub const GROUP: usize = 8;
/// Coefficients in a unit, which fills a whole number of words and is the least that a leaf transforms.
pub const UNIT: usize = 64;

/// How coefficients lie in words: one every `bits` bits, each made of one or two digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub(super) bits: u32,
    pub(super) digit_bits: u32,
    pub(super) digits: u32,
    /// Whether the top digit is in two's complement.
    pub(super) signed: bool,
}

impl Format {
    /// The widest digit. With its offset in a byte it fits a mantissa, and it is below half of every built-in prime.
    pub const MAX_DIGIT_BITS: u32 = 43;
    /// The narrowest digit of an integer, with which the digits of a product stay below 2^51.
    pub const MIN_DIGIT_BITS: u32 = 29;

    /// An integer cut into coefficients of `digits` digits. Panics unless there are one or two, of a legal width.
    #[inline]
    pub fn packed(digits: u32, digit_bits: u32) -> Self {
        assert!((1..=2).contains(&digits) && (Self::MIN_DIGIT_BITS..=Self::MAX_DIGIT_BITS).contains(&digit_bits));
        Self { bits: digits * digit_bits, digit_bits, digits, signed: false }
    }

    /// One coefficient a word, with at most `significant` bits, the sign included.
    pub(super) fn words(significant: u32, signed: bool) -> Self {
        let (digits, digit_bits) =
            if significant <= Self::MAX_DIGIT_BITS { (1, Self::MAX_DIGIT_BITS) } else { (2, 32) };
        Self { bits: u64::BITS, digit_bits, digits, signed }
    }

    /// The bits of a coefficient, which are also the bytes of a [`GROUP`] and the words of a [`UNIT`].
    #[inline]
    pub fn bits(self) -> usize {
        self.bits as usize
    }

    /// The bits of a digit.
    #[inline]
    pub fn digit_bits(self) -> u32 {
        self.digit_bits
    }

    /// How many coefficients `words` words hold.
    #[inline]
    pub fn coefficients(self, words: usize) -> usize {
        (words as u64).saturating_mul(64).div_ceil(u64::from(self.bits)).try_into().unwrap_or(usize::MAX)
    }
}

/// A factor of a product.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand<'a> {
    pub(super) words: &'a [u64],
    pub(super) format: Format,
}

impl<'a> Operand<'a> {
    /// The coefficients that `words` hold.
    #[inline]
    pub fn new(words: &'a [u64], format: Format) -> Self {
        Self { words, format }
    }

    pub(super) fn len(self) -> usize {
        self.format.coefficients(self.words.len())
    }

    /// The coefficients from `start` on, at most `len`. Both are multiples of [`UNIT`].
    #[inline]
    pub(super) fn part(self, start: usize, len: usize) -> Self {
        let word = |coefficient: usize| (coefficient / UNIT * self.format.bits()).min(self.words.len());
        Self { words: &self.words[word(start)..word(start + len)], ..self }
    }
}
