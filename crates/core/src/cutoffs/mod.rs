//! Every tunable number, declared once with its name, unit, range and default per instruction set.
//!
//! No legal value changes an exact result. Within a module, lower algorithms come first: the tuner keeps that order.

use std::ops::RangeInclusive;

use crate::{Error, ErrorKind, Isa, Result};

/// Declares a module's cutoffs, with defaults for `[portable, avx2, avx512, avx512ifma, neon]`.
macro_rules! cutoffs {
    (group $group:expr; $(
        $(#[doc = $doc:expr])+
        $constant:ident: $kind:ident $name:literal in $unit:literal, $range:expr, $defaults:expr;
    )*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, dead_code)]
        enum Position { $($constant),* }

        $(
            $(#[doc = $doc])+
            pub const $constant: $crate::Cutoff = $crate::Cutoff::built_in(
                $crate::Cutoff::new($name, $crate::cutoffs::Kind::$kind, $unit, $range, $defaults[0])
                    .described(concat!($($doc),+)),
                $group,
                Position::$constant as usize,
                $defaults,
            );
        )*

        pub(super) const ALL: &[$crate::Cutoff] = &[$($constant),*];
    };
}

#[doc(hidden)]
pub mod bigint;
#[doc(hidden)]
pub mod fft;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod mul;
#[doc(hidden)]
pub mod ntt;
#[doc(hidden)]
pub mod poly;
#[doc(hidden)]
pub mod selection;

const GROUPS: [&[Cutoff]; 7] = [ntt::ALL, mul::ALL, bigint::ALL, matrix::ALL, fft::ALL, selection::ALL, poly::ALL];
const SLOTS_PER_GROUP: usize = 24;
pub(crate) const SLOTS: usize = GROUPS.len() * SLOTS_PER_GROUP;

/// What a cutoff decides, which tells the tuner how to search for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The size from which the asymptotically better algorithm takes over.
    Crossover,
    /// The size of a block, usually to fit a cache.
    Block,
    /// The size from which work is shared between threads.
    Grain,
}

/// Where the value in force of a cutoff came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It is the shipped value for the instruction set.
    Default,
    /// A [`Profile`](crate::Profile) set it.
    Profile,
    /// It was set by itself.
    Set,
}

/// The declaration of one tunable number. Its value in force is [`Context::cutoff`](crate::Context::cutoff).
#[derive(Clone, Debug)]
pub struct Cutoff {
    name: &'static str,
    kind: Kind,
    unit: &'static str,
    description: &'static str,
    least: usize,
    most: usize,
    defaults: [usize; 5],
    /// Where a context keeps the value. A user's own cutoff has no place there, and is found by name.
    pub(crate) slot: Option<usize>,
}

impl Cutoff {
    /// Declares a cutoff for the caller's own algorithm. One with the name of a built-in cutoff cannot be set.
    ///
    /// # Panics
    /// If `default` is outside `range`.
    pub const fn new(
        name: &'static str,
        kind: Kind,
        unit: &'static str,
        range: RangeInclusive<usize>,
        default: usize,
    ) -> Self {
        let (least, most) = (*range.start(), *range.end());
        assert!(least <= default && default <= most, "a cutoff's default must lie in its range");
        Self { name, kind, unit, description: "", least, most, defaults: [default; 5], slot: None }
    }

    /// Adds a sentence that says what the cutoff decides.
    #[must_use]
    pub const fn described(self, description: &'static str) -> Self {
        Self { description, ..self }
    }

    const fn built_in(self, group: usize, position: usize, defaults: [usize; 5]) -> Self {
        assert!(position < SLOTS_PER_GROUP, "too many cutoffs in one module");
        let mut i = 0;
        while i < defaults.len() {
            assert!(self.least <= defaults[i] && defaults[i] <= self.most, "a default is outside its range");
            i += 1;
        }
        Self { defaults, slot: Some(group * SLOTS_PER_GROUP + position), ..self }
    }

    /// The name in profiles and flags: the kernel, a dot, and the decision.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The part of the name before the dot.
    pub fn kernel(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |(kernel, _)| kernel)
    }

    /// What it decides.
    pub const fn kind(&self) -> Kind {
        self.kind
    }

    /// What the value counts.
    pub const fn unit(&self) -> &'static str {
        self.unit
    }

    /// A sentence on what it decides.
    pub fn description(&self) -> &'static str {
        self.description.trim()
    }

    /// The legal values.
    pub const fn range(&self) -> RangeInclusive<usize> {
        self.least..=self.most
    }

    /// The shipped value on an instruction set.
    pub const fn default_for(&self, isa: Isa) -> usize {
        self.defaults[isa as usize]
    }

    pub(crate) fn validate(&self, value: usize) -> Result<()> {
        // Values are kept by name, and the kernels rely on the ranges of theirs.
        if self.slot.is_none() && all().any(|built_in| built_in.name == self.name) {
            return Err(Error::new(ErrorKind::Config, format!("{} is the name of a built-in cutoff", self.name)));
        }
        if self.range().contains(&value) { Ok(()) } else { Err(self.refusal(&format!("{value} is outside"))) }
    }

    pub(crate) fn refusal(&self, complaint: &str) -> Error {
        let Self { name, least, most, unit, .. } = self;
        Error::new(ErrorKind::Config, format!("{name} = {complaint} its range, {least} to {most} {unit}"))
    }
}

/// The built-in cutoffs, lower algorithms first.
pub fn all() -> impl Iterator<Item = &'static Cutoff> {
    GROUPS.into_iter().flatten()
}

/// The built-in cutoff called `name`.
///
/// # Errors
/// If there is none; the message gives the nearest name.
pub fn find(name: &str) -> Result<&'static Cutoff> {
    all().find(|cutoff| cutoff.name == name).ok_or_else(|| {
        let nearest = nearest(name, all().map(Cutoff::name));
        Error::new(ErrorKind::Config, format!("no cutoff is called {name:?}; the nearest is {nearest}"))
    })
}

/// The one of `names` that `typed` was most likely meant to be, allowing for a missing or wrong part before the dot.
#[doc(hidden)]
pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> &'a str {
    let typed = String::from_iter(typed.chars().take(100)).to_lowercase();
    let last_part = |name: &str| name.rsplit('.').next().unwrap_or_default().to_owned();
    let distance = |name: &&str| {
        strsim::osa_distance(&typed, name).min(1 + strsim::osa_distance(&last_part(&typed), &last_part(name)))
    };
    names.into_iter().min_by_key(distance).unwrap_or_default()
}
