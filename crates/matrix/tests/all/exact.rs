//! Integers, residues and other rings against the oracle.

use std::{
    fmt::Debug,
    num::Wrapping,
    ops::{Add, Mul, Neg, Sub},
};

use bytemuck::Pod;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use proptest::prelude::*;
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa, run_under},
    guarded::{Edge, Guarded},
    matrices::{self, Layout},
    property,
};
use sunder_matrix::*;

use crate::case::{view, view_mut};

type Sides = (usize, usize, usize);

/// Both ends of each scheme's range, and even moduli.
const MODULI: [u64; 26] = [
    2,
    3,
    4,
    16,
    251,
    1 << 20,
    19_000_001,
    1 << 25,
    (1 << 31) - 1,
    1 << 32,
    (1 << 32) + 15,
    (1 << 44) - 1,
    1 << 44,
    (1 << 45) - 1,
    (1 << 46) - 1,
    (1 << 47) - 1,
    (1 << 50) - 27,
    (1 << 51) - 1,
    (1 << 52) - 1,
    1 << 52,
    (1 << 63) - 25,
    1 << 63,
    u64::MAX - (1 << 48) - 1,
    u64::MAX - (1 << 48) - 4,
    u64::MAX - 58,
    u64::MAX,
];

/// Runs `multiply` in random layouts between guard pages, and compares with the sums of `step`.
fn check_words<T: Pod + PartialEq>(
    sides @ (m, n, k): Sides,
    rng: &mut Rng,
    draw: impl Fn(&mut Rng) -> T,
    step: impl Fn(T, &T, &T) -> T,
    multiply: impl FnOnce(MatrixViewMut<'_, T>, MatrixView<'_, T>, MatrixView<'_, T>) -> Result<()>,
) {
    let [a, b] = [m * k, k * n].map(|len| Vec::from_iter((0..len).map(|_| draw(rng))));
    let places @ [c_place, a_place, b_place] =
        [(m, n), (m, k), (k, n)].map(|(rows, cols)| rng.pick(&Layout::ALL).place(rows, cols));
    let (edge, mut c) = (rng.pick(&Edge::BOTH), Guarded::<T>::poisoned(c_place.len, Edge::End));
    let gap = c.first().copied().unwrap_or(T::zeroed());
    let expected = c_place.store(&matrices::product((&a, &b), sides, T::zeroed(), step), gap);
    let (a, b) = (Guarded::new(&a_place.store(&a, gap), edge), Guarded::new(&b_place.store(&b, gap), edge));
    multiply(view_mut(&mut c, &c_place), view(&a, &a_place), view(&b, &b_place)).unwrap();
    assert!(*c == expected, "wrong for {places:?}");
}

fn check_wrapping(sides: Sides, algorithm: Algorithm, rng: &mut Rng, cx: &Context) {
    let step = |sum: i32, a: &i32, b: &i32| sum.wrapping_add(a.wrapping_mul(*b));
    check_words(sides, rng, |rng| rng.word() as i32, step, |c, a, b| mul_by(algorithm, c, a, b, cx));
    let step = |sum: i64, a: &i64, b: &i64| sum.wrapping_add(a.wrapping_mul(*b));
    check_words(sides, rng, |rng| rng.word() as i64, step, |c, a, b| mul_by(algorithm, c, a, b, cx));
}

fn step_modulo(p: u64) -> impl Fn(u64, &u64, &u64) -> u64 {
    move |sum, &a, &b| ((u128::from(sum) + u128::from(a) * u128::from(b)) % u128::from(p)) as u64
}

fn check_modular(sides: Sides, p: u64, algorithm: Algorithm, rng: &mut Rng, cx: &Context) {
    let draw = |rng: &mut Rng| [p - 1, p / 2, rng.below(p), rng.below(p)][rng.below(4) as usize];
    println!("modulus {p}, {algorithm:?}");
    check_words(sides, rng, draw, step_modulo(p), |c, a, b| mul_mod_by(algorithm, c, a, b, Modulus::new(p)?, cx));
}

fn check_ring<T: Ring + PartialEq + Debug>(
    sides @ (m, n, k): Sides,
    algorithm: Algorithm,
    mut draw: impl FnMut() -> T,
    cx: &Context,
) {
    let [a, b, mut c] = [(m, k), (k, n), (m, n)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| draw()));
    mul_by(algorithm, c.view_mut(), a.view(), b.view(), cx).unwrap();
    let step = |sum: T, a: &T, b: &T| sum + a.clone() * b.clone();
    assert_eq!(c.into_vec(), matrices::product((a.as_slice(), b.as_slice()), sides, T::zero(), step));
}

