//! The operators of [`Matrix`].

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Matrix, Ring, mul};

/// Implements the forms of an operator with owned operands from the one on two references.
macro_rules! owned_forms {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $($bounds:tt)+) => {
        impl<T: $($bounds)+> $operator for Matrix<T> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: Self) -> Self {
                (&self).$method(&other)
            }
        }

        impl<T: $($bounds)+> $operator<&Matrix<T>> for Matrix<T> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: &Self) -> Self {
                (&self).$method(other)
            }
        }

        impl<T: $($bounds)+> $operator<Matrix<T>> for &Matrix<T> {
            type Output = Matrix<T>;

            #[track_caller]
            fn $method(self, other: Matrix<T>) -> Matrix<T> {
                self.$method(&other)
            }
        }

        impl<T: $($bounds)+> $assigning<&Matrix<T>> for Matrix<T> {
            #[track_caller]
            fn $assign(&mut self, other: &Self) {
                *self = (&*self).$method(other);
            }
        }

        impl<T: $($bounds)+> $assigning for Matrix<T> {
            #[track_caller]
            fn $assign(&mut self, other: Self) {
                self.$assign(&other);
            }
        }
    };
}

macro_rules! entrywise {
    ($operator:ident::$method:ident, $assigning:ident::$assign:ident, $verb:literal) => {
        impl<T: Clone + $operator<Output = T>> $operator for &Matrix<T> {
            type Output = Matrix<T>;

            #[track_caller]
            fn $method(self, other: Self) -> Matrix<T> {
                let ((rows, cols), shape) = (self.shape(), other.shape());
                assert!(
                    (rows, cols) == shape,
                    "cannot {} matrices of {rows}x{cols} and {}x{}",
                    $verb,
                    shape.0,
                    shape.1
                );
                Matrix::from_fn(rows, cols, |row, col| self[(row, col)].clone().$method(other[(row, col)].clone()))
            }
        }

        owned_forms!($operator::$method, $assigning::$assign, Clone + $operator<Output = T>);
    };
}

entrywise!(Add::add, AddAssign::add_assign, "add");
entrywise!(Sub::sub, SubAssign::sub_assign, "subtract");

/// The matrix product, as [`mul`] computes it.
impl<T: Ring> Mul for &Matrix<T> {
    type Output = Matrix<T>;

    #[track_caller]
    fn mul(self, other: Self) -> Matrix<T> {
        mul(self.view(), other.view())
    }
}

owned_forms!(Mul::mul, MulAssign::mul_assign, Ring);

impl<T: Clone + Neg<Output = T>> Neg for &Matrix<T> {
    type Output = Matrix<T>;

    fn neg(self) -> Matrix<T> {
        self.map(|entry| -entry.clone())
    }
}

impl<T: Clone + Neg<Output = T>> Neg for Matrix<T> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
