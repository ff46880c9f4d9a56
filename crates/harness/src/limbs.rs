//! Carry-heavy limbs and oracles for big integers.