#[test]
fn every_algorithm_under_every_context() {
    let mut rng = Rng::new(11);
    each_context(|cx| {
        for &algorithm in Algorithm::ALL {
            let sides = [(); 3].map(|()| rng.log_uniform(0..=40)).into();
            check_wrapping(sides, algorithm, &mut rng, cx);
            check_modular(sides, rng.pick(&MODULI), algorithm, &mut rng, cx);
            check_ring(sides, algorithm, || Wrapping(rng.word() as i128), cx);
        }
        check_ring((9, 11, 8), Algorithm::Strassen, || BigInt::from(rng.word() as i64).pow(3), cx);
        check_ring((9, 17, 8), Algorithm::Strassen, || Triangle([(); 3].map(|()| Wrapping(rng.word()))), cx);
        check_ring((17, 9, 8), Algorithm::Strassen, || Wrapping(rng.word() as u32), cx);
    });
}

#[test]
fn every_width_of_tile_and_every_modulus() {
    let mut rng = Rng::new(12);
    each_isa(|cx| {
        let cx = cx.clone().with_cutoff("matrix.packed_modular", 2).unwrap();
        for n in 2..=61 {
            check_wrapping((n % 9 + 1, n, 5), Algorithm::Classical, &mut rng, &cx);
            check_modular((n % 9 + 2, n, 7), MODULI[n % MODULI.len()], Algorithm::Classical, &mut rng, &cx);
            check_modular((n % 9 + 2, n, 7), (1 << 50) - 27, Algorithm::Classical, &mut rng, &cx);
        }
    });
}

#[test]
fn thin_modular_products() {
    let mut rng = Rng::new(19);
    each_isa(|cx| {
        for (index, p) in MODULI.into_iter().enumerate() {
            let short = index % 3 + 1;
            for sides in [(short, 130, 129), (130, short, 129), (130, 129, short)] {
                check_modular(sides, p, Algorithm::Classical, &mut rng, cx);
            }
        }
    });
}

/// Constant factors make every term as large as it can be, with one sign.
#[test]
fn the_longest_sums_of_the_largest_digits_are_exact() {
    const DEPTH: usize = 2048;
    each_isa(|cx| {
        let cx = cx
            .clone()
            .with_cutoff("matrix.packed_modular", 2)
            .and_then(|cx| cx.with_cutoff("matrix.block_depth", 1024))
            .unwrap();
        for p in (2..=64).flat_map(|bits| [u64::MAX >> (64 - bits), (u64::MAX >> (64 - bits)) / 3 * 2]) {
            let mut extremes = vec![p - 1, p / 2, p / 2 - 1, (p / 2 + 1) % p];
            for digits in [2, 3] {
                let bits = (p.ilog2() + 1).div_ceil(digits);
                let halves = (1..digits).map(|digit| 1u64 << (digit * bits - 1)).sum::<u64>();
                let top = p / 2 - p / 2 % (1 << ((digits - 1) * bits));
                extremes.extend([(top + halves) % p, (p - (top + halves) % p + 1) % p]);
            }
            let (count, mut c) = (extremes.len(), Matrix::zeros(extremes.len(), extremes.len()));
            let a = MatrixView::strided(&extremes, 0, (count, DEPTH), (1, 0)).unwrap();
            mul_mod_with(c.view_mut(), a, a.transposed(), Modulus::new(p).unwrap(), &cx).unwrap();
            let times = |x: u64, y: u64| step_modulo(p)(0, &x, &y);
            assert_eq!(
                c,
                Matrix::from_fn(count, count, |i, j| times(times(extremes[i], extremes[j]), DEPTH as u64)),
                "{p}"
            );
        }
    });
}

