//! What products take from the heap.

use sunder_harness::{
    allocator::{Watched, allocations_in},
    contexts::each_isa,
};
use sunder_matrix::{Matrix, Options, gemm_with};

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[test]
fn small_and_thin_products_allocate_nothing() {
    each_isa(|cx| {
        let cx = cx.clone().with_threads(1);
        for (m, n, k) in [(3, 3, 3), (64, 64, 64), (1, 300, 300), (300, 40, 300), (9, 9, 3000), (300, 300, 8)] {
            for turned in 0..4 {
                let stored = |rows, cols, turned| if turned { (cols, rows) } else { (rows, cols) };
                let turned = [turned & 1 == 1, turned & 2 == 2];
                let factors = [stored(m, k, turned[0]), stored(k, n, turned[1])].map(|(i, j)| Matrix::zeros(i, j));
                let [a, b] = [0, 1].map(|i| if turned[i] { factors[i].view().transposed() } else { factors[i].view() });
                let mut c = Matrix::<f32>::zeros(m, n);
                let product = || gemm_with(c.view_mut(), 1.0, a, b, 0.0, Options::new(), &cx).unwrap();
                assert_eq!(allocations_in(product), 0, "{m}x{n}x{k}");
            }
        }
    });
}
