//! The workloads of matrix products.

mod problems;

use num_complex::{Complex32, Complex64};
use problems::Batch;
pub use problems::{Entries, Exact, Gemm, Operand};
use sunder_core::{Context, OrPanic, cutoffs::matrix as cutoff};
use sunder_matrix::{Algorithm, Options};

use crate::{Cost, Growth, Probe, Problem, Workload};

const CUBIC: Growth = Growth::Known { exponent: 3.0, logs: 0 };
const SQUARES: &[usize] = &[4, 12, 32, 100, 256, 600, 1024, 2000];
/// The long side of the thin shapes.
const LONG: usize = 2000;
const STRASSEN: Options = Options::new().allow_strassen(true);

fn workload<P: Problem + 'static>(
    operation: &'static str,
    make: impl Fn(usize) -> P + Send + Sync + 'static,
) -> Workload {
    Workload::new("matrix", operation, "rows", move |size, _| make(size))
}

pub(super) fn workloads() -> Vec<Workload> {
    let halving = |parts| Growth::Recurrence { parts, shrink: 2, combine: 2 };
    let named = |algorithm| workload("gemm_f64", move |side| Deep::new(algorithm, side, 128));
    let powers = [64, 128, 256, 512, 1024];
    vec![
        workload("gemm_f64", Gemm::<f64>::square)
            .growing(CUBIC)
            .with_sizes(SQUARES)
            .with_quick_sizes(&[8, 64, 600])
            .parallel_at(2048),
        workload("gemm_f32", Gemm::<f32>::square).growing(CUBIC).with_sizes(SQUARES).with_quick_sizes(&[600]),
        workload("gemm_c32", Gemm::<Complex32>::square).growing(CUBIC).with_sizes(&SQUARES[..7]),
        workload("gemm_c64", Gemm::<Complex64>::square)
            .growing(CUBIC)
            .with_sizes(&SQUARES[..7])
            .with_quick_sizes(&[256]),
        workload("gemm_thin_f64", |rows| Gemm::<f64>::new((rows, LONG, LONG), [false; 2])).with_sizes(&[1, 4, 12, 64]),
        Workload::new("matrix", "gemm_long_f64", "columns", |depth, _| Gemm::<f64>::new((64, 64, depth), [false; 2]))
            .growing(Growth::Known { exponent: 1.0, logs: 0 })
            .with_sizes(&[1000, 16384, 100_000])
            .parallel_at(1 << 18),
        Workload::new("matrix", "gemm_batch_8x8_f64", "products", |count, _| Batch::new(count, 8))
            .with_sizes(&[100, 10_000]),
        workload("gemm_strassen_f64", |side| Gemm::<f64>::square(side).with(STRASSEN))
            .growing(halving(7))
            .with_sizes(&[1024, 2000, 3000])
            .parallel_at(2048),
        named(Algorithm::TripleLoop).by_name("triple_loop", CUBIC).with_sizes(&[16, 32, 64, 128, 256]),
        named(Algorithm::BlockRecursion).by_name("block_recursion", halving(8)).with_sizes(&powers),
        named(Algorithm::Classical).by_name("classical", CUBIC).with_sizes(&powers),
        named(Algorithm::Strassen).by_name("strassen", halving(7)).with_sizes(&[128, 256, 512, 1024, 2048]),
        workload("gemm_c64", |side| Gemm::<Complex64>::square(side).by(Algorithm::ThreeM))
            .by_name("three_m", CUBIC)
            .with_sizes(&powers),
        workload("mul_i64", |side| Exact::new(side, Entries::Words)).growing(halving(7)).with_sizes(&SQUARES[..7]),
        workload("mul_i128", |side| Exact::new(side, Entries::Wide)).growing(halving(7)).with_sizes(&SQUARES[..5]),
        workload("mul_mod_31_bits", |side| Exact::modular(side, 31))
            .growing(halving(7))
            .with_sizes(&SQUARES[..7])
            .with_quick_sizes(&[256])
            .parallel_at(1536),
        workload("mul_mod_63_bits", |side| Exact::modular(side, 63)).growing(halving(7)).with_sizes(&SQUARES[..7]),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    fn probe<P: Problem + 'static>(cutoff: sunder_core::Cutoff, sizes: &[usize], make: fn(usize) -> P) -> Probe {
        Probe::new(cutoff, sizes, move |size, _| make(size))
    }
    /// Sides whose product is at least `volume`, and less than twice that.
    fn about_cubic(volume: usize) -> (usize, usize, usize) {
        let side = (volume as f64).cbrt() as usize;
        (side, side, volume.div_ceil(side * side))
    }
    let square = Gemm::<f64>::square;
    vec![
        probe(cutoff::BLOCK_DEPTH, &[700], square),
        probe(cutoff::BLOCK, &[700], square),
        probe(cutoff::SLAB, &[3000], |rows| Gemm::<f64>::new((300, rows, 256), [false, true])),
        probe(cutoff::STREAMS, &[4, 24], |rows| Gemm::<f64>::new((LONG, rows, LONG), [false; 2]))
            .with_witness(|rows, _| Gemm::<f32>::new((rows, LONG, LONG), [false, true])),
        probe(cutoff::COPY, &[8, 128], |rows| Gemm::<f64>::new((128, rows, 128), [false; 2])),
        probe(cutoff::SLIVER, &[8, 128], |side| Gemm::<f64>::new((18, LONG, side), [false; 2]))
            .with_witness(|side, _| Gemm::<f32>::new((67, side, side), [false; 2]))
            .with_witness(|side, _| Gemm::<f32>::new((7, LONG, side), [false; 2]))
            .only_if(|cx| matches!(cx.isa(), sunder_core::Isa::Avx512 | sunder_core::Isa::Avx512Ifma)),
        probe(cutoff::OUTER, &[2, 39], |rows| Gemm::<f64>::new((LONG, rows, LONG), [true, false])),
        probe(cutoff::PACKED_DEPTH, &[6, 96], |depth| Gemm::<f64>::new((1000, 1000, depth), [false; 2])),
        probe(cutoff::PACKED, &[48, 256], square)
            .with_witness(|side, _| Gemm::<Complex64>::new((side, side, side), [true; 2]))
            .with_witness(|side, _| Gemm::<f64>::new((side, LONG / 2, LONG / 2), [false; 2])),
        probe(cutoff::THREADS, &[1 << 17, 1 << 26], |volume| Gemm::<f64>::new(about_cubic(volume), [false; 2])),
        probe(cutoff::SPLIT_DEPTH, &[2048, 1 << 17], |depth| Gemm::<f64>::new((24, 24, depth), [false; 2])),
        probe(cutoff::STRASSEN, &[400, 1500], |side| Gemm::<f64>::square(side).with(STRASSEN)),
        probe(cutoff::THREE_M, &[32, 600], |side| {
            Gemm::<Complex64>::square(side).with(Options::new().allow_three_m(true))
        }),
        probe(cutoff::STRASSEN_INTEGER, &[48, 600], |side| Exact::new(side, Entries::Words)),
        probe(cutoff::PACKED_MODULAR, &[4, 64], |side| Exact::modular(side, 50))
            .with_witness(|side, _| Exact::modular(side, 20))
            .with_witness(|side, _| Exact::modular(side, 63)),
        probe(cutoff::STRASSEN_MODULAR, &[128, 1000], |side| Exact::modular(side, 31)),
        probe(cutoff::STRASSEN_RING, &[8, 128], |side| Exact::new(side, Entries::Wide)),
        probe(cutoff::RING_THREADS, &[512, 1 << 20], |volume| {
            Exact::new((volume as f64).cbrt().ceil() as usize, Entries::Wide)
        }),
    ]
}

/// A named algorithm with a low cutoff, so that its recurrence shows at sizes that take no time.
struct Deep {
    product: Gemm<f64>,
    cutoff: usize,
}

impl Deep {
    fn new(algorithm: Algorithm, side: usize, cutoff: usize) -> Self {
        Self { product: Gemm::square(side).by(algorithm), cutoff: cutoff.max(*cutoff::STRASSEN.range().start()) }
    }
}

impl Problem for Deep {
    fn solve(&mut self, cx: &Context) {
        self.product.solve(&cx.clone().with_value(&cutoff::STRASSEN, self.cutoff).or_panic());
    }

    fn check(&self) -> Result<(), String> {
        self.product.check()
    }

    fn spoil(&mut self) {
        self.product.spoil();
    }

    fn cost(&self) -> Cost {
        self.product.cost()
    }
}
