//! From a shape to the tree of nodes that transforms it. Nothing is timed, so a plan depends only on its context.

mod choose;
mod cost;
pub mod factors;
mod recipe;
mod shapes;

use bytemuck::Zeroable;
use num_complex::Complex;
use sunder_core::{Context, Result, cutoffs::fft::THREADS, memory};

pub use self::shapes::{Planned, Summary, plan_complex, plan_real};
use self::{choose::Chooser, recipe::Recipe};
use crate::{
    Float,
    algorithm::{
        Node, axes::Identity, blocked::Blocked, bluestein::Bluestein, buffered::Buffered, decimation::Decimation,
        four_step::FourStep, mixed_radix::MixedRadix, planar::Planar, rader::Rader, short::Short, strips::Strips,
    },
    leaf::LeafSet,
    table::Table,
};

/// Builds nodes, and keeps account of what they hold and do.
pub struct Planner<'a, T: 'static> {
    pub cx: &'a Context,
    /// Widest first.
    tiers: Vec<LeafSet<T>>,
    chooser: Chooser,
    table_bytes: usize,
    /// Whether a node can use threads.
    pub forks: bool,
    /// The recipes so far, in the order in which a forward transform runs them.
    steps: Vec<String>,
}

impl<'a, T: Float> Planner<'a, T> {
    pub fn new(cx: &'a Context) -> Self {
        let tiers = T::leaves(cx.arch());
        Self { cx, chooser: Chooser::new(&tiers, cx), tiers, table_bytes: 0, forks: false, steps: Vec::new() }
    }

    /// The transform of one length.
    pub fn complex(&mut self, len: usize) -> Result<Node<T>> {
        let recipe = self.chooser.recipe(len);
        self.steps.push(recipe.to_string());
        self.build(&recipe)
    }

    fn build(&mut self, recipe: &Recipe) -> Result<Node<T>> {
        Ok(match *recipe {
            Recipe::Identity => Box::new(Identity),
            Recipe::Codelet { len, tier } => Box::new(Short::codelet(self, self.tiers[tier], len)?),
            Recipe::Direct { len, tier } => Box::new(Short::direct(self, self.tiers[tier], len)?),
            Recipe::MixedRadix { ref radices, tier } => MixedRadix::new(self, self.tiers[tier], radices)?.into_node(),
            Recipe::Planar { ref radices, tier } => Planar::new(self, self.tiers[tier], radices)?.into_node(),
            Recipe::Blocked { ref inner, ref outer, tier } => {
                Box::new(Blocked::new(self, self.tiers[tier], inner, outer)?)
            }
            Recipe::FourStep { ref first, ref second, tier } => {
                Box::new(FourStep::new(self, self.tiers[tier], first, second)?)
            }
            Recipe::Rader { prime, ref inner } => {
                let inner = self.build(inner)?;
                Box::new(Rader::new(self, prime, inner)?)
            }
            Recipe::Bluestein { len, padded, ref inner } => {
                let inner = self.build(inner)?;
                Box::new(Bluestein::new(self, len, padded, inner)?)
            }
            Recipe::Decimation { ref radices, tier, prime, ref row } => {
                let (row, columns) = (self.build(row)?, Strips::new(self, self.tiers[tier], radices, prime)?);
                Box::new(Decimation::new(self, row, columns)?)
            }
        })
    }

    pub fn widest(&self) -> LeafSet<T> {
        self.tiers[0]
    }

    /// The widest leaves whose registers hold at most `width` values, or the narrowest.
    pub fn widest_within(&self, width: usize) -> LeafSet<T> {
        self.tiers[self.chooser.tier_within(width)]
    }

    /// The leaves that take the fewest steps over `len` values, if what does not fill a register goes one by one.
    pub fn quickest_for(&self, len: usize) -> LeafSet<T> {
        let steps = |leaves: &LeafSet<T>| len / leaves.traits().width + len % leaves.traits().width;
        self.tiers.iter().copied().min_by_key(steps).expect("there is a portable tier")
    }

    /// Whether `len` complex values count as fitting the cache.
    pub fn is_cached(&self, len: usize) -> bool {
        self.chooser.is_cached(len)
    }

    /// Whether `len` complex values are worth several threads.
    pub fn is_large(&self, len: usize) -> bool {
        len * size_of::<Complex<T>>() >= self.cx.cutoff(&THREADS)
    }

    pub fn zeroed(&mut self, len: usize) -> Result<Table<T>> {
        let table = Table::zeroed(len)?;
        self.table_bytes += size_of_val(&*table);
        Ok(table)
    }

    pub fn table(&mut self, len: usize, entry: impl Fn(usize) -> Complex<T>) -> Result<Table<T>> {
        let mut table = self.zeroed(len)?;
        table.iter_mut().enumerate().for_each(|(i, value)| *value = entry(i));
        Ok(table)
    }

    /// The twiddle factors of both directions.
    pub fn with_conjugates(&mut self, forward: Table<T>) -> Result<[Table<T>; 2]> {
        let inverse = self.table(forward.len(), |i| forward[i].conj())?;
        Ok([forward, inverse])
    }

    pub fn indices<I: Zeroable>(&mut self, len: usize) -> Result<Vec<I>> {
        let indices = memory::zeroed_vec(len)?;
        self.table_bytes += size_of_val(&*indices);
        Ok(indices)
    }
}
