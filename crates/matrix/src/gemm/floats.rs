//! Floats as an algebra for the recursive algorithms.

use sunder_core::{Context, OrPanic, Result, Scratch};

use super::{Product, Scaling, blocking::Workspace, classical, fused, leaf::Kernels, product, scalar::Entry};
use crate::recursion::{Algebra, Method, Operands, Sign, Update};

struct Floats<T> {
    alpha: T,
    conjugate: [bool; 2],
    workspace: Workspace,
}

/// Runs a product with no empty side by a method other than the classical one.
pub(super) fn multiply<T: Entry>(method: Method, product: &mut Product<'_, T>, cx: &Context) -> Result<()> {
    let (sides, Scaling { alpha, beta }) = (product.sides(), product.scaling);
    let workspace = Workspace::new(Kernels::<T>::of(cx.arch()).tiling, method.leaf(sides), true, cx)?;
    let mut floats = Floats { alpha, conjugate: product.conjugate, workspace };
    let mut scratch = Scratch::try_new(method.scratch_len(sides, floats.leaf_levels()))?;
    let update = if beta.is_zero() { Update::Overwrite } else { Update::Add };
    if update == Update::Add {
        product::scale(product.c.view_mut(), beta, cx);
    }
    method.run(&mut floats, Operands { c: product.c.view_mut(), a: product.a, b: product.b, update }, &mut scratch, cx);
    Ok(())
}

impl<T: Entry> Floats<T> {
    fn scaling(&self, update: Update) -> Scaling<T> {
        Scaling { alpha: self.alpha, beta: T::zero() }.for_pass(update == Update::Overwrite)
    }

    fn product<'a>(&self, Operands { c, a, b, update }: Operands<'a, T>) -> Product<'a, T> {
        Product::new(c, (a, b), self.scaling(update), self.conjugate).or_panic()
    }
}

impl<T: Entry> Algebra<T> for Floats<T> {
    fn sum(&self, to: &mut [T], x: &[T], sign: Sign, y: &[T]) {
        sign.sum(to, x, y, |&x, &y| x + y, |&x, &y| x - y);
    }

    fn accumulate(&self, to: &mut [T], sign: Sign, x: &[T]) {
        sign.accumulate(to, x, |to, &x| *to += x, |to, &x| *to -= x);
    }

    fn dot(&self, entry: &mut T, update: Update, pairs: &mut dyn Iterator<Item = (&T, &T)>) {
        let [conjugate_a, conjugate_b] = self.conjugate;
        let sum = pairs.fold(T::zero(), |sum, (a, b)| sum + a.conjugate_if(conjugate_a) * b.conjugate_if(conjugate_b));
        self.scaling(update).apply(entry, sum);
    }

    fn classical(&mut self, operands: Operands<'_, T>, cx: &Context) {
        // With a workspace nothing is allocated, so nothing fails.
        classical::in_one_part(&mut self.product(operands), Some(&mut self.workspace), cx).or_panic();
    }

    fn leaf_levels(&self) -> u32 {
        1
    }

    fn leaf(&mut self, operands: Operands<'_, T>, cx: &Context) {
        fused::multiply(&mut self.product(operands), &mut self.workspace, cx);
    }
}
