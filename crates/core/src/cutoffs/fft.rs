//! The cutoffs of Fourier transforms.

cutoffs! {
    group 4;

    /// The prime length from which a convolution, Rader's or Bluestein's, replaces the direct sums.
    RADER: Crossover "fft.rader" in "points", 2..=256, [61, 92, 108, 108, 48];
    /// The size of the part of a transform that runs through all its remaining passes while in the first-level cache.
    BLOCK: Block "fft.block" in "bytes", 64..=1 << 22, [32 << 10, 32 << 10, 32 << 10, 32 << 10, 64 << 10];
    /// The size of the data from which it counts as beyond the cache, and the four-step or blocked algorithm takes over.
    FOUR_STEP: Crossover "fft.four_step" in "bytes", 64..=1 << 26, [2_000_000, 1_600_000, 530_000, 1_300_000, 3 << 19];
    /// The greatest width of the strips in which long columns are transformed.
    STRIP: Block "fft.strip" in "bytes", 16..=4096, [512, 512, 512, 512, 512];
    /// The size of the data from which a plan or a convolution uses threads.
    THREADS: Grain "fft.threads" in "bytes", 16..=1 << 28, [1 << 18, 1 << 18, 1 << 18, 1 << 18, 1 << 18];
    /// The real values in the shorter input from which a convolution uses transforms. A complex value counts twice.
    CONVOLVE: Crossover "fft.convolve" in "values", 1..=4096, [55, 45, 48, 33, 48];
    /// How many times longer than the shorter input the output must be for overlap-save to replace one transform.
    OVERLAP_SAVE: Crossover "fft.overlap_save" in "times", 1..=1024, [12, 12, 12, 12, 12];
}
