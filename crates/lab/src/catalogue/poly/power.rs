//! The three forms of the generic power, on a residue.

use std::hint::black_box;

use sunder_core::{Context, power};
use sunder_harness::polynomials as oracle;
use sunder_poly::Modulus;

use crate::Problem;

const BASE: u64 = 37;
const MODULUS: Modulus = Modulus::constant((1 << 61) - 1);

#[derive(Clone, Copy)]
pub(super) enum Form {
    Linear,
    Recursive,
    Iterative,
}

pub(super) struct Power {
    form: Form,
    exponent: u64,
    power: Option<u64>,
}

impl Power {
    pub(super) fn new(form: Form, exponent: usize) -> Self {
        Self { form, exponent: exponent as u64, power: None }
    }
}

impl Problem for Power {
    fn solve(&mut self, _: &Context) {
        let (base, exponent) = black_box((BASE, self.exponent));
        let mul = |&a: &u64, &b: &u64| MODULUS.mul(a, b);
        self.power = match self.form {
            Form::Linear => power::linear(&base, exponent, mul),
            Form::Recursive => power::recursive(&base, exponent, mul),
            Form::Iterative => power::iterative(&base, exponent, mul),
        };
    }

    fn check(&self) -> Result<(), String> {
        let expected = oracle::power(BASE, self.exponent, MODULUS.value());
        if self.power == Some(expected) {
            Ok(())
        } else {
            Err(format!("the power is {:?}, not {expected}", self.power))
        }
    }

    fn spoil(&mut self) {
        self.power = None;
    }
}
