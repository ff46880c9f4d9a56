//! Key patterns and oracles for selection, sorting and searching.

use std::{cmp::Ordering, fmt::Debug};

use bytemuck::Pod;

use crate::Rng;

/// A type of key that the patterns can be made of.
pub trait Sample: Pod + PartialOrd + Debug + Send + Sync {
    /// The name of the type.
    const NAME: &'static str;
    /// The values at the edges of the type, and those that order strangely.
    const AWKWARD: &'static [Self];

    /// A map from all words onto ordinary values of either sign, which keeps their order.
    fn spread(word: u64) -> Self;
    /// The value with the low bits of `word`.
    fn with_bits(word: u64) -> Self;
    /// The bits of the value.
    fn bits(self) -> u64;
    /// The nearest `f64`.
    fn to_f64(self) -> f64;
}

macro_rules! sample {
    ($($key:ident in $bits:ty, |$word:ident| $spread:expr, $awkward:expr;)*) => {$(
        impl Sample for $key {
            const NAME: &'static str = stringify!($key);
            const AWKWARD: &'static [Self] = &$awkward;

            fn spread($word: u64) -> Self {
                $spread
            }

            fn with_bits(word: u64) -> Self {
                bytemuck::cast(word as $bits)
            }

            fn bits(self) -> u64 {
                bytemuck::cast::<Self, $bits>(self).into()
            }

            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

macro_rules! awkward {
    (integer $key:ident) => {
        [$key::MIN, $key::MIN + 1, 0, 1, !0, $key::MAX / 2, $key::MAX / 2 + 1, $key::MAX - 1, $key::MAX]
    };
    (float $key:ident) => {{
        let (tiny, signalling) = ($key::from_bits(1), $key::from_bits($key::INFINITY.to_bits() + 1));
        let (nan, infinity) = ($key::NAN, $key::INFINITY);
        [
            nan,
            -nan,
            signalling,
            -signalling,
            infinity,
            -infinity,
            $key::MAX,
            $key::MIN,
            0.0,
            -0.0,
            tiny,
            -tiny,
            1.0,
            -1.0,
        ]
    }};
}

sample! {
    u32 in u32, |word| (word >> 32) as u32, awkward!(integer u32);
    u64 in u64, |word| word, awkward!(integer u64);
    i32 in u32, |word| (i64::spread(word) >> 32) as i32, awkward!(integer i32);
    i64 in u64, |word| word as i64 ^ i64::MIN, awkward!(integer i64);
    f32 in u32, |word| f64::spread(word) as f32, awkward!(float f32);
    f64 in u64, |word| i64::spread(word) as f64 * 1e-16, awkward!(float f64);
}

macro_rules! patterns {
    ($($(#[$doc:meta])* $pattern:ident,)*) => {
        /// An arrangement of keys.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pattern {
            $($(#[$doc])* $pattern,)*
        }

        impl Pattern {
            /// Every pattern.
            pub const ALL: [Pattern; [$(Pattern::$pattern),*].len()] = [$(Pattern::$pattern),*];
        }
    };
}

patterns! {
    /// Independent and uniform.
    Random,
    /// Draws from 16 values.
    FewDistinct,
    /// Ascending.
    Sorted,
    /// Descending.
    Reversed,
    /// Ascending, and then one random swap for every 100 keys.
    NearlySorted,
    /// Ascending but for the last tenth, which is random.
    RandomTail,
    /// Descending, and then one random swap for every 100 keys.
    NearlyReversed,
    /// Ascending, with the first third moved to the end.
    Rotated,
    /// Ascending and then descending.
    OrganPipe,
    /// Seven ascending runs.
    Sawtooth,
    /// One value.
    Equal,
    /// One value in nine of ten places.
    MostlyEqual,
    /// Neighbouring bit patterns, with a rare one from anywhere.
    Clustered,
    /// Any bit patterns, so for floats every magnitude and some NaNs.
    AnyBits,
    /// Draws from [`Sample::AWKWARD`].
    Awkward,
    /// The same in ascending order, in which the zeros and the NaNs stay mixed, and then one swap.
    AwkwardInOrder,
}

impl Pattern {
    /// `len` keys in this pattern.
    pub fn keys<T: Sample>(self, len: usize, rng: &mut Rng) -> Vec<T> {
        let (stride, base) = (u64::MAX / len.max(1) as u64, rng.word());
        let rising = |rank: usize, rng: &mut Rng| T::spread(rank as u64 * stride + rng.below(stride));
        let key = |i: usize| match self {
            Pattern::Random => T::spread(rng.word()),
            Pattern::FewDistinct => T::spread(mix(base.wrapping_add(rng.below(16)))),
            Pattern::Sorted | Pattern::NearlySorted => rising(i, rng),
            Pattern::Reversed | Pattern::NearlyReversed => rising(len - 1 - i, rng),
            Pattern::RandomTail if i < len - len / 10 => rising(i, rng),
            Pattern::RandomTail => T::spread(rng.word()),
            Pattern::Rotated => rising((i + len / 3) % len, rng),
            Pattern::OrganPipe => rising(2 * i.min(len - 1 - i), rng),
            Pattern::Sawtooth => rising(7 * i % len, rng),
            Pattern::Equal => T::spread(base),
            Pattern::MostlyEqual => T::spread(if rng.below(10) == 0 { rng.word() } else { base }),
            Pattern::Clustered => T::with_bits(if rng.below(50) == 0 { rng.word() } else { base ^ rng.below(500) }),
            Pattern::AnyBits => T::with_bits(rng.word()),
            Pattern::Awkward | Pattern::AwkwardInOrder => rng.pick(T::AWKWARD),
        };
        let mut keys: Vec<T> = (0..len).map(key).collect();
        let swaps = match self {
            Pattern::NearlySorted | Pattern::NearlyReversed => len.div_ceil(100),
            Pattern::AwkwardInOrder => {
                keys.sort_by(order);
                len.min(1)
            }
            _ => 0,
        };
        for _ in 0..swaps {
            keys.swap(rng.within(0..=len - 1), rng.within(0..=len - 1));
        }
        keys
    }
}

fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x2545_f491_4f6c_dd1d) * u128::from(word.rotate_left(29) ^ 0x9fb2_1c65_1e98_df25);
    (product >> 64) as u64 ^ product as u64
}

/// Whether the key is a NaN.
pub fn is_nan<T: PartialOrd>(key: &T) -> bool {
    key.partial_cmp(key).is_none()
}

/// NumPy's order: the two zeros are equal, and all NaNs are equal and last.
pub fn order<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    a.partial_cmp(b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)))
}

/// A hash of the keys' bits that does not depend on their order.
pub fn fingerprint<T: Sample>(keys: &[T]) -> u64 {
    keys.iter().fold(0, |sum, key| sum.wrapping_add(mix(key.bits())))
}

fn check_same_keys<T: Sample>(keys: &[T], original: u64) -> Result<(), String> {
    if fingerprint(keys) == original { Ok(()) } else { Err("a key was lost or changed".into()) }
}

/// Checks that the keys ascend, and are those with the [`fingerprint`] `original`.
///
/// # Errors
/// Says what is wrong.
pub fn check_sorted<T: Sample>(keys: &[T], original: u64) -> Result<(), String> {
    match keys.windows(2).position(|pair| order(&pair[0], &pair[1]).is_gt()) {
        Some(at) => Err(format!("{:?} at {at} comes before {:?}", keys[at], keys[at + 1])),
        None => check_same_keys(keys, original),
    }
}

/// Checks that the keys are partitioned about `rank`, and are those with the [`fingerprint`] `original`.
///
/// # Errors
/// Says what is wrong.
pub fn check_selected<T: Sample>(keys: &[T], rank: usize, original: u64) -> Result<(), String> {
    let misplaced = |at: usize| at != rank && order(&keys[at], &keys[rank]) == rank.cmp(&at);
    match (0..keys.len()).find(|&at| misplaced(at)) {
        Some(at) => Err(format!("{:?} at {at} is on the wrong side of {:?} at {rank}", keys[at], keys[rank])),
        None => check_same_keys(keys, original),
    }
}

/// The positions of the keys in stable ascending order.
pub fn stable_order<T: PartialOrd>(keys: &[T]) -> Vec<usize> {
    let mut positions: Vec<_> = (0..keys.len()).collect();
    positions.sort_by(|&a, &b| order(&keys[a], &keys[b]));
    positions
}

/// The least distance between two of the points, by trying all pairs.
pub fn least_distance(points: &[[f64; 2]]) -> f64 {
    let from_earlier = |i: usize| points[..i].iter().map(move |[x, y]| (x - points[i][0]).hypot(y - points[i][1]));
    (0..points.len()).flat_map(from_earlier).fold(f64::INFINITY, f64::min)
}
