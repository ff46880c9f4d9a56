//! The element types of arrays, and conversions between them.

use std::fmt;

use bytemuck::{Pod, pod_read_unaligned};
use num_complex::Complex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Unsigned,
    Signed,
    Float,
    Complex,
}

/// One of NumPy's integer types, float32, float64, complex64 or complex128.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dtype {
    pub class: Class,
    pub bytes: usize,
}

const LETTERS: [(Class, char); 4] =
    [(Class::Unsigned, 'u'), (Class::Signed, 'i'), (Class::Float, 'f'), (Class::Complex, 'c')];

impl Dtype {
    /// The type that a header's `descr` names, and whether its bytes are in the opposite order to this machine's.
    pub fn parse(descr: &str) -> Option<(Self, bool)> {
        let name = descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr);
        let (class, bytes) =
            LETTERS.into_iter().find_map(|(class, letter)| Some((class, name.strip_prefix(letter)?)))?;
        let sizes: &[usize] = match class {
            Class::Unsigned | Class::Signed => &[1, 2, 4, 8],
            Class::Float => &[4, 8],
            Class::Complex => &[8, 16],
        };
        let bytes = bytes.parse().ok().filter(|bytes| sizes.contains(bytes))?;
        Some((Self { class, bytes }, descr.starts_with(if cfg!(target_endian = "little") { '>' } else { '<' })))
    }

    /// The `descr` of this type in this machine's byte order.
    pub fn descr(self) -> String {
        let native = if cfg!(target_endian = "little") { '<' } else { '>' };
        format!("{}{}{}", if self.bytes == 1 { '|' } else { native }, LETTERS[self.class as usize].1, self.bytes)
    }

    pub fn is_integer(self) -> bool {
        self.class <= Class::Signed
    }

    /// The bytes of one real part.
    pub fn part_bytes(self) -> usize {
        if self.class == Class::Complex { self.bytes / 2 } else { self.bytes }
    }

    /// The type that NumPy gives to a result of these two.
    pub fn promote(self, other: Self) -> Self {
        let (low, high) = if self.class <= other.class { (self, other) } else { (other, self) };
        // A signed integer or a float holds an integer of another class only if it is twice as wide.
        let needed = if low.is_integer() && low.class != high.class { 2 * low.bytes } else { low.part_bytes() };
        let part = needed.max(high.part_bytes());
        match high.class {
            Class::Signed if part > 8 => f64::DTYPE,
            Class::Complex => Self { class: Class::Complex, bytes: 2 * part.min(8) },
            class => Self { class, bytes: part.min(8) },
        }
    }

    /// The value in `bytes`, which are in this machine's order.
    pub fn decode(self, bytes: &[u8]) -> Scalar {
        macro_rules! first_of {
            ($($element:ty),*) => {
                $(if self == <$element>::DTYPE {
                    return pod_read_unaligned::<$element>(bytes).scalar();
                })*
            };
        }
        first_of!(f64, f32, i64, i32, Complex<f32>, u8, i8, u16, i16, u32, u64);
        pod_read_unaligned::<Complex<f64>>(bytes).scalar()
    }

    /// Whether this integer type holds `value`.
    pub fn holds(self, value: i128) -> bool {
        let span = 1i128 << (8 * self.bytes);
        if self.class == Class::Signed { -span / 2..span / 2 } else { 0..span }.contains(&value)
    }
}

impl fmt::Display for Dtype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", ["uint", "int", "float", "complex"][self.class as usize], 8 * self.bytes)
    }
}

/// Any element's value, exactly.
#[derive(Clone, Copy)]
pub enum Scalar {
    Integer(i128),
    Complex(f64, f64),
}

/// A Rust type with a [`Dtype`].
pub trait Element: Pod + Send + Sync {
    const DTYPE: Dtype;

    fn scalar(self) -> Scalar;

    /// Converts as `as` does; a real type takes the real part.
    fn from_scalar(scalar: Scalar) -> Self;

    /// Text that Python reads back to the same value.
    fn text(self) -> String;
}

macro_rules! real_elements {
    ($($class:ident: $($element:ty),* => |$value:ident| $scalar:expr;)*) => {$($(
        impl Element for $element {
            const DTYPE: Dtype = Dtype { class: Class::$class, bytes: size_of::<Self>() };

            fn scalar(self) -> Scalar {
                let $value = self.into();
                $scalar
            }

            fn from_scalar(scalar: Scalar) -> Self {
                match scalar {
                    Scalar::Integer(value) => value as Self,
                    Scalar::Complex(real, _) => real as Self,
                }
            }

            fn text(self) -> String {
                format!("{self:?}").to_lowercase()
            }
        }
    )*)*};
}

real_elements! {
    Unsigned: u8, u16, u32, u64 => |value| Scalar::Integer(value);
    Signed: i8, i16, i32, i64 => |value| Scalar::Integer(value);
    Float: f32, f64 => |value| Scalar::Complex(value, 0.0);
}

macro_rules! complex_elements {
    ($($real:ty),*) => {$(
        impl Element for Complex<$real> {
            const DTYPE: Dtype = Dtype { class: Class::Complex, bytes: size_of::<Self>() };

            fn scalar(self) -> Scalar {
                Scalar::Complex(self.re.into(), self.im.into())
            }

            fn from_scalar(scalar: Scalar) -> Self {
                match scalar {
                    Scalar::Integer(value) => Self::new(value as $real, 0.0),
                    Scalar::Complex(real, imaginary) => Self::new(real as $real, imaginary as $real),
                }
            }

            fn text(self) -> String {
                let imaginary = self.im.text();
                format!("{}{}{imaginary}j", self.re.text(), if imaginary.starts_with('-') { "" } else { "+" })
            }
        }
    )*};
}

complex_elements!(f32, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_are_promoted_as_in_numpy() {
        let table = "u1 i1 i2, u4 i2 i8, u8 i1 f8, u1 i4 i4, u2 u4 u4, i2 f4 f4, i4 f4 f8, i8 f4 f8, u1 f8 f8, \
                     f4 f8 f8, f4 c8 c8, f8 c8 c16, i2 c8 c8, i4 c8 c16, c8 c16 c16, i1 i1 i1";
        for row in table.split(", ") {
            let types = Vec::from_iter(row.split(' ').map(|name| Dtype::parse(name).unwrap().0));
            assert_eq!([types[0].promote(types[1]), types[1].promote(types[0])], [types[2]; 2], "{row}");
        }
    }
}
