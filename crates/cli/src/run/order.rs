//! `sunder run sort`, `median` and `quantiles`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use sunder_core::Context;
use sunder_selection::{Key, Nan, QuantileOptions, median_with, quantile_neighbours_with, quantiles_with, sort_with};

use crate::{
    Result,
    npy::{Array, Class, Element, Npy, Scalar, shape_text},
    output::InFile,
};

/// Calls a generic method with the key type that holds the file's values.
macro_rules! with_key_type {
    ($self:ident.$method:ident($file:ident, $($argument:expr),*)) => {
        match ($file.dtype().class, $file.dtype().bytes) {
            (Class::Complex, _) => Err(format!("{} numbers have no order", $file.dtype())).in_file(&$file.path),
            (Class::Float, 4) => $self.$method::<f32>($file, $($argument),*),
            (Class::Float, _) => $self.$method::<f64>($file, $($argument),*),
            (Class::Unsigned, 4) => $self.$method::<u32>($file, $($argument),*),
            (Class::Unsigned, 8) => $self.$method::<u64>($file, $($argument),*),
            (Class::Signed, 8) => $self.$method::<i64>($file, $($argument),*),
            _ => $self.$method::<i32>($file, $($argument),*),
        }
    };
}

/// The array with `axis` moved to the end, so that each lane along it is one slice; without an axis, flattened.
fn read_lanes<T: Element>(file: Npy, axis: Option<usize>) -> Result<Array<T>> {
    let array = file.read::<T>()?;
    match (axis, array.shape.len()) {
        (Some(axis), rank) => array.with_axis_moved(axis, rank - 1),
        (None, _) => Ok(Array { shape: vec![array.data.len()], data: array.data }),
    }
}

#[derive(Args)]
pub struct Sort {
    /// An array of integers or floats; NaNs go last
    file: PathBuf,
    /// The axis to sort along, from 0 or from -1
    #[arg(long, default_value_t = -1, allow_hyphen_values = true)]
    axis: isize,
    /// Sort all values into one vector
    #[arg(long, conflicts_with = "axis")]
    flat: bool,
}

impl Sort {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let file = Npy::open(&self.file)?;
        with_key_type!(self.sort(file, out, cx))
    }

    fn sort<T: Key + Element>(&self, file: Npy, out: Option<&Path>, cx: &Context) -> Result<()> {
        let (dtype, axis) = (file.dtype(), (!self.flat).then(|| file.axis(self.axis)).transpose()?);
        let mut array = read_lanes::<T>(file, axis)?;
        let last = array.shape.len() - 1;
        cx.for_each_chunk(&mut array.data, array.shape[last].max(1), |_, lane| sort_with(lane, cx));
        array.with_axis_moved(last, axis.unwrap_or(last))?.write_as(dtype, out)
    }
}

#[derive(Args)]
pub struct Median {
    /// An array of integers or floats
    file: PathBuf,
    /// Reduce only along this axis, from 0 or from -1 [default: all values]
    #[arg(long, allow_hyphen_values = true)]
    axis: Option<isize>,
    /// Leave NaNs out; otherwise a NaN makes the result NaN
    #[arg(long)]
    skip_nan: bool,
}

impl Median {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let file = Npy::open(&self.file)?;
        with_key_type!(self.median(file, out, cx))
    }

    fn median<T: Key + Element>(&self, file: Npy, out: Option<&Path>, cx: &Context) -> Result<()> {
        let medians = self
            .reduce::<T, f64>(file, 1, |out, lane| median_with(lane, self.nan(), cx).map(|median| out[0] = median))?;
        if T::DTYPE == f32::DTYPE { medians.converted::<f32>()?.write(out) } else { medians.write(out) }
    }

    fn nan(&self) -> Nan {
        if self.skip_nan { Nan::Skip } else { Nan::Propagate }
    }

    /// The `count` results of each lane. More than one make a first axis, as in NumPy.
    fn reduce<T: Element, R: Element>(
        &self,
        file: Npy,
        count: usize,
        mut reduce: impl FnMut(&mut [R], &[T]) -> sunder_core::Result<()>,
    ) -> Result<Array<R>> {
        let (axis, shape) = (self.axis.map(|axis| file.axis(axis)).transpose()?, shape_text(file.shape()));
        let Array { shape: mut others, data } = read_lanes::<T>(file, axis)?;
        let length = others.pop().filter(|&length| length > 0);
        let length =
            length.ok_or_else(|| format!("the shape {shape} has no values to choose from")).in_file(&self.file)?;
        let last = others.len();
        others.extend((count > 1).then_some(count));
        let mut results = Array::zeros(others)?;
        results.data.chunks_mut(count).zip(data.chunks(length)).try_for_each(|(out, lane)| reduce(out, lane))?;
        if count > 1 { results.with_axis_moved(last, 0) } else { Ok(results) }
    }
}

#[derive(Args)]
pub struct Quantiles {
    #[command(flatten)]
    values: Median,
    /// The fractions, from 0 to 1
    #[arg(short, long, required = true, value_delimiter = ',', value_parser = fraction, allow_hyphen_values = true)]
    q: Vec<f64>,
    /// What a quantile between two values is
    #[arg(long, default_value = "linear")]
    method: Method,
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|q| (0.0..=1.0).contains(q)).ok_or("expected a fraction from 0 to 1")
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Linear,
    Lower,
    Higher,
    Nearest,
    Midpoint,
}

impl Quantiles {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let file = Npy::open(&self.values.file)?;
        with_key_type!(self.quantiles(file, out, cx))
    }

    fn quantiles<T: Key + Element>(&self, file: Npy, out: Option<&Path>, cx: &Context) -> Result<()> {
        let (Self { values, q, method }, dtype) = (self, file.dtype());
        let (method, interpolates) = match method {
            Method::Linear => (sunder_selection::Method::Linear, true),
            Method::Lower => (sunder_selection::Method::Lower, false),
            Method::Higher => (sunder_selection::Method::Higher, false),
            Method::Nearest => (sunder_selection::Method::Nearest, false),
            Method::Midpoint => (sunder_selection::Method::Midpoint, true),
        };
        let options = QuantileOptions::new(method, values.nan());
        if interpolates {
            return values
                .reduce::<T, f64>(file, q.len(), |out, lane| quantiles_with(out, lane, q, options, cx))?
                .write(out);
        }
        // The result is one of the values, so it keeps their type and all its digits.
        let zero = T::from_scalar(Scalar::Integer(0));
        let mut neighbours = vec![(zero, zero); q.len()];
        let chosen = values.reduce::<T, T>(file, q.len(), |out, lane| {
            quantile_neighbours_with(&mut neighbours, lane, q, options, cx)?;
            out.iter_mut().zip(&neighbours).for_each(|(out, &(value, _))| *out = value);
            Ok(())
        });
        chosen?.write_as(dtype, out)
    }
}
