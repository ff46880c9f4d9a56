//! `sunder run fft`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use num_complex::Complex;
use sunder_core::Context;
use sunder_fft::{Direction, Float, Plan, RealPlan, Scaling, Spec};

use crate::{
    Result,
    npy::{Array, Class, Element, Npy, shape_text},
    output::InFile,
};

#[derive(Args)]
pub struct Fft {
    /// An array of real or complex numbers
    file: PathBuf,
    /// Transform back, as numpy.fft.ifftn
    #[arg(long)]
    inverse: bool,
    /// Keep half the spectrum of a real array, as numpy.fft.rfftn; with --inverse, as irfftn
    #[arg(long)]
    real: bool,
    /// The axes to transform, from 0 or from -1; --real halves the last of them [default: all]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    axes: Vec<isize>,
    /// With --real --inverse, the length of the halved axis before it was halved [default: the even one]
    #[arg(long, requires_all = ["real", "inverse"])]
    length: Option<usize>,
    /// Which direction divides by the number of points
    #[arg(long, default_value = "backward")]
    norm: Norm,
}

#[derive(Clone, Copy, ValueEnum)]
enum Norm {
    Backward,
    Ortho,
    Forward,
}

impl Fft {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let file = Npy::open(&self.file)?;
        let axes = self.checked_axes(&file)?;
        if !file.dtype().is_integer() && file.dtype().part_bytes() == size_of::<f32>() {
            self.transform::<f32>(file, &axes, out, cx)
        } else {
            self.transform::<f64>(file, &axes, out, cx)
        }
    }

    fn checked_axes(&self, file: &Npy) -> Result<Vec<usize>> {
        let mut axes = self.axes.iter().map(|&axis| file.axis(axis)).collect::<Result<Vec<_>>>()?;
        if axes.is_empty() {
            axes.extend(0..file.shape().len());
        }
        if axes.is_empty() || axes.iter().any(|&axis| file.shape()[axis] == 0) {
            return Err(format!("the shape {} has no points to transform", shape_text(file.shape())))
                .in_file(&self.file);
        }
        if self.real && !self.inverse && file.dtype().class == Class::Complex {
            return Err(format!("--real needs real numbers, and these are {}", file.dtype())).in_file(&self.file);
        }
        Ok(axes)
    }

    /// The length of the real axis that has `bins` in its halved spectrum.
    fn real_length(&self, bins: usize) -> Result<usize> {
        let (even, odd) = (2 * (bins - 1), 2 * bins - 1);
        match self.length.unwrap_or(even) {
            length if length > 0 && (even..=odd).contains(&length) => Ok(length),
            _ if bins == 1 => Err("a halved axis of length 1 needs --length 1").in_file(&self.file),
            _ => Err(format!("a halved axis of length {bins} needs --length {even} or {odd}")).in_file(&self.file),
        }
    }

    fn transform<T>(&self, file: Npy, axes: &[usize], out: Option<&Path>, cx: &Context) -> Result<()>
    where
        T: Float + Element,
        Complex<T>: Element,
    {
        let scaling = match self.norm {
            Norm::Backward => Scaling::Backward,
            Norm::Ortho => Scaling::Ortho,
            Norm::Forward => Scaling::Forward,
        };
        let spec = |shape: &[usize]| Spec::new(shape).with_axes(axes).with_scaling(scaling);
        let (mut shape, halved) = (file.shape().to_vec(), axes[axes.len() - 1]);
        if !self.real {
            let plan = Plan::<T>::new_with(spec(&shape), cx).in_file(&self.file)?;
            let mut array = file.read::<Complex<T>>()?;
            let direction = if self.inverse { Direction::Inverse } else { Direction::Forward };
            plan.transform_with(direction, &mut array.data, None, None, cx)?;
            array.write(out)
        } else if self.inverse {
            shape[halved] = self.real_length(shape[halved])?;
            let plan = RealPlan::<T>::new_with(spec(&shape), cx).in_file(&self.file)?;
            let mut signal = Array::<T>::zeros(shape)?;
            plan.inverse_with(&mut signal.data, &file.read()?.data, None, cx)?;
            signal.write(out)
        } else {
            let plan = RealPlan::<T>::new_with(spec(&shape), cx).in_file(&self.file)?;
            shape[halved] = shape[halved] / 2 + 1;
            let mut spectrum = Array::<Complex<T>>::zeros(shape)?;
            plan.forward_with(&mut spectrum.data, &file.read()?.data, None, cx)?;
            spectrum.write(out)
        }
    }
}
