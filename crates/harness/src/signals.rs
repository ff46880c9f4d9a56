//! Signals and oracles for Fourier transforms.
