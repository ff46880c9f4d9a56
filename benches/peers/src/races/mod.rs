//! The rows of each kernel.

#[cfg(feature = "bigint")]
mod bigint;
#[cfg(feature = "fft")]
mod fft;
#[cfg(feature = "matrix")]
mod matrix;
#[cfg(feature = "bigint")]
mod mul;
#[cfg(feature = "poly")]
mod poly;
#[cfg(feature = "selection")]
mod selection;

use crate::row::Row;

type Section = (&'static str, fn() -> Vec<Row>);

const SECTIONS: &[Section] = &[
    #[cfg(feature = "bigint")]
    ("bigint", mul::rows),
    #[cfg(feature = "bigint")]
    ("bigint", bigint::rows),
    #[cfg(feature = "matrix")]
    ("matrix", matrix::rows),
    #[cfg(feature = "fft")]
    ("fft", fft::rows),
    #[cfg(feature = "selection")]
    ("selection", selection::rows),
    #[cfg(feature = "poly")]
    ("poly", poly::rows),
];

/// The rows of `kernel`, or of all kernels, each with its kernel's name.
pub fn rows(kernel: Option<&str>) -> Result<Vec<(&'static str, Row)>, String> {
    let chosen: Vec<_> = SECTIONS.iter().filter(|(name, _)| kernel.is_none_or(|kernel| kernel == *name)).collect();
    if chosen.is_empty() {
        return Err(format!("this build has no kernel called {:?}", kernel.unwrap_or_default()));
    }
    Ok(chosen.into_iter().flat_map(|&(name, rows)| rows().into_iter().map(move |row| (name, row))).collect())
}
