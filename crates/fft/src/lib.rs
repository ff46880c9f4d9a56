//! Fast Fourier transforms of every length, real and N-dimensional.
