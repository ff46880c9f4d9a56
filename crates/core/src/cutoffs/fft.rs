//! The cutoffs of Fourier transforms.

cutoffs! {
    group 4;
}
