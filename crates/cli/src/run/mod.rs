//! `sunder run`: a kernel on the user's files.

#[cfg(feature = "fft")]
mod fft;
#[cfg(feature = "matrix")]
mod matmul;
#[cfg(feature = "bigint")]
mod mul;
#[cfg(feature = "selection")]
mod order;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use sunder_core::Context;

use crate::{Result, output, settings::Threads};

#[derive(Args)]
pub struct Run {
    #[command(subcommand)]
    operation: Operation,
    /// Write the result here instead of printing it; an array as .npy, unless the name ends in .txt or .csv
    #[arg(long, short, global = true, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Subcommand)]
enum Operation {
    /// The product of integers in text files, decimal or 0x hexadecimal
    #[cfg(feature = "bigint")]
    Mul(mul::Mul),
    /// The product of two matrices in .npy files, as numpy.matmul
    #[cfg(feature = "matrix")]
    Matmul(matmul::Matmul),
    /// The Fourier transform of an array in a .npy file, as numpy.fft.fftn
    #[cfg(feature = "fft")]
    Fft(fft::Fft),
    /// An array in a .npy file in order, as numpy.sort
    #[cfg(feature = "selection")]
    Sort(order::Sort),
    /// The median of an array in a .npy file, as numpy.median
    #[cfg(feature = "selection")]
    Median(order::Median),
    /// Quantiles of an array in a .npy file, as numpy.quantile
    #[cfg(feature = "selection")]
    Quantiles(order::Quantiles),
}

impl Run {
    pub fn execute(self, cx: Context) -> Result<()> {
        let (cx, out) = (&self.threads.apply(cx), self.out.as_deref());
        out.into_iter().try_for_each(output::check_writable)?;
        match self.operation {
            #[cfg(feature = "bigint")]
            Operation::Mul(mul) => mul.execute(out, cx),
            #[cfg(feature = "matrix")]
            Operation::Matmul(matmul) => matmul.execute(out, cx),
            #[cfg(feature = "fft")]
            Operation::Fft(fft) => fft.execute(out, cx),
            #[cfg(feature = "selection")]
            Operation::Sort(sort) => sort.execute(out, cx),
            #[cfg(feature = "selection")]
            Operation::Median(median) => median.execute(out, cx),
            #[cfg(feature = "selection")]
            Operation::Quantiles(quantiles) => quantiles.execute(out, cx),
        }
    }
}
