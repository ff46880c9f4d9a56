//! The matrices of Euclid's algorithm, and their products with long numbers.
//!
//! One operation serves both uses of a matrix: (u, v) ← (u m00 ± v m10, v m11 ± u m01). With plus it multiplies a row by
//! the matrix. With minus it multiplies the column (v, u) by the inverse, which reduces a pair.

use sunder_core::{Context, Result, Scratch};

use super::{Sign, spectra::Spectra, words::WordMatrix};
use crate::{
    arith::{add_assign, sub_assign, trimmed},
    mul::mul_with,
};

/// A row of a matrix: two numbers that only grow.
pub(super) struct Row {
    /// Each number has one half, which is zero from `len` up.
    limbs: Scratch<u64>,
    len: usize,
}

impl Row {
    /// Row `index` of the identity, with room for numbers of `capacity` limbs.
    pub(super) fn unit(index: usize, capacity: usize) -> Result<Self> {
        // A step writes the limb above the numbers, even if it is zero.
        let mut limbs = Scratch::try_new(2 * (capacity + 1))?;
        limbs.fill(0);
        limbs[index * (capacity + 1)] = 1;
        Ok(Self { limbs, len: 1 })
    }

    /// The two numbers, in slices of one length.
    pub(super) fn entries(&self) -> [&[u64]; 2] {
        let (u, v) = self.limbs.split_at(self.limbs.len() / 2);
        [&u[..self.len], &v[..self.len]]
    }

    /// Lets `update` change the two numbers, in slices that are up to `growth` limbs longer.
    #[inline]
    pub(super) fn grow<R>(&mut self, growth: usize, update: impl FnOnce(&mut [u64], &mut [u64]) -> R) -> R {
        let half = self.limbs.len() / 2;
        let ((u, v), len) = (self.limbs.split_at_mut(half), half.min(self.len + growth));
        let (u, v) = (&mut u[..len], &mut v[..len]);
        let result = update(u, v);
        self.len = len - u.iter().zip(&*v).rev().take_while(|&(u, v)| u | v == 0).count();
        result
    }

    #[inline(always)]
    pub(super) fn times_words(&mut self, matrix: WordMatrix) {
        let (len, half) = (self.len, self.limbs.len() / 2);
        let (u, v) = self.limbs.split_at_mut(half);
        (u[len], v[len]) = matrix.mix(&mut u[..len], &mut v[..len], Sign::Plus);
        self.len += usize::from(u[len] | v[len] != 0);
    }

    /// Follows the step that takes `quotient` times the second number from the first, or the other way round.
    pub(super) fn times_quotient(&mut self, quotient: &[u64], from_first: bool, cx: &Context) -> Result<()> {
        self.grow(quotient.len() + 1, |u, v| {
            let (source, target) = if from_first { (trimmed(u), v) } else { (trimmed(v), u) };
            let mut product = Scratch::try_new(source.len() + quotient.len())?;
            mul_with(&mut product, source, quotient, cx)?;
            add_assign(target, trimmed(&product));
            Ok(())
        })
    }

    pub(super) fn times(&mut self, matrix: &Matrix, cx: &Context) -> Result<()> {
        let len = self.len;
        self.grow(matrix.len() + 1, |u, v| matrix.mix(u, v, len, Sign::Plus, cx))
    }
}

/// A matrix of determinant 1 without negative entries.
pub(super) struct Matrix {
    rows: [Row; 2],
    /// The transforms of the entries as they are now, if those pay.
    spectra: Option<Spectra>,
}

impl Matrix {
    /// The identity, with room for entries of `capacity` limbs.
    pub(super) fn identity(capacity: usize) -> Result<Self> {
        Ok(Self { rows: [Row::unit(0, capacity)?, Row::unit(1, capacity)?], spectra: None })
    }

    /// The length of the longest entry.
    pub(super) fn len(&self) -> usize {
        self.rows[0].len.max(self.rows[1].len)
    }

    pub(super) fn is_identity(&self) -> bool {
        trimmed(self.rows[0].entries()[1]).is_empty() && trimmed(self.rows[1].entries()[0]).is_empty()
    }

    pub(super) fn rows_mut(&mut self) -> &mut [Row; 2] {
        self.spectra = None;
        &mut self.rows
    }

    /// Transforms the entries, which have at most `len` limbs, for products with pieces of `piece` limbs.
    pub(super) fn transform(&mut self, len: usize, piece: usize, cx: &Context) -> Result<()> {
        self.spectra = Some(Spectra::new([self.rows[0].entries(), self.rows[1].entries()], len, piece, cx)?);
        Ok(())
    }

    /// Multiplies by `other` on the right. If both are transformed, they were with the same lengths.
    pub(super) fn times(&mut self, other: &Self, cx: &Context) -> Result<()> {
        match (self.spectra.take(), &other.spectra) {
            (Some(left), Some(right)) => left.times(right, &mut self.rows, other.len() + 1, cx),
            _ => self.rows.iter_mut().try_for_each(|row| row.times(other, cx)),
        }
    }

    /// Takes the low `len` limbs out of `u` and `v`, which have one length, and adds their mix, modulo B^length.
    pub(super) fn mix(&self, u: &mut [u64], v: &mut [u64], len: usize, sign: Sign, cx: &Context) -> Result<()> {
        if let Some(spectra) = &self.spectra {
            return spectra.mix(u, v, len, sign, cx);
        }
        let ([m00, m01], [m10, m11]) = (self.rows[0].entries(), self.rows[1].entries());
        let mut scratch = Scratch::try_new(3 * len + self.len())?;
        let (old, product) = scratch.split_at_mut(2 * len);
        let (old_u, old_v) = old.split_at_mut(len);
        old_u.copy_from_slice(&u[..len]);
        old_v.copy_from_slice(&v[..len]);
        for (target, terms) in [(u, [(&old_u, m00), (&old_v, m10)]), (v, [(&old_v, m11), (&old_u, m01)])] {
            target[..len].fill(0);
            for ((old, entry), sign) in terms.into_iter().zip([Sign::Plus, sign]) {
                let product = &mut product[..len + entry.len()];
                mul_with(product, old, entry, cx)?;
                let accumulate = if sign == Sign::Plus { add_assign } else { sub_assign };
                accumulate(target, &product[..product.len().min(target.len())]);
            }
        }
        Ok(())
    }
}
