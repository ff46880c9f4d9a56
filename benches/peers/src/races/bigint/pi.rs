//! The example that computes π, against the same steps on GMP. Their digits must agree. Sizes count digits.

// The example's `main` has no caller here.
#[allow(dead_code)]
#[path = "../../../../../crates/bigint/examples/pi.rs"]
mod example;

use std::cell::OnceCell;

use example::{GUARD_DIGITS, bits_for, terms_for};
use sunder_core::{Context, OrPanic};
use sunder_lab::Problem;

use super::peer::{Number, Peer, Storage};
use crate::{
    heat::{Heat, Outcome},
    library::{self, Library},
    row::Settings,
};

struct Pi {
    digits: u64,
    text: Vec<u8>,
    /// The first contender's digits.
    first: OnceCell<Vec<u8>>,
}

impl Problem for Pi {
    fn solve(&mut self, cx: &Context) {
        self.text = example::pi(self.digits, cx).or_panic().into_bytes();
    }

    fn check(&self) -> Result<(), String> {
        let starts_right = self.text.iter().zip(b"31415926535897932384").all(|(found, known)| found == known);
        if self.text.len() as u64 != self.digits + 1 || !starts_right {
            return Err("these are not the digits of π".into());
        }
        let first = self.first.get_or_init(|| self.text.clone());
        let difference = first.iter().zip(&self.text).position(|(first, this)| first != this);
        difference.map_or(Ok(()), |place| Err(format!("the contenders disagree at digit {place}")))
    }

    fn spoil(&mut self) {
        self.text.clear();
    }
}

pub fn race(digits: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(Pi { digits: digits as u64, text: Vec::new(), first: OnceCell::new() });
    if let Some(gmp) = library::gmp().map(Gmp::new) {
        heat.peer("GMP", move |problem| problem.text = gmp.pi(problem.digits));
    }
    heat.run(settings)
}

type WithNumber = unsafe extern "C" fn(*mut Storage, *const Storage, *const Storage);
type WithWord = unsafe extern "C" fn(*mut Storage, *const Storage, u64);

struct Gmp {
    peer: Peer,
    set_si: unsafe extern "C" fn(*mut Storage, i64),
    ui_pow_ui: unsafe extern "C" fn(*mut Storage, u64, u64),
    sqrt: unsafe extern "C" fn(*mut Storage, *const Storage),
    sizeinbase: unsafe extern "C" fn(*const Storage, i32) -> usize,
    mul: WithNumber,
    addmul: WithNumber,
    tdiv_q: WithNumber,
    mul_ui: WithWord,
    addmul_ui: WithWord,
    tdiv_q_2exp: WithWord,
}

impl Gmp {
    fn new(gmp: Library) -> Self {
        // SAFETY: these are the functions' types in gmp.h.
        unsafe {
            Self {
                peer: Peer::gmp(gmp),
                set_si: gmp.get("__gmpz_set_si"),
                ui_pow_ui: gmp.get("__gmpz_ui_pow_ui"),
                sqrt: gmp.get("__gmpz_sqrt"),
                sizeinbase: gmp.get("__gmpz_sizeinbase"),
                mul: gmp.get("__gmpz_mul"),
                addmul: gmp.get("__gmpz_addmul"),
                tdiv_q: gmp.get("__gmpz_tdiv_q"),
                mul_ui: gmp.get("__gmpz_mul_ui"),
                addmul_ui: gmp.get("__gmpz_addmul_ui"),
                tdiv_q_2exp: gmp.get("__gmpz_tdiv_q_2exp"),
            }
        }
    }

    /// p, q and t, as in the example.
    fn split(&self, start: u64, end: u64, last: bool) -> [Number; 3] {
        if end - start == 1 {
            let (k, mut sum) = (start, [(); 3].map(|()| self.peer.zero()));
            let [p, q, t] = sum.each_mut().map(Number::pointer);
            // SAFETY: the integers are live, and GMP lets a result be an operand.
            unsafe {
                (self.set_si)(p, -(((6 * k - 5) * (2 * k - 1)) as i64));
                (self.mul_ui)(p, p, 6 * k - 1);
                (self.set_si)(q, (k * k) as i64);
                (self.mul_ui)(q, q, k);
                (self.mul_ui)(q, q, 640_320u64.pow(3) / 24);
                (self.mul_ui)(t, p, 13_591_409 + 545_140_134 * k);
            }
            return sum;
        }
        let middle = start.midpoint(end);
        let (mut left, mut right) = (self.split(start, middle, false), self.split(middle, end, last));
        let [[p, q, t], [right_p, right_q, right_t]] =
            [&mut left, &mut right].map(|sum| sum.each_mut().map(Number::pointer));
        // SAFETY: as above.
        unsafe {
            (self.mul)(t, t, right_q);
            (self.addmul)(t, p, right_t);
            (self.mul)(q, q, right_q);
            if !last {
                (self.mul)(p, p, right_p);
            }
        }
        left
    }

    fn pi(&self, digits: u64) -> Vec<u8> {
        let precision = digits + GUARD_DIGITS;
        let (mut sum, mut text) = (self.split(1, terms_for(precision), true), vec![0; precision as usize + 4]);
        let [root, q, t] = sum.each_mut().map(Number::pointer);
        // SAFETY: the integers are live, and the quotient has one digit more than the precision.
        unsafe {
            (self.ui_pow_ui)(root, 100, precision);
            (self.mul_ui)(root, root, 10_005);
            (self.sqrt)(root, root);
            let surplus = ((self.sizeinbase)(q, 2) as u64).saturating_sub(bits_for(precision));
            (self.addmul_ui)(t, q, 13_591_409);
            (self.tdiv_q_2exp)(t, t, surplus);
            (self.tdiv_q_2exp)(q, q, surplus);
            (self.mul_ui)(q, q, 426_880);
            (self.mul)(q, q, root);
            (self.tdiv_q)(root, q, t);
            sum[0].print(&mut text, 10);
        }
        text.truncate(digits as usize + 1);
        text
    }
}
