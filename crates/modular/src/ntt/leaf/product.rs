//! The pointwise product: (a0 + a1 X)(b0 + b1 X) = a0 b0 + w a1 b1 + (a0 b1 + a1 b0) X modulo X² - w.

use super::{Leaves, field::Field};
use crate::ntt::roots::Subtree;

/// What becomes of a product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ntt) enum Store {
    Assign,
    Add,
    Subtract,
}

/// # Safety
/// All three must be valid for eight points for each root in `children[0]`, and `children[1]` must be as long.
#[inline(always)]
unsafe fn multiply<F: Field>(field: F, out: *mut f64, [a, b]: [*const f64; 2], store: Store, children: [&[f64]; 2]) {
    for i in 0..2 * children[0].len() / F::LANES {
        // SAFETY: the four vectors belong to the nodes whose roots are vector i / 2 of `children`.
        unsafe {
            let root = field.factor(field.load(children[i % 2].as_ptr().add(i / 2 * F::LANES)));
            let at = 4 * i * F::LANES;
            let (mut x, mut y) = ([field.splat(0.0); 4], [root; 4]);
            for j in 0..4 {
                x[j] = field.load(a.add(at + j * F::LANES));
                y[j] = field.factor(field.reduce(field.load(b.add(at + j * F::LANES))));
            }
            // The first pair is modulo X² - w and the second modulo X² + w.
            let alike = field.mul_each(x, y);
            let mixed = field.mul_each(x, [y[1], y[0], y[3], y[2]]);
            let wrapped = field.mul_each([alike[1], alike[3]], [root; 2]);
            let products = [alike[0] + wrapped[0], mixed[0] + mixed[1], alike[2] - wrapped[1], mixed[2] + mixed[3]];
            for (j, product) in products.into_iter().enumerate() {
                let to = out.add(at + j * F::LANES);
                match store {
                    Store::Assign => field.store(to, product),
                    Store::Add => field.store(to, field.reduce(field.load(to) + product)),
                    Store::Subtract => field.store(to, field.reduce(field.load(to) - product)),
                }
            }
        }
    }
}

impl Leaves<'_> {
    /// Stores the product of two transformed blocks in `out`, which also stands for a factor that is `None`.
    pub fn multiply(self, out: &mut [f64], a: Option<&[f64]>, b: Option<&[f64]>, store: Store, roots: &Subtree) {
        let (len, out) = (out.len(), out.as_mut_ptr());
        let factors = [a, b].map(|factor| factor.map_or(out.cast_const(), |factor| factor[..len].as_ptr()));
        let children = roots.children.map(|roots| &roots[..len / 8]);
        // SAFETY: the slicing checked the lengths.
        unsafe {
            match store {
                Store::Assign => in_field!(self, |field| multiply(field, out, factors, Store::Assign, children)),
                _ => in_field!(self, |field| multiply(field, out, factors, store, children)),
            }
        }
    }
}
