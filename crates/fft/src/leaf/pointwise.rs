//! Products, value by value.

use num_complex::Complex;
use num_traits::One;

use super::packed::Packed;

#[inline(always)]
pub fn multiply<V: Packed, const CONJUGATE: bool>(
    simd: V::Token,
    to: &mut [Complex<V::Scalar>],
    from: Option<&[Complex<V::Scalar>]>,
    factors: &[Complex<V::Scalar>],
    scale: V::Scalar,
) {
    let (len, to) = (to.len(), to.as_mut_ptr());
    let (from, factors) = (from.map_or(to.cast_const(), |from| from[..len].as_ptr()), factors[..len].as_ptr());
    let whole = len - len % V::WIDTH;
    // SAFETY: all three hold `len` values, as the slicing has checked.
    unsafe {
        for i in (0..whole).step_by(V::WIDTH) {
            let product = V::read(simd, from.add(i)).times::<CONJUGATE>(V::read(simd, factors.add(i)));
            if scale.is_one() { product } else { product * V::splat(simd, scale) }.write(to.add(i));
        }
        for i in whole..len {
            let factor = *factors.add(i);
            *to.add(i) = *from.add(i) * if CONJUGATE { factor.conj() } else { factor } * scale;
        }
    }
}
