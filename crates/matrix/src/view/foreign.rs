//! Views of other crates' matrices, without copying.

#[cfg(feature = "ndarray")]
mod of_ndarray {
    use ndarray::{Array2, ArrayView2, ArrayViewMut2};

    use crate::{MatrixView, MatrixViewMut, view::Grid};

    impl<'a, T> From<ArrayView2<'a, T>> for MatrixView<'a, T> {
        fn from(array: ArrayView2<'a, T>) -> Self {
            // SAFETY: the array view lends these entries for 'a.
            unsafe { Self::from_raw_parts(array.as_ptr(), array.dim(), (array.strides()[0], array.strides()[1])) }
        }
    }

    impl<'a, T> From<ArrayViewMut2<'a, T>> for MatrixViewMut<'a, T> {
        fn from(mut array: ArrayViewMut2<'a, T>) -> Self {
            let grid = Grid::new(array.as_mut_ptr(), array.dim(), (array.strides()[0], array.strides()[1]));
            // SAFETY: the array view lends these entries exclusively for 'a, and ndarray keeps them distinct.
            unsafe { Self::from_grid(grid) }
        }
    }

    impl<'a, T> From<&'a Array2<T>> for MatrixView<'a, T> {
        fn from(array: &'a Array2<T>) -> Self {
            array.view().into()
        }
    }

    impl<'a, T> From<&'a mut Array2<T>> for MatrixViewMut<'a, T> {
        fn from(array: &'a mut Array2<T>) -> Self {
            array.view_mut().into()
        }
    }
}

#[cfg(feature = "nalgebra")]
mod of_nalgebra {
    use nalgebra::{Dim, Matrix, RawStorage, RawStorageMut};
    use sunder_core::OrPanic;

    use crate::{MatrixView, MatrixViewMut};

    fn signed((rows, cols): (usize, usize)) -> (isize, isize) {
        (rows as isize, cols as isize)
    }

    impl<'a, T, R: Dim, C: Dim, S: RawStorage<T, R, C>> From<&'a Matrix<T, R, C, S>> for MatrixView<'a, T> {
        fn from(matrix: &'a Matrix<T, R, C, S>) -> Self {
            // SAFETY: the storage has an entry at each of these places, and is borrowed for 'a.
            unsafe { Self::from_raw_parts(matrix.as_ptr(), matrix.shape(), signed(matrix.strides())) }
        }
    }

    /// Panics if the matrix is a view whose strides make it overlap itself.
    impl<'a, T, R: Dim, C: Dim, S: RawStorageMut<T, R, C>> From<&'a mut Matrix<T, R, C, S>> for MatrixViewMut<'a, T> {
        fn from(matrix: &'a mut Matrix<T, R, C, S>) -> Self {
            let (shape, strides) = (matrix.shape(), signed(matrix.strides()));
            // SAFETY: the storage has an entry at each of these places, and is borrowed exclusively for 'a.
            unsafe { Self::from_raw_parts(matrix.as_mut_ptr(), shape, strides) }.or_panic()
        }
    }
}
