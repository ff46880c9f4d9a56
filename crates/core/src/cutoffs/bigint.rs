//! The cutoffs of the big-integer algorithms above multiplication.

cutoffs! {
    group 2;

    /// The length of two equal factors from which a factor of several products is transformed once and kept.
    KEPT_TRANSFORM: Crossover "bigint.kept_transform" in "limbs", 1..=16384, [85, 85, 48, 300, 56];
    /// The length of the quotient from which schoolbook division finds eight limbs, or eight IFMA digits, at a time.
    DIV_STRIPS: Crossover "bigint.div_strips" in "limbs", 1..=1024, [27, 35, 22, 16, 64];
    /// The length of the divisor from which divide-and-conquer division replaces the schoolbook method.
    DIV_RECURSIVE: Crossover "bigint.div_recursive" in "limbs", 4..=1024, [41, 117, 136, 698, 48];
    /// The length of a reciprocal from which Newton's iteration replaces a division.
    RECIPROCAL_NEWTON: Crossover "bigint.reciprocal_newton" in "limbs", 3..=4096, [16, 82, 64, 85, 48];
    /// The length of the divisor from which a reciprocal pays, if the quotients are many times as long.
    DIV_NEWTON_LONG: Crossover "bigint.div_newton_long" in "limbs", 2..=16384, [108, 85, 61, 289, 80];
    /// The length of divisor and quotient from which one division by a reciprocal replaces divide-and-conquer.
    DIV_NEWTON: Crossover "bigint.div_newton" in "limbs", 2..=32768, [231, 151, 115, 520, 170];
    /// The length from which parsing splits the digits in two.
    PARSE_RECURSIVE: Crossover "bigint.parse_recursive" in "limbs", 2..=1024, [166, 150, 117, 280, 48];
    /// The length from which printing splits the number in two by a division.
    PRINT_RECURSIVE: Crossover "bigint.print_recursive" in "limbs", 2..=1024, [16, 20, 16, 280, 16];
    /// The length from which the scaled remainder tree splits a fraction in two.
    PRINT_FRACTION: Crossover "bigint.print_fraction" in "limbs", 2..=1024, [124, 110, 48, 121, 48];
    /// The length from which printing uses the scaled remainder tree instead of divisions.
    PRINT_SCALED: Crossover "bigint.print_scaled" in "limbs", 2..=65536, [957, 519, 217, 19000, 1500];
    /// The length from which a half-gcd recurses instead of taking Lehmer steps.
    HALF_GCD: Crossover "bigint.half_gcd" in "limbs", 4..=2048, [235, 160, 106, 48, 128];
    /// The length from which a gcd uses half-gcds instead of Lehmer steps.
    GCD_RECURSIVE: Crossover "bigint.gcd_recursive" in "limbs", 4..=8192, [402, 264, 156, 110, 400];
    /// The length of the entries from which the products of a half-gcd's matrix share their transforms.
    GCD_TRANSFORM: Crossover "bigint.gcd_transform" in "limbs", 1..=16384, [33, 27, 24, 150, 48];
    /// The length from which the branches of radix trees, product trees and matrix products go to other threads.
    TREE_THREADS: Grain "bigint.tree_threads" in "limbs", 2..=1_048_576, [400, 668, 500, 800, 500];
    /// The length from which the copies, shifts and sums between products are shared between threads.
    PASS_THREADS: Grain "bigint.pass_threads" in "limbs", 16..=16_777_216, [16384, 34730, 53000, 99000, 16384];
}
