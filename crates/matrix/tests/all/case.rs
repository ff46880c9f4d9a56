//! One float product on small integers, so that every algorithm must give exactly the oracle's answer.

use num_complex::Complex64;
use sunder_harness::{
    Rng,
    guarded::{Edge, Guarded},
    matrices::{self, Layout, Number, Placement},
};
use sunder_matrix::{Algorithm, Context, MatrixView, MatrixViewMut, Options, Scalar, gemm_by, gemm_with};

/// Calls a generic function with each float type.
macro_rules! each_type {
    ($function:ident($($argument:expr),*)) => {{
        $function::<f32>($($argument),*);
        $function::<f64>($($argument),*);
        $function::<num_complex::Complex32>($($argument),*);
        $function::<num_complex::Complex64>($($argument),*);
    }};
}
pub(crate) use each_type;

pub fn view<'a, T>(buffer: &'a [T], place: &Placement) -> MatrixView<'a, T> {
    MatrixView::strided(buffer, place.offset, place.shape, place.strides).unwrap()
}

pub fn view_mut<'a, T>(buffer: &'a mut [T], place: &Placement) -> MatrixViewMut<'a, T> {
    MatrixViewMut::strided(buffer, place.offset, place.shape, place.strides).unwrap()
}

pub fn nan<T: Number>() -> T {
    T::narrow(Complex64::new(f64::NAN, f64::NAN))
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub sides: (usize, usize, usize),
    /// Of c, a and b.
    pub layouts: [Layout; 3],
    pub alpha: Complex64,
    pub beta: Complex64,
    pub conjugate: [bool; 2],
    pub allow_all: bool,
    pub algorithm: Option<Algorithm>,
    pub edge: Edge,
}

impl Case {
    pub fn random(sides: (usize, usize, usize), rng: &mut Rng) -> Self {
        let [zero, one, other] = [Complex64::ZERO, Complex64::ONE, Complex64::new(-2.0, 1.0)];
        Self {
            sides,
            layouts: [(); 3].map(|()| rng.pick(&Layout::ALL)),
            alpha: rng.pick(&[one, other]),
            beta: rng.pick(&[zero, one, other]),
            conjugate: [(); 2].map(|()| rng.below(2) == 0),
            allow_all: false,
            algorithm: None,
            edge: rng.pick(&Edge::BOTH),
        }
    }

    pub fn by(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), conjugate: [false; 2], ..self }
    }

    /// Runs between guard pages, with NaN in every place that must not be read, and checks the gaps of the output too.
    pub fn check<T: Number + Scalar>(&self, cx: &Context) {
        let (m, n, k) = self.sides;
        let (alpha, beta, mut rng) = (T::narrow(self.alpha), T::narrow(self.beta), Rng::new((m + 99 * n + k) as u64));
        let [old, a, b] = [m * n, m * k, k * n].map(|len| Vec::from_iter((0..len).map(|_| T::small_integer(&mut rng))));
        let used = |entry: &T, factor: usize| if self.conjugate[factor] { entry.widen().conj() } else { entry.widen() };
        let sums = matrices::product((&a, &b), self.sides, Complex64::ZERO, |sum, a, b| sum + used(a, 0) * used(b, 1));
        let expected = Vec::from_iter(sums.iter().zip(&old).map(|(&sum, &old)| alpha * T::narrow(sum) + beta * old));

        let [c_place, a_place, b_place] =
            [(0, m, n), (1, m, k), (2, k, n)].map(|(i, rows, cols)| self.layouts[i].place(rows, cols));
        let unread = |entries: Vec<T>, unread: bool| if unread { vec![nan(); entries.len()] } else { entries };
        let gap = T::narrow(0.5.into());
        let a = Guarded::new(&a_place.store(&unread(a, alpha.is_zero()), nan()), self.edge);
        let b = Guarded::new(&b_place.store(&unread(b, alpha.is_zero()), nan()), self.edge);
        let mut c = Guarded::new(&c_place.store(&unread(old, beta.is_zero()), gap), self.edge);
        let (output, a, b) = (view_mut(&mut c, &c_place), view(&a, &a_place), view(&b, &b_place));
        let options = Options::new().conjugate_a(self.conjugate[0]).conjugate_b(self.conjugate[1]);
        let options = options.allow_strassen(self.allow_all).allow_three_m(self.allow_all);
        match self.algorithm {
            Some(algorithm) => gemm_by(algorithm, output, alpha, a, b, beta, cx).unwrap(),
            None => gemm_with(output, alpha, a, b, beta, options, cx).unwrap(),
        }
        assert!(*c == c_place.store(&expected, gap), "wrong in {}: {self:?}", T::NAME);
    }

    pub fn check_each_type(&self, cx: &Context) {
        fn check<T: Number + Scalar>(case: &Case, cx: &Context) {
            case.check::<T>(cx);
        }
        each_type!(check(self, cx));
    }
}
