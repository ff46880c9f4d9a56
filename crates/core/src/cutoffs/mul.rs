//! The cutoffs of big-integer multiplication.

cutoffs! {
    group 1;

    /// The length of the shorter factor from which Karatsuba replaces the schoolbook product.
    KARATSUBA: Crossover "bigint.mul_karatsuba" in "limbs", 2..=1024, [24, 24, 24, 128, 24];
}