#[test]
fn an_unreduced_entry_is_refused() {
    let (a, mut c) = (Matrix::from([[1, 7], [2, 3]]), Matrix::from([[9; 2]; 2]));
    let error = mul_mod_with(c.view_mut(), a.view(), a.view(), Modulus::constant(7), Context::global()).unwrap_err();
    assert_eq!((error.to_string().as_str(), c), ("the entry 7 is not below the modulus 7", Matrix::from([[9; 2]; 2])));
}

#[test]
fn checked_products_fail_exactly_when_an_entry_does_not_fit() {
    fn check<T: MachineInteger + TryFrom<BigInt> + PartialEq + Debug>(values: &[T], cx: &Context) {
        let mut rng = Rng::new(13);
        for _ in 0..400 {
            let k = rng.within(1..=4);
            let [a, b] = [(1, k), (k, 1)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| rng.pick(values)));
            let exact: BigInt = (0..k).map(|p| BigInt::from(a[(0, p)].into()) * b[(p, 0)].into()).sum();
            let mut c = Matrix::from([[T::one()]]);
            let outcome = checked_mul_with(c.view_mut(), a.view(), b.view(), cx).map_err(|error| error.kind());
            let expected = T::try_from(exact).map_or((Err(ErrorKind::Overflow), T::one()), |exact| (Ok(()), exact));
            assert_eq!((outcome, c[(0, 0)]), expected, "{a:?} {b:?}");
        }
    }
    each_isa(|cx| {
        check(&[0, 1, -1, 2, 1 << 16, i32::MAX, -i32::MAX, i32::MIN], cx);
        check(&[0, 1, -1, 4, 1 << 32, 1 << 62, i64::MAX - 24, i64::MAX, -i64::MAX, i64::MIN], cx);
    });
    // A multiple of 2^64 and of the first prime passes the first comparison.
    let (a, b) = (Matrix::from([[i64::MAX - 24; 2]]), Matrix::from([[i64::MIN]; 2]));
    assert_eq!(
        checked_mul(a.view(), b.view()).unwrap_err().to_string(),
        "entry (0, 0) of the product does not fit an i64"
    );
}

#[test]
fn powers() {
    let fibonacci = Matrix::from([[1u64, 1], [1, 0]]);
    let big = pow(fibonacci.map(|&entry| BigInt::from(entry)).view(), 200);
    assert_eq!(big[(0, 1)].to_string(), "280571172992510140037611932413038677189525");
    let residues = pow_mod(fibonacci.view(), 200, Modulus::constant(1_000_000_007));
    assert_eq!(residues.map(|&entry| BigInt::from(entry)), big.map(|entry| entry % 1_000_000_007));
    let halving = Matrix::from([[0.5]]);
    assert_eq!([0, 1, 10].map(|exponent| pow(halving.view(), exponent)[(0, 0)]), [1.0, 0.5, 1.0 / 1024.0]);
    let error = pow_with(Matrix::<i32>::zeros(2, 3).view(), 0, Context::global()).unwrap_err();
    assert_eq!(error.to_string(), "a 2x3 matrix is not square, so it has no powers");
}

proptest! {
    #![proptest_config(property::config(100))]

    #[test]
    fn soak_exact_products(cx in property::any_context(), stream: u64) {
        let mut rng = Rng::new(stream);
        let most = rng.pick(&[[70, 70, 70], [30, 30, 600], [120, 120, 20]]);
        let (sides, algorithm) = (most.map(|most| rng.log_uniform(0..=most)).into(), rng.pick(Algorithm::ALL));
        let p = (rng.word() >> rng.below(63)).max(2);
        run_under(&cx, |cx| {
            check_wrapping(sides, algorithm, &mut rng, cx);
            check_modular(sides, p, algorithm, &mut rng, cx);
        });
    }
}

/// The upper triangular matrix [[x, y], [0, z]]: a ring that does not commute.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Triangle([Wrapping<u64>; 3]);

impl Add for Triangle {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|i| self.0[i] + other.0[i]))
    }
}

impl Neg for Triangle {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(Neg::neg))
    }
}

impl Sub for Triangle {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Triangle {
    type Output = Self;

    fn mul(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] * x, self.0[0] * y + self.0[1] * z, self.0[2] * z])
    }
}

impl Zero for Triangle {
    fn zero() -> Self {
        Self([Wrapping(0); 3])
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Triangle {
    fn one() -> Self {
        Self([1, 0, 1].map(Wrapping))
    }
}
