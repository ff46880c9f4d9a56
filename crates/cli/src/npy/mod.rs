//! NumPy's `.npy` files, in either order and either byte order.

mod array;
mod dtype;
mod header;

use std::{
    fs::File,
    io::{Cursor, Read},
    path::{Path, PathBuf},
};

use array::element_count;
pub use array::{Array, offset, strides};
pub use dtype::{Class, Dtype, Element, Scalar};
use header::Header;

use crate::{
    Result,
    output::{self, InFile},
};

/// The elements that are converted at a time, so that no second copy of a file is held.
const CHUNK: usize = 1 << 14;

/// A shape as Python prints it.
pub fn shape_text(shape: &[usize]) -> String {
    let lengths = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
    if shape.len() == 1 { format!("({lengths},)") } else { format!("({lengths})") }
}

/// An open file that is known to hold all the data that its header claims.
pub struct Npy {
    pub path: PathBuf,
    header: Header,
    data: Box<dyn Read>,
}

impl Npy {
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_unnamed(path).in_file(path)
    }

    fn open_unnamed(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        let (header, metadata) = (Header::read(&mut file)?, file.metadata()?);
        let claimed = element_count(&header.shape)? as u128 * header.dtype.bytes as u128;
        let (held, data): (u64, Box<dyn Read>) = if metadata.is_file() {
            (metadata.len().saturating_sub(header.bytes as u64), Box::new(file))
        } else {
            // A pipe has no length, so memory grows only as its data arrive.
            let mut bytes = Vec::new();
            file.take(claimed.try_into().unwrap_or(u64::MAX)).read_to_end(&mut bytes)?;
            (bytes.len() as u64, Box::new(Cursor::new(bytes)))
        };
        if claimed > held.into() {
            let (shape, dtype) = (shape_text(&header.shape), header.dtype);
            return Err(
                format!("the header claims {claimed} bytes, {shape} of {dtype}, but the file holds {held}").into()
            );
        }
        if claimed < held.into() {
            output::warn(&format!(
                "{}: the {} bytes after the array are ignored",
                path.display(),
                held - claimed as u64
            ));
        }
        Ok(Self { path: path.to_owned(), header, data })
    }

    pub fn dtype(&self) -> Dtype {
        self.header.dtype
    }

    pub fn shape(&self) -> &[usize] {
        &self.header.shape
    }

    /// The axis that NumPy means by `axis`, which counts from the end if it is negative.
    pub fn axis(&self, axis: isize) -> Result<usize> {
        let rank = self.shape().len();
        let counted = if axis < 0 { rank.checked_add_signed(axis) } else { Some(axis as usize) };
        let missing = || format!("the shape {} has no axis {axis}", shape_text(self.shape()));
        counted.filter(|&axis| axis < rank).ok_or_else(missing).in_file(&self.path)
    }

    /// The array, converted to `T`.
    pub fn read<T: Element>(mut self) -> Result<Array<T>> {
        self.read_unnamed().in_file(&self.path)
    }

    fn read_unnamed<T: Element>(&mut self) -> Result<Array<T>> {
        let dtype = self.dtype();
        // A column-major array is the row-major one of the reversed shape, transposed.
        let mut order = Vec::from_iter(0..self.shape().len());
        if self.header.is_fortran {
            order.reverse();
        }
        let mut array = Array::<T>::zeros(order.iter().map(|&axis| self.shape()[axis]).collect())?;
        if dtype == T::DTYPE {
            self.fill(bytemuck::cast_slice_mut(&mut array.data))?;
        } else {
            let mut buffer = vec![0; CHUNK * dtype.bytes];
            for chunk in array.data.chunks_mut(CHUNK) {
                self.fill(&mut buffer[..chunk.len() * dtype.bytes])?;
                let values = buffer.chunks(dtype.bytes).map(|bytes| T::from_scalar(dtype.decode(bytes)));
                chunk.iter_mut().zip(values).for_each(|(to, value)| *to = value);
            }
        }
        array.transposed(&order)
    }

    /// Reads the next elements, in this machine's byte order.
    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.data.read_exact(bytes)?;
        if self.header.is_swapped {
            bytes.chunks_mut(self.dtype().part_bytes()).for_each(<[u8]>::reverse);
        }
        Ok(())
    }
}
