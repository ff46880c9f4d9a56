//! A modular product as a few exact products of `f64` matrices.
//!
//! Residues are taken around zero and written in one to three signed digits of base X. Karatsuba's identity,
//!
//! a b = Σ(i < j) X^(i+j) (a_i + a_j)(b_i + b_j) + Σ(i) (X^2i - Σ(j ≠ i) X^(i+j)) a_i b_i,
//!
//! gives one, three or six products of small integers, each with a weight modulo p. Between the first two comes a scheme
//! of two products that splits only a. A pass adds up no more terms than keep every partial sum an exact `f64`.

use sunder_core::Context;
use sunder_modular::Modulus;
use sunder_simd::dispatch;

use super::leaf::{Form, Weight};
use crate::{
    gemm::{
        blocking::Workspace,
        leaf::Kernels,
        packed::{self, Factor},
        tiles,
    },
    recursion::{Operands, Update},
};

/// With shorter passes than this, the reductions cost more than the next scheme's extra product.
const LEAST_DEPTH: usize = 96;

pub(super) struct Scheme {
    terms: Vec<Term>,
    /// The most steps in a pass.
    pub depth: usize,
}

struct Term {
    a: Form,
    b: Form,
    weight: Weight,
}

impl Scheme {
    pub fn cheapest(modulus: Modulus) -> Self {
        let mut cheaper = [(1, 1), (2, 1), (2, 2)].into_iter().map(|digits| Self::new(modulus, digits));
        // Three digits of 22 bits always allow a pass of 2^51 / 2^44 steps.
        cheaper.find(|scheme| scheme.depth >= LEAST_DEPTH).unwrap_or_else(|| Self::new(modulus, (3, 3)))
    }

    fn new(modulus: Modulus, (a_digits, b_digits): (u32, u32)) -> Self {
        let bits = (modulus.value().ilog2() + 1).div_ceil(a_digits);
        let power = |exponent: u32| modulus.pow(modulus.reduce(2), u64::from(exponent * bits));
        let form = |count, first, second| Form::new(modulus, (count, bits), first, second);
        let term = |a, b, weight| Term { a, b, weight: Weight::new(weight, modulus) };
        let mut terms = Vec::new();
        for i in 0..a_digits {
            if b_digits == 1 {
                terms.push(term(form(a_digits, i, None), form(1, 0, None), power(i)));
                continue;
            }
            let others = (0..a_digits).filter(|&j| j != i);
            let weight = others.fold(power(2 * i), |weight, j| modulus.sub(weight, power(i + j)));
            terms.push(term(form(a_digits, i, None), form(b_digits, i, None), weight));
            for j in 0..i {
                terms.push(term(form(a_digits, i, Some(j)), form(b_digits, i, Some(j)), power(i + j)));
            }
        }
        let depth = |term: &Term| u128::from(term.weight.largest_sum()) / (term.a.largest() * term.b.largest());
        Self { depth: terms.iter().map(depth).fold(u32::MAX.into(), u128::min) as usize, terms }
    }

    #[cfg(target_arch = "x86_64")]
    pub fn products(&self) -> usize {
        self.terms.len()
    }

    /// The workspace must keep its passes to [`Scheme::depth`].
    pub fn multiply(&self, operands: Operands<'_, u64>, workspace: &mut Workspace, cx: &Context) {
        let (kernels, Operands { mut c, a, b, update }) = (Kernels::of(cx.arch()), operands.bits::<f64>());
        for (index, term) in self.terms.iter().enumerate() {
            let [convert_a, convert_b] =
                [term.a, term.b].map(|form| move |words: &mut [f64]| dispatch!(cx.arch(), |_simd| form.convert(words)));
            let factors = (Factor::new(a, Some(&convert_a)), Factor::new(b, Some(&convert_b)));
            packed::for_each_strip(c.view_mut(), factors, workspace, cx, &|strip| {
                let overwrite = index == 0 && strip.first_pass && update == Update::Overwrite;
                tiles::with_sums(strip, [false; 2], kernels, &mut |c, sums| {
                    dispatch!(cx.arch(), |_simd| term.weight.add_to(c.bits(), sums, overwrite));
                });
            });
        }
    }
}
