//! The names of the instruction sets.

use std::{error::Error, fmt, str::FromStr};

use crate::Arch;

/// An instruction set that the kernels have code for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Isa {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2 with FMA, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// AVX-512 F, CD, DQ, BW and VL.
    Avx512,
    /// AVX-512 with IFMA, VBMI and VBMI2.
    Avx512Ifma,
    /// The vector unit of 64-bit Arm.
    Neon,
}

impl Isa {
    /// Every instruction set, the weaker first within a family.
    pub const ALL: &[Isa] = &[Isa::Portable, Isa::Avx2, Isa::Avx512, Isa::Avx512Ifma, Isa::Neon];

    /// The name that `SUNDER_ISA` and profiles use.
    pub const fn name(self) -> &'static str {
        match self {
            Isa::Portable => "portable",
            Isa::Avx2 => "avx2",
            Isa::Avx512 => "avx512",
            Isa::Avx512Ifma => "avx512ifma",
            Isa::Neon => "neon",
        }
    }

    /// Whether this processor can run it.
    pub fn is_available(self) -> bool {
        Arch::at_most(self).isa() == self
    }

    /// The instruction sets that this processor can run, the weakest first.
    pub fn available() -> impl Iterator<Item = Isa> {
        Self::ALL.iter().copied().filter(|isa| isa.is_available())
    }

    /// The strongest instruction set that this processor can run.
    pub fn best() -> Isa {
        Arch::best().isa()
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Isa {
    type Err = UnknownIsa;

    fn from_str(text: &str) -> Result<Self, UnknownIsa> {
        let named = |isa: &Isa| isa.name().eq_ignore_ascii_case(text.trim());
        Self::ALL.iter().copied().find(named).ok_or_else(|| UnknownIsa(text.to_owned()))
    }
}

/// The error of parsing a name that is no [`Isa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownIsa(String);

impl fmt::Display for UnknownIsa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Isa::ALL.iter().map(|isa| isa.name()).collect();
        write!(f, "{:?} is no instruction set; choose from {}", self.0, names.join(", "))
    }
}

impl Error for UnknownIsa {}
