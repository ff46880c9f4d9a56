//! Powers in any semigroup, given its product.
//!
//! Repeated squaring rests on a^n = (a^(n/2))², times a if n is odd: T(n) = T(n/2) + O(1), so at most 2 log2 n
//! products. Each form returns `None` for the exponent 0, where the caller supplies its own 1. A square is a call with
//! the same reference twice, which `std::ptr::eq` tells.

/// a^n by n - 1 products: the baseline.
pub fn linear<T: Clone>(base: &T, exponent: u64, mut mul: impl FnMut(&T, &T) -> T) -> Option<T> {
    (exponent > 0).then(|| (1..exponent).fold(base.clone(), |power, _| mul(&power, base)))
}

/// a^n by halving the exponent.
///
/// ```
/// let mut products = 0;
/// let power = sunder_core::power::recursive(&3u64, 29, |a, b| {
///     products += 1;
///     a * b
/// });
/// assert_eq!((power, products), (Some(3u64.pow(29)), 7));
/// ```
pub fn recursive<T: Clone>(base: &T, exponent: u64, mut mul: impl FnMut(&T, &T) -> T) -> Option<T> {
    fn positive<T: Clone>(base: &T, exponent: u64, mul: &mut impl FnMut(&T, &T) -> T) -> T {
        if exponent == 1 {
            return base.clone();
        }
        let half = positive(base, exponent / 2, mul);
        let square = mul(&half, &half);
        if exponent % 2 == 1 { mul(&square, base) } else { square }
    }
    (exponent > 0).then(|| positive(base, exponent, &mut mul))
}

/// a^n by a loop over the exponent's bits from the top: the same products as [`recursive`].
pub fn iterative<T: Clone>(base: &T, exponent: u64, mut mul: impl FnMut(&T, &T) -> T) -> Option<T> {
    let Ok(power) = try_iterative(base, exponent, |a, b| Ok::<_, std::convert::Infallible>(mul(a, b)));
    power
}

/// [`iterative`] for a product that can fail.
///
/// # Errors
/// The first that `mul` returns.
pub fn try_iterative<T: Clone, E>(
    base: &T,
    exponent: u64,
    mut mul: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<Option<T>, E> {
    let Some(top_bit) = exponent.checked_ilog2() else { return Ok(None) };
    let mut power = base.clone();
    for bit in (0..top_bit).rev() {
        power = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = mul(&power, base)?;
        }
    }
    Ok(Some(power))
}

#[cfg(test)]
mod tests {
    use super::*;

    type Form = fn(&String, u64, &mut dyn FnMut(&String, &String) -> String) -> Option<String>;
    const FORMS: [Form; 3] =
        [|a, n, mul| linear(a, n, mul), |a, n, mul| recursive(a, n, mul), |a, n, mul| iterative(a, n, mul)];

    /// The power of a word under concatenation, and how many products it took.
    fn counted(form: Form, exponent: u64) -> (Option<String>, u64) {
        let mut products = 0;
        let power = form(&"ab".to_owned(), exponent, &mut |a, b| {
            products += 1;
            format!("{a}{b}")
        });
        (power, products)
    }

    #[test]
    fn the_29th_power_takes_seven_products() {
        assert_eq!(FORMS.map(|form| counted(form, 29).1), [28, 7, 7]);
    }

    #[test]
    fn the_forms_agree_and_halving_takes_a_product_for_each_bit_and_each_one() {
        assert_eq!(FORMS.map(|form| counted(form, 0)), [(None, 0), (None, 0), (None, 0)]);
        for n in 1..200u64 {
            let halving = u64::from(n.ilog2() + n.count_ones() - 1);
            let expected = [n - 1, halving, halving].map(|products| (Some("ab".repeat(n as usize)), products));
            assert_eq!(FORMS.map(|form| counted(form, n)), expected);
        }
    }

    #[test]
    fn the_largest_exponent_is_reached() {
        assert_eq!([recursive(&1, u64::MAX, |a, b| a + b), iterative(&1, u64::MAX, |a, b| a + b)], [Some(u64::MAX); 2]);
    }

    #[test]
    fn the_first_failure_ends_a_power() {
        let checked = |exponent| try_iterative(&10u8, exponent, |&a, &b| a.checked_mul(b).ok_or((a, b)));
        assert_eq!([checked(2), checked(8)], [Ok(Some(100)), Err((100, 100))]);
    }
}
