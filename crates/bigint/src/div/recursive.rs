//! Divide-and-conquer division (Burnikel and Ziegler).
//!
//! Half of the quotient depends almost only on the top half of the divisor. A division of half the size estimates it,
//! at most 2 too large, and a product with the other half corrects the remainder: D(n) = 2 D(n/2) + 2 M(n/2). That is
//! 2 M(n) over Karatsuba's product, and Θ(M(n) log n) over the NTT.

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::DIV_RECURSIVE};

use super::schoolbook::Head;
use crate::{
    arith::{add_assign, sub_1, sub_assign},
    mul::mul_with,
};

/// Divides as [`super::divide_normalized`] does, by a divisor of at least two limbs.
pub(super) fn divide(q: &mut [u64], u: &mut [u64], d: &[u64], head: &Head, cx: &Context) -> Result<()> {
    let n = d.len();
    let mut division = Division { head, product: &mut Scratch::try_new(n)?, cx };
    for (i, block) in q.chunks_mut(n).enumerate().rev() {
        let u = &mut u[i * n..][..n + block.len()];
        if block.len() == n { division.in_halves(block, u, d) } else { division.by_top(block, u, d) }?;
    }
    Ok(())
}

struct Division<'a> {
    head: &'a Head,
    /// Room for as many limbs as the divisor has.
    product: &'a mut [u64],
    cx: &'a Context,
}

impl Division<'_> {
    /// A quotient as long as the divisor.
    fn in_halves(&mut self, q: &mut [u64], u: &mut [u64], d: &[u64]) -> Result<()> {
        let (low, high) = q.split_at_mut(q.len() / 2);
        self.by_top(high, &mut u[low.len()..], d)?;
        self.by_top(low, &mut u[..d.len() + low.len()], d)
    }

    /// A quotient shorter than the divisor.
    fn by_top(&mut self, q: &mut [u64], u: &mut [u64], d: &[u64]) -> Result<()> {
        let (n, cutoff) = (d.len(), self.cx.cutoff(&DIV_RECURSIVE));
        if q.len() < cutoff / 2 {
            return self.head.divide(q, u, d, self.cx);
        }
        let (d_low, d_high) = d.split_at(n - q.len());
        let u_high = &mut u[d_low.len()..];
        let mut carry = 0;
        if u_high[q.len()..].iter().rev().eq(d_high.iter().rev()) {
            // The estimate would not fit. The largest that does leaves the low half plus the divisor.
            q.fill(u64::MAX);
            carry = add_assign(&mut u_high[..q.len()], d_high);
        } else if q.len() < cutoff {
            self.head.divide(q, u_high, d_high, self.cx)?;
        } else {
            self.in_halves(q, u_high, d_high)?;
        }
        let (remainder, product) = (&mut u[..n], &mut self.product[..n]);
        mul_with(product, q, d_low, self.cx)?;
        let borrow = sub_assign(remainder, product);
        while carry < borrow {
            sub_1(q, 1);
            carry += add_assign(remainder, d);
        }
        Ok(())
    }
}
