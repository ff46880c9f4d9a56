//! The cutoffs of the number-theoretic transforms.

cutoffs! {
    group 0;
}
