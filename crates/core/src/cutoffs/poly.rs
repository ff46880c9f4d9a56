//! The cutoffs of polynomial arithmetic.

cutoffs! {
    group 6;
}
