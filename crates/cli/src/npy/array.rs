//! Arrays in memory.

use std::{
    io::{self, Write},
    path::Path,
};

use sunder_core::memory;

use super::{Dtype, Element, header, shape_text};
use crate::{Result, output};

/// A row-major array.
pub struct Array<T> {
    pub shape: Vec<usize>,
    pub data: Vec<T>,
}

/// How many elements `shape` has. As in NumPy, its lengths must have a product that fits even beside a zero.
pub fn element_count(shape: &[usize]) -> Result<usize> {
    let product = shape.iter().try_fold(1usize, |product, &length| product.checked_mul(length.max(1)));
    let product = product.ok_or_else(|| format!("the shape {} is too large for any memory", shape_text(shape)))?;
    Ok(if shape.contains(&0) { 0 } else { product })
}

/// The distance between neighbours along each axis of a row-major array.
pub fn strides(shape: &[usize]) -> Vec<usize> {
    (1..=shape.len()).map(|next| shape[next..].iter().product()).collect()
}

/// The position of the `index`th element of `shape`, counted row by row, under other `strides`.
pub fn offset(mut index: usize, shape: &[usize], strides: &[usize]) -> usize {
    let mut offset = 0;
    for (length, stride) in shape.iter().zip(strides).rev() {
        offset += index % length * stride;
        index /= length;
    }
    offset
}

impl<T: Element> Array<T> {
    pub fn zeros(shape: Vec<usize>) -> Result<Self> {
        Ok(Self { data: memory::zeroed_vec(element_count(&shape)?)?, shape })
    }

    /// The array whose axis `i` is this one's axis `order[i]`.
    pub fn transposed(self, order: &[usize]) -> Result<Self> {
        if order.is_sorted() {
            return Ok(self);
        }
        let pick = |values: &[usize]| Vec::from_iter(order.iter().map(|&axis| values[axis]));
        let (mut result, strides, last) =
            (Self::zeros(pick(&self.shape))?, pick(&strides(&self.shape)), order.len() - 1);
        for (index, row) in result.data.chunks_mut(result.shape[last].max(1)).enumerate() {
            let sources =
                self.data[offset(index, &result.shape[..last], &strides[..last])..].iter().step_by(strides[last]);
            row.iter_mut().zip(sources).for_each(|(to, &from)| *to = from);
        }
        Ok(result)
    }

    /// The array with axis `from` moved to place `to`.
    pub fn with_axis_moved(self, from: usize, to: usize) -> Result<Self> {
        let mut order = Vec::from_iter((0..self.shape.len()).filter(|&axis| axis != from));
        order.insert(to, from);
        self.transposed(&order)
    }

    pub fn converted<U: Element>(self) -> Result<Array<U>> {
        let mut result = Array::zeros(self.shape)?;
        result.data.iter_mut().zip(self.data).for_each(|(to, from)| *to = U::from_scalar(from.scalar()));
        Ok(result)
    }

    /// Writes `.npy` to a file, unless its name ends in `.txt` or `.csv`; text goes to standard output too.
    pub fn write(&self, path: Option<&Path>) -> Result<()> {
        let extension = path.map(|path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
        output::write(path, |out| match extension.as_deref() {
            None | Some("txt") => self.write_text(out, " "),
            Some("csv") => self.write_text(out, ","),
            _ => {
                header::write(out, T::DTYPE, &self.shape).and_then(|()| out.write_all(bytemuck::cast_slice(&self.data)))
            }
        })
    }

    /// Writes integers as the type `dtype`, which holds them all.
    pub fn write_as(self, dtype: Dtype, path: Option<&Path>) -> Result<()> {
        macro_rules! first_of {
            ($($element:ty),*) => {
                $(if dtype == <$element>::DTYPE && dtype != T::DTYPE {
                    return self.converted::<$element>()?.write(path);
                })*
            };
        }
        if T::DTYPE.is_integer() {
            first_of!(u8, i8, u16, i16, u32, i32, u64);
        }
        self.write(path)
    }

    /// A line for each row, or for each element of a vector, as `numpy.savetxt` does.
    fn write_text(&self, out: &mut dyn Write, separator: &str) -> io::Result<()> {
        let width = if let [_, .., last] = self.shape[..] { last } else { 1 };
        for (index, value) in self.data.iter().enumerate() {
            write!(out, "{}{}", value.text(), if (index + 1) % width == 0 { "\n" } else { separator })?;
        }
        Ok(())
    }
}
