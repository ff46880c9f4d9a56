//! What every algorithm on keys needs at hand.

use sunder_core::{Context, cutoffs::selection::PASS};

use crate::{
    leaf::{Cut, Leaves, Order},
    pieces::Pieces,
    word::{Coding, Kind, Word},
};

/// The vector leaves, the order of the keys and the context.
#[derive(Clone, Copy)]
pub struct Engine<'a, W: Word> {
    pub leaves: &'a dyn Leaves<W>,
    /// The keys in one vector.
    pub lanes: usize,
    pub coding: Coding<W>,
    pub cx: &'a Context,
}

impl<'a, W: Word> Engine<'a, W> {
    pub fn new(kind: Kind, cx: &'a Context) -> Self {
        let leaves = W::leaves(cx.arch());
        Self { leaves, lanes: leaves.lanes(), coding: Coding::of(kind), cx }
    }

    /// The engine for arrays of ordinals.
    pub fn on_ordinals(&self) -> Self {
        Self { coding: Coding::of(Kind::Signed), ..*self }
    }

    /// The test that calls a key low if its ordinal is at most `limit`.
    pub fn cut(&self, limit: W) -> Cut<W> {
        Cut { order: Order::against(self.coding, [limit]), limit }
    }

    /// How one pass over `len` keys is shared between threads.
    pub fn pieces(&self, len: usize) -> Pieces {
        Pieces::new(len, &PASS, self.cx)
    }

    /// The threads that a pass over `len` keys can use.
    pub fn threads_for(&self, len: usize) -> usize {
        self.pieces(len).threads(self.cx)
    }

    /// Runs `phases` on `len` keys, inside the pool if they will fork, so that the caller hands over only once.
    pub fn in_pool<R: Send>(&self, len: usize, phases: impl FnOnce() -> R + Send) -> R {
        if self.threads_for(len) > 1 { self.cx.enter(phases) } else { phases() }
    }
}
