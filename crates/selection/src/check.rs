//! The checks of arguments that several operations share.

use sunder_core::{Error, ErrorKind, Result, memory};

#[inline]
pub fn not_empty(len: usize) -> Result<()> {
    if len == 0 { Err(Error::new(ErrorKind::InvalidArgument, "the input is empty")) } else { Ok(()) }
}

#[inline]
pub fn rank(rank: usize, len: usize) -> Result<()> {
    if rank < len { Ok(()) } else { Err(out_of_range("rank", rank, len)) }
}

/// That `count` of `len` items can be taken.
#[inline]
pub fn count(count: usize, len: usize) -> Result<()> {
    if count <= len { Ok(()) } else { Err(out_of_range("count", count, len)) }
}

/// `ranks` in ascending order and without repeats, if each is below `len`.
pub fn ranks(ranks: &[usize], len: usize) -> Result<Vec<usize>> {
    not_empty(len)?;
    let mut ascending = memory::vec_with_capacity(ranks.len())?;
    for (position, &each) in ranks.iter().enumerate() {
        rank(each, len).map_err(|error| error.at(position))?;
        ascending.push(each);
    }
    ascending.sort_unstable();
    ascending.dedup();
    Ok(ascending)
}

/// That the buffer called `name` has the length that the input calls for.
#[inline]
pub fn length(name: &str, len: usize, expected: usize) -> Result<()> {
    if len == expected { Ok(()) } else { Err(wrong_length(name, len, expected)) }
}

#[cold]
fn out_of_range(what: &str, value: usize, len: usize) -> Error {
    let beyond = || Error::new(ErrorKind::InvalidArgument, format!("{what} {value} is out of range for {len} items"));
    not_empty(len).err().unwrap_or_else(beyond)
}

#[cold]
fn wrong_length(name: &str, len: usize, expected: usize) -> Error {
    Error::new(ErrorKind::Shape, format!("{name} has length {len} but needs {expected}"))
}
