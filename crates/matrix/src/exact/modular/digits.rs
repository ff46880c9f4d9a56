//! A modular product as a few exact products of `f64` matrices.
//!
//! Residues are taken around zero and written in one to three signed digits of base X, so that a b is a product of two
//! polynomials at X. Toom's method gets that from their values at 1, 3 or 5 points: as many products of small integers,
//! each with a weight modulo p. Five points need a division by 6. Where p forbids it, Karatsuba's identity takes six:
//!
//! a b = Σ(i < j) X^(i+j) (a_i + a_j)(b_i + b_j) + Σ(i) (X^2i - Σ(j ≠ i) X^(i+j)) a_i b_i.
//!
//! Between one and three comes a scheme of two products that splits only a. A pass adds up no more terms than keep every
//! partial sum an exact `f64`.

use sunder_core::Context;
use sunder_modular::Modulus;
use sunder_simd::dispatch;

use super::leaf::{Form, MOST_DIGITS, Weight};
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
}

struct Term {
    a: Form,
    b: Form,
    weight: Weight,
}

impl Term {
    /// The most steps in a pass.
    fn depth(&self) -> usize {
        (u128::from(self.weight.largest_sum()) / (self.a.largest() * self.b.largest())).min(u32::MAX.into()) as usize
    }
}

/// Residues cut into `count` digits of `bits` bits.
#[derive(Clone, Copy)]
struct Digits {
    modulus: Modulus,
    count: usize,
    bits: u32,
}

impl Digits {
    fn new(modulus: Modulus, count: usize) -> Self {
        Self { modulus, count, bits: (modulus.value().ilog2() + 1).div_ceil(count as u32) }
    }

    /// X to the power `exponent`.
    fn power(self, exponent: usize) -> u64 {
        self.modulus.pow(self.modulus.reduce(1 << self.bits), exponent as u64)
    }

    fn form(self, coefficient: impl Fn(usize) -> i64) -> Form {
        Form::new(self.modulus, self.bits, &std::array::from_fn::<_, MOST_DIGITS, _>(coefficient)[..self.count])
    }

    /// The product of one form of both factors.
    fn term(self, weight: u64, coefficient: impl Fn(usize) -> i64) -> Term {
        let form = self.form(coefficient);
        Term { a: form, b: form, weight: Weight::new(weight, self.modulus) }
    }

    /// Each digit of a times the whole of b.
    fn one_sided(self) -> Vec<Term> {
        let term = |i| Term { b: Form::centred(self.modulus), ..self.term(self.power(i), |digit| (digit == i).into()) };
        (0..self.count).map(term).collect()
    }

    /// The weights are Lagrange's polynomials at X, if their denominators have inverses.
    fn toom(self) -> Option<Vec<Term>> {
        let (modulus, points) = (self.modulus, &[0, 1, -1, 2][..2 * self.count - 2]);
        let vanishing = |at: u64, except: Option<i64>| {
            let others = points.iter().filter(|&&point| Some(point) != except);
            others.fold(1, |product, &point| modulus.mul(product, modulus.sub(at, modulus.reduce_signed(point))))
        };
        let mut terms = vec![self.term(vanishing(self.power(1), None), |digit| (digit + 1 == self.count).into())];
        for &point in points {
            let scale = modulus.inverse(vanishing(modulus.reduce_signed(point), Some(point))).ok()?;
            let weight = modulus.mul(scale, vanishing(self.power(1), Some(point)));
            terms.push(self.term(weight, |digit| point.pow(digit as u32)));
        }
        Some(terms)
    }

    fn karatsuba(self) -> Vec<Term> {
        let weight = |i: usize, j: usize| {
            let others = (0..self.count).filter(|&other| i == j && other != i);
            others.fold(self.power(i + j), |weight, other| self.modulus.sub(weight, self.power(i + other)))
        };
        let pairs = (0..self.count).flat_map(|i| (0..=i).map(move |j| (i, j)));
        pairs.map(|(i, j)| self.term(weight(i, j), |digit| (digit == i || digit == j).into())).collect()
    }
}

impl Scheme {
    pub fn cheapest(modulus: Modulus) -> Self {
        let (two, three) = (Digits::new(modulus, 2), Digits::new(modulus, 3));
        let if_deep = |terms: Vec<Term>| terms.iter().all(|term| term.depth() >= LEAST_DEPTH).then_some(terms);
        let whole = Form::centred(modulus);
        // Three digits of 22 bits always allow a pass of 2^53 / 2^46 steps.
        let terms = if_deep(vec![Term { a: whole, b: whole, weight: Weight::new(1, modulus) }])
            .or_else(|| if_deep(two.one_sided()))
            .or_else(|| if_deep(two.karatsuba()))
            .or_else(|| three.toom())
            .unwrap_or_else(|| three.karatsuba());
        Self { terms }
    }

    pub fn products(&self) -> usize {
        self.terms.len()
    }

    pub fn multiply(&self, operands: Operands<'_, u64>, workspace: &mut Workspace, cx: &Context) {
        let (kernels, Operands { mut c, a, b, update }) = (Kernels::of(cx.arch()), operands.bits::<f64>());
        for (index, term) in self.terms.iter().enumerate() {
            let [convert_a, convert_b] =
                [term.a, term.b].map(|form| move |words: &mut [f64]| dispatch!(cx.arch(), |_simd| form.convert(words)));
            let factors = (Factor::new(a, Some(&convert_a)), Factor::new(b, Some(&convert_b)));
            workspace.limit_depth(term.depth());
            packed::for_each_strip(c.view_mut(), factors, workspace, cx, &|strip| {
                let overwrite = index == 0 && strip.first_pass && update == Update::Overwrite;
                tiles::with_sums(strip, [false; 2], kernels, &mut |c, sums| {
                    dispatch!(cx.arch(), |_simd| term.weight.add_to(c.bits(), sums, overwrite));
                });
            });
        }
    }
}
