//! `sunder run mul`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use clap::Args;
use sunder_bigint::limbs;
use sunder_core::{Context, files, memory};

use crate::{
    Result,
    output::{self, InFile},
};

#[derive(Args)]
pub struct Mul {
    /// Two or more files, each with one integer, which may be wrapped over lines
    #[arg(value_name = "FILE", num_args = 2.., required = true)]
    files: Vec<PathBuf>,
    /// Write the product in hexadecimal
    #[arg(long)]
    hex: bool,
}

/// An integer as it is written, without its layout.
#[derive(Debug, PartialEq)]
struct Numeral {
    is_negative: bool,
    radix: u32,
    digits: Vec<u8>,
}

impl Numeral {
    /// Allows line ends and spaces around them, the backslash that `bc` wraps with, and Python's underscores.
    fn parse(text: &str) -> Result<Self, String> {
        let signed = text.trim();
        let unsigned = signed.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(signed);
        let is_negative = unsigned.len() < signed.len() && !signed.starts_with('+');
        let hexadecimal = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X"));
        let (radix, body) = hexadecimal.map_or((10, unsigned), |body| (16, body));
        let mut digits = memory::vec_with_capacity(body.len()).map_err(|error| error.to_string())?;
        for line in body.lines().map(|line| line.trim_end().trim_end_matches('\\').trim()) {
            if let Some((at, stray)) = line.char_indices().find(|&(_, c)| !c.is_digit(radix) && c != '_') {
                let (line, column) = files::line_and_column(text, line.as_ptr().addr() - text.as_ptr().addr() + at);
                return Err(format!("line {line}, column {column}: {}", complaint(stray, radix)));
            }
            digits.extend(line.bytes().filter(|&byte| byte != b'_'));
        }
        if digits.is_empty() {
            Err("there are no digits in the file".into())
        } else {
            Ok(Self { is_negative, radix, digits })
        }
    }

    fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).in_file(path)?;
        if bytes.starts_with(b"\x93NUMPY") {
            return Err("this is a .npy file, and mul reads an integer as text; for arrays there is matmul")
                .in_file(path);
        }
        Self::parse(&files::decode_text(bytes)).in_file(path)
    }

    fn magnitude(&self, cx: &Context) -> Result<Vec<u64>> {
        let mut magnitude = memory::zeroed_vec(limbs::max_limbs(self.digits.len(), self.radix)?)?;
        limbs::from_digits_with(&mut magnitude, &self.digits, self.radix, cx)?;
        Ok(magnitude)
    }
}

fn complaint(stray: char, radix: u32) -> String {
    let hint = match stray {
        char::REPLACEMENT_CHARACTER => return "these bytes are not text in UTF-8 or UTF-16".into(),
        _ if stray.is_whitespace() || ",;'".contains(stray) => "; a file holds one integer, without separators",
        '.' => "; a file holds one integer, without a fraction or separators",
        'e' | 'E' => "; write an exponent out, or start a hexadecimal number with 0x",
        _ if stray.is_ascii_hexdigit() => "; a hexadecimal number starts with 0x",
        _ => "",
    };
    format!("{stray:?} is not a {} digit{hint}", if radix == 16 { "hexadecimal" } else { "decimal" })
}

impl Mul {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let (mut is_negative, mut factors) = (false, Vec::new());
        for path in &self.files {
            let numeral = Numeral::read(path)?;
            is_negative ^= numeral.is_negative;
            factors.push(numeral.magnitude(cx).in_file(path)?);
        }
        let product = limbs::product_with(&Vec::from_iter(factors.iter().map(Vec::as_slice)), cx)?;
        let (radix, prefix) = if self.hex { (16, "0x") } else { (10, "") };
        let mut digits = memory::zeroed_vec(limbs::max_digits(&product, radix)?)?;
        let length = limbs::to_digits_with(&mut digits, &product, radix, cx)?;
        let sign = if is_negative && product.iter().any(|&limb| limb != 0) { "-" } else { "" };
        let parts = [sign.as_bytes(), prefix.as_bytes(), &digits[..length], b"\n"];
        output::write(out, |out| parts.iter().try_for_each(|part| out.write_all(part)))
    }
}
