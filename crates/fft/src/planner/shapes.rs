//! Plans the axes of an array, from the innermost outwards.

use sunder_core::{Context, Result, cutoffs::fft::BLOCK};

use super::{Planner, recipe::Product};
use crate::{
    Float, Spec,
    algorithm::{
        Node, RealNode,
        axes::{Identity, Repeat, Sequence, Transposed},
        buffered::Buffered,
        columns::Columns,
        real::{Even, Odd},
        real_array::EvenArray,
        real_axes::{Empty, Halved, RealSequence},
        real_four_step::RealFourStep,
        short::ShortReal,
        small_array::{SMALL_ARRAY_BYTES, SmallArray},
        strips::Strips,
    },
    spec::Axis,
};

/// A real array of this many first-level caches, at most, can afford a pass of its own to undo the pairs.
const PAIRED_BLOCKS: usize = 4;

/// Rows of a small real array are read as pairs from this length. Shorter ones are quicker by their sums.
const PAIRED_ROW: usize = 16;
/// The most axes that a small array adds to its rows. Each takes a buffer on the stack.
const SMALL_AXES: usize = 2;

/// What a plan knows beside its nodes.
pub struct Summary<T> {
    /// The values of the data, or of a real signal.
    pub len: usize,
    /// The values of the spectrum.
    pub bins: usize,
    /// By direction.
    pub scales: [T; 2],
    /// Whether it is large enough for threads, and can use them.
    pub forks: bool,
    pub table_bytes: usize,
    pub recipe: String,
}

pub struct Planned<N, T>(pub N, pub Summary<T>);

pub fn plan_complex<T: Float>(spec: &Spec, cx: &Context) -> Result<Planned<Node<T>, T>> {
    let (axes, mut planner) = (spec.checked_axes()?, Planner::new(cx));
    let len = volume(&axes);
    let root = planner.array(if len == 0 { &[] } else { &axes })?.unwrap_or_else(|| Box::new(Identity));
    Ok(Planned(root, planner.summary(spec, &axes, len)))
}

pub fn plan_real<T: Float>(spec: &Spec, cx: &Context) -> Result<Planned<RealNode<T>, T>> {
    let (axes, halved, mut planner) = (spec.checked_axes()?, spec.halved_axis()?, Planner::new(cx));
    let mut spectrum = axes.clone();
    spectrum[halved] = Axis { len: axes[halved].len / 2 + 1, transformed: false };
    let root = if volume(&axes) == 0 { Box::new(Empty) } else { planner.real_array(&axes, halved, &spectrum)? };
    Ok(Planned(root, planner.summary(spec, &axes, volume(&spectrum))))
}

fn volume(axes: &[Axis]) -> usize {
    axes.iter().map(|axis| axis.len).product()
}

