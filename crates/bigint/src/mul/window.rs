//! Some limbs of a product: its bottom, middle or top. At schoolbook sizes the other columns are never computed.

use sunder_core::{Context, Result, cutoffs::mul::SHORT};

use super::{leaf, longer_first, mul_with, recursion::Reserve};
use crate::arith::copy_padded;

/// Sets `r` to the limbs of a·b from `skip` up, for any lengths. Unless `skip` is 0, it may be too small by one,
/// modulo B^r.len().
pub(crate) fn mul_window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    let end = skip + r.len();
    let (a, b) = longer_first(&a[..a.len().min(end)], &b[..b.len().min(end)]);
    // These limbs of a factor add less than 1/B to the window.
    let a_unused = skip.saturating_sub(b.len() + 1).min(a.len());
    let b_unused = skip.saturating_sub(a.len() + 1).min(b.len());
    let (a, b) = longer_first(&a[a_unused..], &b[b_unused..]);
    let (unused, len) = (a_unused + b_unused, a.len() + b.len());
    let wanted = skip.saturating_sub(unused).min(len)..end.saturating_sub(unused).min(len);
    if b.is_empty() || wanted.is_empty() {
        r.fill(0);
        return Ok(());
    }

    let mut reserve = Reserve::new();
    let (product, _) = reserve.take(len, &mut [])?;
    // With most columns wanted, Karatsuba wins from a shorter length.
    let reach = cx.cutoff(&SHORT) / if 4 * wanted.len() > 3 * len { 4 } else { 1 };
    if b.len() > leaf::LONGEST_FIXED && b.len() < reach && a.len() <= leaf::LONGEST {
        leaf::mul_part(product, a, b, wanted.clone(), cx);
    } else {
        mul_with(product, a, b, cx)?;
    }
    copy_padded(r, &product[wanted]);
    Ok(())
}

#[cfg(test)]
mod tests {
    use sunder_harness::{Rng, contexts, guarded::poisoned, limbs};

    use super::*;
    use crate::arith::add_1;

    #[test]
    fn windows_match_the_full_product() {
        let mut rng = Rng::new(1);
        for cx in contexts::profiles() {
            for _ in 0..3000 {
                let (m, n) = (rng.within(0..=50), rng.log_uniform(0..=120));
                let (a, b) = (limbs::any(&mut rng, m), limbs::any(&mut rng, n));
                let (skip, len) = (rng.within(0..=m + n + 3) * rng.within(0..=1), rng.within(0..=m + n));
                let (mut full, mut r) = (limbs::product(&a, &b), poisoned(len));
                full.resize(skip + len, 0);

                mul_window(&mut r, skip, &a, &b, &cx).unwrap();
                if skip > 0 && r != full[skip..] {
                    add_1(&mut r, 1);
                }
                assert!(r == full[skip..], "{len} limbs from {skip} of {m} x {n} under {cx:?}");
            }
        }
    }
}
