//! Plans the axes of an array, from the innermost outwards.

use sunder_core::{Context, Result};

use super::{Planner, recipe::Product};
use crate::{
    Float, Spec,
    algorithm::{
        Node, RealNode,
        axes::{Identity, Repeat, Sequence, Transposed},
        real::{Even, Odd},
        real_axes::{Empty, Halved, RealSequence},
        strips::Strips,
    },
    spec::Axis,
};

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
        for axis in axes.iter().rev().filter(|axis| axis.len > 1) {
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
        let (mut len, width) = (axes[halved].len, volume(&axes[halved + 1..]));
        let mut part = self.real(len)?;
        if width > 1 {
            self.wrap_step("transposed");
            let bins = part.bins * width;
            part = Halved { node: Box::new(Transposed(self.repeat(width, len, self.is_large(part.bins), part))), bins };
            len *= width;
            if let Some(inner) = self.array(&spectrum[halved..])? {
                part = Halved { node: Box::new(RealSequence(part, inner)), bins };
            }
        }
        for axis in axes[..halved].iter().rev().filter(|axis| axis.len > 1) {
            let (width, bins) = (part.bins, part.bins * axis.len);
            part = Halved { node: Box::new(self.repeat(axis.len, len, self.is_large(width), part)), bins };
            if axis.transformed {
                part = Halved { node: Box::new(RealSequence(part, self.columns(axis.len, width)?)), bins };
            }
            len *= axis.len;
        }
        Ok(part.node)
    }

    fn real(&mut self, len: usize) -> Result<Halved<T>> {
        let even = len.is_multiple_of(2);
        let node: RealNode<T> =
            if even { Box::new(Even::new(self, len)?) } else { Box::new(Odd { len, inner: self.complex(len)? }) };
        self.wrap_step(if even { "real-as-pairs" } else { "real-as-complex" });
        Ok(Halved { node, bins: len / 2 + 1 })
    }

    fn wrap_step(&mut self, name: &str) {
        if let Some(step) = self.steps.last_mut() {
            *step = format!("{name}({step})");
        }
    }
}
