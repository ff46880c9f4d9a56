//! The header of a `.npy` file: a mark, a version, a length, and a Python dictionary.
//!
//! No length that it claims is believed before it has been compared with a limit or with the file.

use std::io::{self, Read, Write};

use py_literal::Value;

use super::{Dtype, shape_text};
use crate::Result;

const MARK: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const MOST_BYTES: usize = 10_000;
/// NumPy starts the data at a multiple of this.
const ALIGNMENT: usize = 64;
const SUPPORTED: &str = "integers, float32, float64, complex64 and complex128 are supported";

pub struct Header {
    pub dtype: Dtype,
    pub is_swapped: bool,
    pub is_fortran: bool,
    pub shape: Vec<usize>,
    /// Its own length in the file.
    pub bytes: usize,
}

fn read_bytes(reader: &mut dyn Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(count as u64).read_to_end(&mut bytes)?;
    if bytes.len() == count { Ok(bytes) } else { Err("the file ends inside its header".into()) }
}

impl Header {
    pub fn read(reader: &mut dyn Read) -> Result<Self> {
        let mut mark = Vec::new();
        reader.take(MARK.len() as u64).read_to_end(&mut mark)?;
        match &mark[..] {
            MARK => {}
            [] => return Err("the file is empty".into()),
            [b'P', b'K', ..] => {
                return Err("this is an archive such as .npz; save the one array with numpy.save".into());
            }
            _ => return Err("this is not a .npy file, as numpy.save writes them".into()),
        }
        let length_bytes = match read_bytes(reader, 2)?[..] {
            [1, 0] => 2,
            [2 | 3, 0] => 4,
            ref version => {
                return Err(format!("version {}.{} of the .npy format is unknown", version[0], version[1]).into());
            }
        };
        let length = read_bytes(reader, length_bytes)?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        if length > MOST_BYTES {
            return Err(format!("the header claims to be {length} bytes long, and the limit is {MOST_BYTES}").into());
        }
        let text = read_bytes(reader, length)?;
        Self::parse(&String::from_utf8_lossy(&text), MARK.len() + 2 + length_bytes + length)
    }

    fn parse(text: &str, bytes: usize) -> Result<Self> {
        // Only a record type has more brackets than these two, and deep nesting would take the parser forever.
        if text.matches(['{', '(', '[']).count() > 2 {
            return Err(format!("the array has records with fields; {SUPPORTED}").into());
        }
        // NumPy on Python 2 wrote an L after each length.
        let dictionary = text.trim().replace("L,", ",").replace("L)", ")").parse::<Value>().ok();
        let entry = |key: &str| {
            let entries = dictionary.as_ref()?.as_dict()?;
            entries.iter().find(|(name, _)| name.as_string().is_some_and(|name| name == key)).map(|(_, value)| value)
        };
        let damaged = |key: &str| format!("the header is damaged: it has no valid '{key}'");
        let descr = entry("descr").and_then(Value::as_string).ok_or_else(|| damaged("descr"))?;
        let (dtype, is_swapped) =
            Dtype::parse(descr).ok_or_else(|| format!("the array has the type '{descr:.20}'; {SUPPORTED}"))?;
        let is_fortran = entry("fortran_order").and_then(Value::as_boolean).ok_or_else(|| damaged("fortran_order"))?;
        let lengths = |tuple: &Vec<Value>| tuple.iter().map(|length| length.as_integer()?.try_into().ok()).collect();
        let shape = entry("shape").and_then(Value::as_tuple).and_then(lengths).ok_or_else(|| damaged("shape"))?;
        Ok(Self { dtype, is_swapped, is_fortran, shape, bytes })
    }
}

/// Writes the header of a row-major array in this machine's byte order.
pub fn write(out: &mut dyn Write, dtype: Dtype, shape: &[usize]) -> io::Result<()> {
    let text = format!("{{'descr': '{}', 'fortran_order': False, 'shape': {}, }}", dtype.descr(), shape_text(shape));
    let before = MARK.len() + 4;
    let length = (before + text.len() + 1).next_multiple_of(ALIGNMENT) - before;
    out.write_all(&[MARK, &[1, 0], &u16::try_from(length).map_err(io::Error::other)?.to_le_bytes()].concat())?;
    writeln!(out, "{text:<0$}", length - 1)
}
