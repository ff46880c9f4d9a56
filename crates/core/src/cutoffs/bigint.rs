//! The cutoffs of the big-integer algorithms above multiplication.

cutoffs! {
    group 2;
}
