//! The least and the greatest key, and where they are.

use std::ops::Range;

use sunder_core::{Context, Result};

use crate::{
    Key, check,
    engine::Engine,
    key::{Keys, erase, with_engine},
    wanted::End,
    word::Word,
};

/// The vectors that are searched for their extreme once one of their keys beats the best so far.
const BLOCK: usize = 32;

/// The least key: NaN only if there is no other. O(n).
///
/// # Errors
/// If there are no keys.
pub fn min<T: Key>(keys: &[T]) -> Result<T> {
    argmin(keys).map(|position| keys[position])
}

/// The greatest key: NaN if there is one. O(n).
///
/// # Errors
/// If there are no keys.
pub fn max<T: Key>(keys: &[T]) -> Result<T> {
    argmax(keys).map(|position| keys[position])
}

/// The first position of the least key. O(n).
///
/// ```
/// assert_eq!(sunder_selection::argmin(&[3.0, f64::NAN, 1.0, 1.0])?, 2);
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there are no keys.
pub fn argmin<T: Key>(keys: &[T]) -> Result<usize> {
    argmin_with(keys, Context::global())
}

/// The first position of the greatest key. O(n).
///
/// # Errors
/// If there are no keys.
pub fn argmax<T: Key>(keys: &[T]) -> Result<usize> {
    argmax_with(keys, Context::global())
}

/// [`argmin`] under a context.
///
/// # Errors
/// If there are no keys.
pub fn argmin_with<T: Key>(keys: &[T], cx: &Context) -> Result<usize> {
    check::not_empty(keys.len()).map(|()| first_extreme(erase(keys), End::Low, cx))
}

/// [`argmax`] under a context.
///
/// # Errors
/// If there are no keys.
pub fn argmax_with<T: Key>(keys: &[T], cx: &Context) -> Result<usize> {
    check::not_empty(keys.len()).map(|()| first_extreme(erase(keys), End::High, cx))
}

fn first_extreme(keys: Keys, end: End, cx: &Context) -> usize {
    with_engine!(keys, cx, |engine, words| {
        let (ordinal, block) = engine.extreme(words, end);
        let equals = engine.coding.equals(ordinal);
        // The other zero, or another NaN, may lie in an earlier block.
        let start = if equals.start() == equals.end() { block } else { 0 };
        start
            + engine.first_reaching(&words[start..], end, if end == End::Low { *equals.end() } else { *equals.start() })
    })
}

impl<W: Word> Engine<'_, W> {
    /// The ordinal at `end` of some keys, and a position shortly before the first key that has it.
    pub fn extreme(&self, keys: &[W], end: End) -> (W, usize) {
        let better = |best: (W, usize), next: (W, usize)| match end {
            End::Low if next.0 < best.0 => next,
            End::High if next.0 > best.0 => next,
            _ => best,
        };
        let of_piece = |Range::<usize> { start: mut block, end: len }| loop {
            let rest = len.min(block + BLOCK * self.lanes);
            let best = self.leaves.extreme(&keys[block..rest], end, self.coding);
            let beyond = if end == End::Low { best.checked_sub(&W::one()) } else { best.checked_add(&W::one()) };
            match beyond.map(|ordinal| rest + self.first_reaching(&keys[rest..len], end, ordinal)) {
                Some(next) if next < len => block = next,
                _ => return (best, block),
            }
        };
        self.pieces(keys.len()).reduce(self.cx, of_piece, better)
    }

    /// Swaps the key at one end of the order to that end of the slice.
    pub fn move_to_end(&self, keys: &mut [W], end: End) {
        let (ordinal, block) = self.extreme(keys, end);
        let position = block + self.first_reaching(&keys[block..], end, ordinal);
        keys.swap(position, if end == End::Low { 0 } else { keys.len() - 1 });
    }

    /// The first position of a key that is at `ordinal` or nearer to `end`.
    fn first_reaching(&self, keys: &[W], end: End, ordinal: W) -> usize {
        match end {
            End::Low => self.leaves.find(keys, end, &self.cut(ordinal)),
            End::High => {
                ordinal.checked_sub(&W::one()).map_or(0, |limit| self.leaves.find(keys, end, &self.cut(limit)))
            }
        }
    }
}