impl<T: Float> Planner<'_, T> {
    fn summary(self, spec: &Spec, axes: &[Axis], bins: usize) -> Summary<T> {
        let points = axes.iter().filter(|axis| axis.transformed).map(|axis| axis.len.max(1)).product();
        let steps = if self.steps.is_empty() { "identity".to_owned() } else { self.steps.join(", then ") };
        Summary {
            len: volume(axes),
            bins,
            scales: spec.scaling().factors(points).map(T::of),
            forks: self.forks && self.is_large(bins),
            table_bytes: self.table_bytes,
            recipe: format!("{steps} on {}", self.widest().traits().isa),
        }
    }

    fn repeat<N>(&mut self, count: usize, len: usize, large: bool, each: N) -> Repeat<N> {
        let large = large && self.forks;
        self.forks = true;
        Repeat { count, len, large, each }
    }

    /// The transform of an array, unless it is the identity.
    fn array(&mut self, axes: &[Axis]) -> Result<Option<Node<T>>> {
        let (mut node, mut len) = (None::<Node<T>>, 1);
        for (depth, axis) in axes.iter().rev().filter(|axis| axis.len > 1).enumerate() {
            if let Some(slices) = node.as_ref().and_then(|node| node.kernel()).filter(|_| depth <= SMALL_AXES)
                && let Some(columns) = self.small_columns(axis, len)?
            {
                node = Some(SmallArray::new(slices, columns, len).into_node());
                len *= axis.len;
                continue;
            }
            let slices = node.map(|each| Box::new(self.repeat(axis.len, len, self.is_large(len), each)) as Node<T>);
            let columns = axis.transformed.then(|| self.columns(axis.len, len)).transpose()?;
            node = match (slices, columns) {
                (Some(slices), Some(columns)) => Some(Box::new(Sequence(slices, columns))),
                (slices, columns) => slices.or(columns),
            };
            len *= axis.len;
        }
        Ok(node)
    }

    /// Whether `len` complex values make a [`SmallArray`].
    fn is_small(&self, len: usize) -> bool {
        len * 2 * size_of::<T>() <= SMALL_ARRAY_BYTES && !self.is_large(len)
    }

    /// The transform of `width` columns along `axis`, if they make a [`SmallArray`].
    fn small_columns(&mut self, axis: &Axis, width: usize) -> Result<Option<Columns<T>>> {
        let is_small = axis.transformed && self.is_small(axis.len * width);
        let Some((radices, tier)) = is_small.then(|| self.chooser.columns(axis.len, width)).flatten() else {
            return Ok(None);
        };
        self.steps.push(format!("columns({})", Product(&radices)));
        Columns::new(self, self.tiers[tier], &radices, width).map(Some)
    }

    /// The transform of `width` columns of `len`.
    fn columns(&mut self, len: usize, width: usize) -> Result<Node<T>> {
        if width == 1 {
            return self.complex(len);
        }
        if let Some((radices, tier)) = self.chooser.columns(len, width) {
            self.steps.push(format!("columns({})", Product(&radices)));
            return Ok(Box::new(Strips::new(self, self.tiers[tier], &radices, width)?));
        }
        let each = self.complex(len)?;
        self.wrap_step("transposed");
        Ok(Box::new(Transposed(self.repeat(width, len, self.is_large(len), each))))
    }

    fn real_array(&mut self, axes: &[Axis], halved: usize, spectrum: &[Axis]) -> Result<RealNode<T>> {
        let width = volume(&axes[halved + 1..]);
        let outer = if width == 1 { self.first_paired_axis(&axes[..=halved]) } else { halved };
        let mut len = volume(&axes[outer..=halved]);
        let mut part = if outer < halved { self.even_array(&axes[outer..=halved])? } else { self.real(len)? };
        if width > 1 {
            self.wrap_step("transposed");
            let bins = part.bins * width;
            part = Halved { node: Box::new(Transposed(self.repeat(width, len, self.is_large(part.bins), part))), bins };
            len *= width;
            if let Some(inner) = self.array(&spectrum[halved..])? {
                part = Halved { node: Box::new(RealSequence(part, inner)), bins };
            }
        }
        for (depth, axis) in axes[..outer].iter().rev().filter(|axis| axis.len > 1).enumerate() {
            let (width, bins) = (part.bins, part.bins * axis.len);
            if let Some(slices) = part.node.short().filter(|_| depth < SMALL_AXES)
                && let Some(columns) = self.small_columns(axis, width)?
            {
                part = Halved { node: Box::new(SmallArray::new(slices, columns, width).into_short()), bins };
            } else {
                part = Halved { node: Box::new(self.repeat(axis.len, len, self.is_large(width), part)), bins };
                if axis.transformed {
                    part = Halved { node: Box::new(RealSequence(part, self.columns(axis.len, width)?)), bins };
                }
            }
            len *= axis.len;
        }
        Ok(part.node)
    }

    /// The outermost axis from which a real array is transformed as one of complex pairs.
    fn first_paired_axis(&self, axes: &[Axis]) -> usize {
        let last = axes.len() - 1;
        let most = self.cx.cutoff(&BLOCK) * PAIRED_BLOCKS / size_of::<T>();
        let (row, is_small) = (axes[last].len, self.is_small(volume(&axes[last.saturating_sub(1)..]) / 2));
        let pairs = row.is_multiple_of(2) && row >= if is_small { PAIRED_ROW } else { 4 };
        let joins = |&first: &usize| pairs && axes[first].transformed && volume(&axes[first..]) <= most;
        (0..last).rev().take_while(joins).last().unwrap_or(last)
    }

    fn even_array(&mut self, axes: &[Axis]) -> Result<Halved<T>> {
        let (outer, half) = (&axes[..axes.len() - 1], axes[axes.len() - 1].len / 2);
        let inner = self.array(&[outer, &[Axis { len: half, transformed: true }]].concat())?;
        self.steps = vec![self.steps.join(", then ")];
        self.wrap_step("real-as-pairs");
        let lens: Vec<_> = outer.iter().map(|axis| axis.len).collect();
        let node = Box::new(EvenArray::new(self, &lens, half, inner.expect("rows have two values or more"))?);
        Ok(Halved { node, bins: volume(outer) * (half + 1) })
    }

    fn real(&mut self, len: usize) -> Result<Halved<T>> {
        let (node, name): (RealNode<T>, _) = if let Some(tier) = self.chooser.real_direct(len) {
            self.steps.push(len.to_string());
            (Box::new(ShortReal::direct(self, self.tiers[tier], len)?), "real-direct")
        } else if len.is_multiple_of(2) {
            (Box::new(Even::new(self, len)?), "real-as-pairs")
        } else if let Some([(first, first_tier), (second, second_tier)]) = self.chooser.real_four_step(len) {
            self.steps.push(format!("{}, {}", Product(&first), Product(&second)));
            let a: usize = first.iter().product();
            let first = Strips::new(self, self.tiers[first_tier], &first, len / a / 2 + 1)?;
            let second = Strips::new(self, self.tiers[second_tier], &second, a / 2 + 1)?;
            (Box::new(RealFourStep::new(self, first, second)?), "real-four-step")
        } else {
            (Box::new(Odd { len, inner: self.complex(len)? }), "real-as-complex")
        };
        self.wrap_step(name);
        Ok(Halved { node, bins: len / 2 + 1 })
    }

    fn wrap_step(&mut self, name: &str) {
        if let Some(step) = self.steps.last_mut() {
            *step = format!("{name}({step})");
        }
    }
}
