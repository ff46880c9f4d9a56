//! The cutoffs of polynomial arithmetic. A narrow modulus is at most 2^31, and a wide one is any other.

cutoffs! {
    group 6;

    /// The length of the longer factor from which the schoolbook product uses vectors, for a modulus up to 2^31.
    VECTORS: Crossover "poly.mul_vectors" in "terms", 1..=256, [12, 6, 6, 6, 8];
    /// The length of the shorter factor from which the schoolbook product works in tiles, for a modulus above 2^31.
    TILES: Crossover "poly.mul_tiles" in "terms", 1..=256, [12, 12, 12, 5, 12];
    /// The length of the shorter factor from which Karatsuba replaces the schoolbook product, for a modulus up to 2^31.
    KARATSUBA_NARROW: Crossover "poly.mul_karatsuba_narrow" in "terms", 2..=4096, [127, 231, 300, 221, 128];
    /// The length of the shorter factor from which Karatsuba replaces the schoolbook product, for a modulus above 2^31.
    KARATSUBA_WIDE: Crossover "poly.mul_karatsuba_wide" in "terms", 2..=4096, [64, 65, 65, 95, 65];
    /// The length of the shorter factor from which a modulus up to 2^31 takes the transform of digits in doubles.
    FFT_NARROW: Crossover "poly.mul_fft_narrow" in "terms", 1..=8192, [112, 207, 240, 240, 128];
    /// The length of the shorter factor from which a modulus above 2^31 takes the transform of digits in doubles.
    FFT_WIDE: Crossover "poly.mul_fft_wide" in "terms", 1..=8192, [181, 46, 46, 100, 64];
    /// The length of the shorter factor from which a suitable prime below 2^30 takes the transform on 32-bit lanes.
    NTT_DIRECT: Crossover "poly.mul_ntt_direct" in "terms", 1..=1 << 24, [1 << 17, 108, 112, 112, 64];
    /// The length of the shorter factor from which several primes replace digits that take as many operations.
    NTT_EVEN: Crossover "poly.mul_ntt_even" in "terms", 1..=1 << 24, [1 << 24, 16000, 914, 914, 8192];
    /// The length of the shorter factor from which several primes replace any digits, which take more memory.
    NTT: Crossover "poly.mul_ntt" in "terms", 1..=1 << 24, [1 << 21, 140_000, 110_000, 110_000, 140_000];
    /// The length of the shorter factor from which i64 coefficients take transforms by several primes.
    NTT_EXACT: Crossover "poly.mul_ntt_i64" in "terms", 1..=8192, [253, 47, 41, 41, 160];
    /// The longest row of a transform in doubles. The rows of all digits should fit the second cache together.
    FFT_ROW: Block "poly.fft_row" in "points", 256..=1 << 16, [4096, 4096, 4096, 4096, 4096];
    /// The longest transform on 32-bit lanes that runs layer by layer, in the first-level cache.
    NTT_BLOCK: Block "poly.ntt_block" in "terms", 128..=1 << 20, [4096, 4096, 4096, 4096, 4096];
    /// The length of the shorter factor from which big-integer coefficients are packed into one integer.
    KRONECKER: Crossover "poly.mul_kronecker" in "terms", 1..=256, [3; 5];
    /// The length of the shorter of quotient and divisor from which Newton's iteration replaces long division.
    NEWTON: Crossover "poly.div_newton" in "terms", 2..=4096, [26, 22, 18, 20, 64];
    /// The most points in a leaf of a product tree.
    TREE_LEAF: Block "poly.tree_leaf" in "points", 1..=256, [16, 8, 8, 8, 8];
    /// The number of points and of terms from which a product tree replaces Horner's rule.
    EVALUATE_TREE: Crossover "poly.evaluate_tree" in "points", 1..=4096, [71, 57, 48, 48, 72];
    /// The number of points from which a product tree replaces Lagrange's formula.
    INTERPOLATE_TREE: Crossover "poly.interpolate_tree" in "points", 1..=4096, [32, 28, 24, 24, 28];
    /// The length of a transform, or of work that costs as much, from which it is shared between threads.
    THREADS: Grain "poly.threads" in "terms", 32..=1 << 24, [1 << 13, 1 << 14, 1 << 16, 1 << 16, 1 << 14];
}
