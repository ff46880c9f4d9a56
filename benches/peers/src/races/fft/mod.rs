//! Fourier transforms against the peers.

use crate::row::Row;

pub fn rows() -> Vec<Row> {
    Vec::new()
}
