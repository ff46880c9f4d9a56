//! The cutoffs of selection, sorting and searching.

cutoffs! {
    group 5;

    /// The longest part that quicksort hands to sorting networks.
    NETWORK: Block "selection.network" in "vectors", 2..=64, [64, 64, 64, 64, 32];
    /// The largest part that is partitioned to and from a buffer on the stack instead of in place.
    BUFFERED: Block "selection.buffered" in "bytes", 64..=32768, [16384, 16384, 16384, 4096, 16384];
    /// The length from which quantiles sift the input for a few bands instead of copying it.
    SIFT: Crossover "selection.sift" in "keys", 1..=1 << 24, [260_000, 27000, 19000, 41000, 13237];
    /// The size of a sorted array from which a batch of searches prefetches.
    PREFETCH: Crossover "selection.search_prefetch" in "bytes", 1..=1 << 40, [570_000, 960_000, 270_000, 320_000, 1 << 21];
    /// The length from which the two sides of a partition of keys go to different threads.
    FORK: Grain "selection.fork_threads" in "keys", 16..=1 << 40, [1 << 12, 1 << 13, 1 << 14, 1 << 14, 1 << 13];
    /// The length from which one pass, such as a partition, is shared between threads.
    PASS: Grain "selection.pass_threads" in "keys", 64..=1 << 40, [1 << 16, 237_924, 237_924, 237_924, 1 << 17];
    /// The length from which algorithms on a comparator, and the closest pair, use threads.
    GENERIC: Grain "selection.generic_threads" in "items", 8..=1 << 40, [8641; 5];
    /// The size of a batch from which searches are shared between threads.
    SEARCHES: Grain "selection.search_threads" in "queries", 2..=1 << 40, [3682; 5];
}
