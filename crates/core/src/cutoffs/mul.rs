//! The cutoffs of big-integer multiplication and modular powers.

cutoffs! {
    group 1;

    /// The length of the factors from which the schoolbook product uses IFMA instead of scalar multiplies.
    IFMA: Crossover "bigint.mul_ifma" in "limbs", 1..=64, [10, 10, 10, 9, 10];

    /// The length of the shorter factor from which Karatsuba replaces the schoolbook product.
    KARATSUBA: Crossover "bigint.mul_karatsuba" in "limbs", 2..=384, [17, 28, 25, 168, 20];

    /// The length from which Karatsuba replaces the schoolbook square.
    KARATSUBA_SQUARE: Crossover "bigint.square_karatsuba" in "limbs", 2..=384, [30, 48, 48, 201, 36];

    /// The length of the shorter factor from which Toom-3 replaces Karatsuba.
    TOOM3: Crossover "bigint.mul_toom3" in "limbs", 3..=4096, [110, 130, 130, 1600, 110];

    /// The length from which the complex transform takes a product of equal factors.
    FFT: Crossover "bigint.mul_fft" in "limbs", 4..=4096, [198, 67, 54, 404, 84];

    /// The length from which the complex transform takes a square.
    FFT_SQUARE: Crossover "bigint.square_fft" in "limbs", 4..=4096, [115, 92, 56, 476, 110];

    /// The length of the shorter factor from which the complex transform takes a product with a much longer one.
    FFT_LOPSIDED: Crossover "bigint.mul_fft_lopsided" in "limbs", 2..=4096, [100, 20, 28, 100, 38];

    /// The length of equal factors from which the number-theoretic transform replaces the complex one.
    NTT: Crossover "bigint.mul_ntt" in "limbs", 8..=1 << 20, [500000, 29000, 4000, 4000, 24000];

    /// The length from which some limbs of a product are cut from the whole, instead of summed by the schoolbook method.
    SHORT: Crossover "bigint.mul_short" in "limbs", 2..=384, [35, 86, 55, 229, 110];

    /// The length of the modulus from which a modular power reduces by division instead of by Montgomery's method.
    POWER_DIVISION: Crossover "bigint.pow_mod_division" in "limbs", 2..=1024, [52, 90, 62, 291, 80];

    /// The length of the factors from which the parts of a product below the transform run in parallel.
    THREADS: Grain "bigint.mul_threads" in "limbs", 4..=65536, [512, 768, 768, 1536, 512];

    /// The length from which the parts of a complex transform run in parallel.
    FFT_THREADS: Grain "bigint.fft_threads" in "points", 128..=1 << 20, [4096, 8192, 16384, 16384, 8192];
}
