//! Awkward shapes and oracles for matrix products.
