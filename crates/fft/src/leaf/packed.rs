//! Complex arithmetic on registers of interleaved real and imaginary parts.

use num_complex::Complex;
use sunder_simd::{Lanes, Portable, Vector};

use crate::{Direction, Float, float::Sealed as _};

/// The most complex values that a register holds.
pub const MAX_WIDTH: usize = 8;

/// Two squares of complex values.
pub type Squares<V> = [[V; MAX_WIDTH]; 2];
/// Where real parts go, and where imaginary parts go.
pub type Planes<T> = [*mut Complex<T>; 2];

/// A register read as `WIDTH` complex values.
pub trait Packed: Vector<Scalar: Float> {
    const WIDTH: usize = Self::LANES / 2;

    /// `value` in every complex lane.
    fn splat_complex(simd: Self::Token, value: &Complex<Self::Scalar>) -> Self;

    /// The square whose first row is `rows[first]`. If the rows run out, the last is repeated.
    #[inline(always)]
    fn square<const N: usize>(rows: &[Self; N], first: usize) -> [Self; MAX_WIDTH] {
        let mut square = [rows[first]; MAX_WIDTH];
        unroll!([8] i < Self::WIDTH, square[i] = rows[if first + i < N { first + i } else { N - 1 }]);
        square
    }

    /// Transposes the square of complex values that the first `WIDTH` of `rows` form.
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]);

    /// Writes row `i` of that square's transpose at `to[i] + offset`.
    ///
    /// # Safety
    /// Each of the first `WIDTH` addresses must be writable for a register.
    #[inline(always)]
    unsafe fn write_transposed(
        mut rows: [Self; MAX_WIDTH],
        to: &[*mut Complex<Self::Scalar>; MAX_WIDTH],
        offset: usize,
    ) {
        Self::transpose_complex(&mut rows);
        // SAFETY: the caller vouches for the addresses.
        unsafe { unroll!([8] i < Self::WIDTH, rows[i].write(to[i].add(offset))) }
    }

    /// Interleaves with `b` within each 128 bits, first the low halves and then the high ones.
    #[inline(always)]
    fn zip(self, b: Self) -> (Self, Self) {
        self.interleave(b)
    }

    /// The inverse of [`Packed::zip`]: the real and the imaginary parts of two registers.
    #[inline(always)]
    fn unzip(self, b: Self) -> (Self, Self) {
        self.deinterleave(b)
    }

    /// `[a0, b0, a2, b2, ..]` and `[a1, b1, a3, b3, ..]`.
    #[inline(always)]
    fn transpose_pairs(self, b: Self) -> (Self, Self) {
        const { assert!(Self::WIDTH == 1 || size_of::<Self::Scalar>() == 8, "128 bits hold two pairs") };
        self.zip(b)
    }

    /// Transposes two squares, unzips row `i` of the one with that of the other, and writes them at `offsets[i]` in
    /// the two `planes`.
    ///
    /// # Safety
    /// Each of the first `WIDTH` offsets must be writable for a register in both planes.
    #[inline(always)]
    unsafe fn write_planes(mut squares: Squares<Self>, planes: Planes<Self::Scalar>, offsets: &[usize; MAX_WIDTH]) {
        Self::transpose_complex(&mut squares[0]);
        Self::transpose_complex(&mut squares[1]);
        unroll!([8] i < Self::WIDTH, {
            let (re, im) = squares[0][i].unzip(squares[1][i]);
            // SAFETY: the caller vouches for the addresses.
            unsafe {
                re.write(planes[0].add(offsets[i]));
                im.write(planes[1].add(offsets[i]));
            }
        });
    }

    /// The value, computed before any later load where registers are scarce. The compiler would put it off, and spill.
    #[inline(always)]
    fn finished(self) -> Self {
        self
    }

    /// `self * b + c` in the even lanes and `self * b - c` in the odd ones.
    #[inline(always)]
    fn mul_sub_add(self, b: Self, c: Self) -> Self {
        self.mul_add_sub(b, -c)
    }

    /// # Safety
    /// `from` must be readable for `WIDTH` values.
    #[inline(always)]
    unsafe fn read(simd: Self::Token, from: *const Complex<Self::Scalar>) -> Self {
        // SAFETY: a complex value is two lanes, and the caller vouches for the memory.
        unsafe { Self::load(simd, from.cast()) }
    }

    /// # Safety
    /// `to` must be writable for `WIDTH` values.
    #[inline(always)]
    unsafe fn write(self, to: *mut Complex<Self::Scalar>) {
        // SAFETY: a complex value is two lanes, and the caller vouches for the memory.
        unsafe { self.store(to.cast()) }
    }

    /// Writes a constant `count` of lanes by plain stores. A masked one would be slow on AVX2.
    ///
    /// # Safety
    /// `count` is at most `LANES`, and `to` must be writable for that many.
    #[inline(always)]
    unsafe fn write_first(self, to: *mut Self::Scalar, count: usize) {
        // SAFETY: the array holds every lane, and the caller vouches for the memory.
        unsafe { to.copy_from_nonoverlapping(self.to_array().as_ptr(), count) }
    }

    #[inline(always)]
    fn constant(simd: Self::Token, value: f64) -> Self {
        Self::splat(simd, Self::Scalar::of(value))
    }

    #[inline(always)]
    fn scaled<const N: usize>(simd: Self::Token, mut x: [Self; N], scale: Self::Scalar) -> [Self; N] {
        let scale = Self::splat(simd, scale);
        unroll!([16] k < N, x[k] = x[k] * scale);
        x
    }

    /// The signs that turn `z.swap_pairs()` into -iz going forward, and into iz going back.
    ///
    /// They are all that tells the two directions' butterflies apart, so one copy of the code serves both.
    #[inline(always)]
    fn quarter_turn(simd: Self::Token, direction: Direction) -> Self {
        Self::splat_complex(simd, &Self::Scalar::QUARTER_TURNS[direction as usize])
    }

    /// The product with the factors whose real parts fill `re` and whose imaginary parts fill `im`.
    #[inline(always)]
    fn times_parts(self, re: Self, im: Self) -> Self {
        self.mul_add_sub(re, self.swap_pairs() * im)
    }

    /// The product with the factors whose real parts fill the register at `parts`, and imaginary parts the next.
    ///
    /// # Safety
    /// `parts` must be readable for two registers.
    #[inline(always)]
    unsafe fn times_spread(self, simd: Self::Token, parts: *const Complex<Self::Scalar>) -> Self {
        // SAFETY: the caller vouches for the memory.
        unsafe { self.times_parts(Self::read(simd, parts), Self::read(simd, parts.add(Self::WIDTH))) }
    }

    /// The product with one factor.
    #[inline(always)]
    fn times_each(self, simd: Self::Token, factor: &Complex<Self::Scalar>) -> Self {
        self.times_parts(Self::splat(simd, factor.re), Self::splat(simd, factor.im))
    }

    /// The product with `factors`, or with their conjugates.
    #[inline(always)]
    fn times<const CONJUGATE: bool>(self, factors: Self) -> Self {
        if CONJUGATE {
            self.mul_sub_add(factors.dup_even(), self.swap_pairs() * factors.dup_odd())
        } else {
            self.times_parts(factors.dup_even(), factors.dup_odd())
        }
    }

    /// The complex values in the opposite order.
    #[inline(always)]
    fn reverse_complex(self) -> Self {
        if const { Self::WIDTH == 1 } { self } else { self.reverse().swap_pairs() }
    }
}

/// One complex value: the portable path, and the last resort of the others.
pub type Single<T> = Lanes<T, 2>;

impl<T: Float> Packed for Single<T> {
    #[inline(always)]
    fn splat_complex(_: Portable, value: &Complex<T>) -> Self {
        Lanes([value.re, value.im])
    }

    #[inline(always)]
    fn transpose_complex(_: &mut [Self; MAX_WIDTH]) {}
}
