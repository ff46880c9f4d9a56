//! The cutoffs of the number-theoretic transforms.

cutoffs! {
    group 0;

    /// The longest part of a transform that is finished layer by layer, without further recursion.
    BLOCK: Block "ntt.block" in "points", 64..=16384, [2048, 2048, 4096, 4096, 4096];
    /// The length from which a transform, and the conversions around it, are shared between threads.
    THREADS: Grain "ntt.threads" in "points", 128..=1 << 24, [2300, 8192, 12288, 12288, 8192];
}
