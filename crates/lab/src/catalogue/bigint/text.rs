//! Decimal printing and parsing, checked by the residues of the digits and of the limbs.

use sunder_bigint::limbs;
use sunder_core::{Context, OrPanic};
use sunder_harness::{Rng, limbs::residue};

use super::ensure;
use crate::{Cost, Problem};

/// Ten times it still fits a limb.
const PRIME: u64 = (1 << 59) - 55;

fn check_digits(text: &[u8], number: &[u64]) -> Result<(), String> {
    ensure(text.iter().all(u8::is_ascii_digit) && text.first() > Some(&b'0'), "the text is no decimal number")?;
    let of_text = text.iter().fold(0, |high, digit| (10 * high + u64::from(digit - b'0')) % PRIME);
    ensure(of_text == residue(number, PRIME), "the digits and the limbs differ modulo a prime")
}

/// From limbs to decimal digits.
pub struct Printing {
    /// The number.
    pub number: Vec<u64>,
    /// Its digits, then a zero byte and some room.
    pub text: Vec<u8>,
}

impl Printing {
    /// A random number of `n` limbs.
    pub fn new(n: usize) -> Self {
        Self { number: Rng::new(n as u64).words(n), text: vec![0; 20 * n + 3] }
    }
}

impl Problem for Printing {
    fn solve(&mut self, cx: &Context) {
        let len = limbs::to_digits_with(&mut self.text, &self.number, 10, cx).or_panic();
        self.text[len] = 0;
    }

    fn check(&self) -> Result<(), String> {
        check_digits(self.text.split(|&byte| byte == 0).next().unwrap_or_default(), &self.number)
    }

    fn spoil(&mut self) {
        self.text[0] = b'?';
    }

    fn cost(&self) -> Cost {
        Cost::bytes(8 * self.number.len() + self.text.len())
    }
}

/// From decimal digits to limbs.
pub struct Parsing {
    /// The digits, then a zero byte.
    pub text: Vec<u8>,
    /// The number.
    pub number: Vec<u64>,
}

impl Parsing {
    /// Random digits, 19 for each of `n` limbs.
    pub fn new(n: usize) -> Self {
        let mut rng = Rng::new(n as u64);
        let digits = (1..19 * n).map(|_| b'0' + rng.below(10) as u8);
        Self { text: [b'7'].into_iter().chain(digits).chain([0]).collect(), number: vec![0; n] }
    }
}

impl Problem for Parsing {
    fn solve(&mut self, cx: &Context) {
        limbs::from_digits_with(&mut self.number, &self.text[..self.text.len() - 1], 10, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        check_digits(&self.text[..self.text.len() - 1], &self.number)
    }

    fn spoil(&mut self) {
        self.number[0] = self.number[0].wrapping_add(1);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(8 * self.number.len() + self.text.len())
    }
}
