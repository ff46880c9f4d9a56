//! The cutoffs of matrix products.

cutoffs! {
    group 3;

    /// How many steps of the inner dimension one pass over a tile of the output takes.
    BLOCK_DEPTH: Block "matrix.block_depth" in "entries", 4..=1024, [256, 512, 512, 512, 384];
    /// The size of a packed block of the right factor, which should fill about half of the L2 cache.
    BLOCK: Block "matrix.block" in "bytes", 1 << 10..=1 << 22, [256 << 10, 256 << 10, 704 << 10, 704 << 10, 256 << 10];
    /// The size of a packed slab of the left factor, which all threads share.
    SLAB: Block "matrix.slab" in "bytes", 1 << 10..=1 << 26, [8 << 20, 8 << 20, 12 << 20, 12 << 20, 8 << 20];
    /// How many lines of its large factor the thinnest product reads side by side; others read twice as many.
    STREAMS: Block "matrix.streams" in "rows", 2..=128, [32, 24, 64, 64, 32];
    /// The number of rows of the output from which a small product copies a scattered right factor to the stack.
    COPY: Crossover "matrix.copy" in "rows", 1..=256, [48, 48, 256, 256, 48];
    /// The rows and steps from which the last few columns of an unpacked real product share their vectors, on AVX-512.
    SLIVER: Crossover "matrix.sliver" in "entries", 1..=256, [33; 5];
    /// The short side of the output from which a thin product never uses dot products.
    OUTER: Crossover "matrix.outer" in "entries", 2..=64, [8, 16, 24, 24, 8];
    /// The inner dimension from which a product with a large output is packed.
    PACKED_DEPTH: Crossover "matrix.packed_depth" in "entries", 2..=128, [96, 24, 24, 24, 24];
    /// The short side of the output from which a product is packed.
    PACKED: Crossover "matrix.packed" in "entries", 2..=256, [74, 144, 192, 192, 144];
    /// The number of multiply-adds, counted as of `f64`, from which a product uses threads.
    THREADS: Grain "matrix.threads" in "multiply-adds", 64..=1 << 30, [1 << 19, 3 << 19, 1 << 20, 1 << 20, 3 << 19];
    /// The inner dimension from which a product with a small output is summed in independent parts.
    SPLIT_DEPTH: Grain "matrix.split_depth" in "entries", 8..=1 << 20, [5800, 16384, 16384, 16384, 16384];
    /// The shortest side from which a float product takes a step of Strassen's algorithm, if that is allowed.
    STRASSEN: Crossover "matrix.strassen" in "entries", 8..=16384, [400, 513, 1500, 1500, 1000];
    /// The shortest side from which a complex product uses three real ones, if that is allowed.
    THREE_M: Crossover "matrix.three_m" in "entries", 1..=4096, [32, 99, 243, 384, 256];
    /// The shortest side from which a product of `i32` or `i64` takes a step of Strassen's algorithm.
    STRASSEN_INTEGER: Crossover "matrix.strassen_integer" in "entries", 8..=4096, [192, 256, 601, 601, 256];
    /// The shortest side from which every modular product is packed and runs on vector instructions.
    PACKED_MODULAR: Crossover "matrix.packed_modular" in "entries", 2..=128, [32, 16, 16, 9, 24];
    /// The shortest side from which a modular product takes a step of Strassen's algorithm.
    STRASSEN_MODULAR: Crossover "matrix.strassen_modular" in "entries", 8..=4096, [512, 854, 1000, 1200, 700];
    /// The shortest side from which a product over any other ring takes a step of Strassen's algorithm.
    STRASSEN_RING: Crossover "matrix.strassen_ring" in "entries", 4..=1024, [32, 32, 32, 32, 32];
    /// The number of multiply-adds from which a product over any other ring uses threads.
    RING_THREADS: Grain "matrix.ring_threads" in "multiply-adds", 8..=1 << 24, [32768; 5];
}
