//! The roots of unity of each length, computed on first use and kept.
//!
//! Each is within 2^-57 in both parts before it is rounded, and so within the 0.8·2^-53 that the error bound needs.
//!
//! A node of the transform is a residue modulo x^len - e(angle), where e(4n) is a whole turn for n points.

use once_cell::race::OnceBox;
use sunder_core::{Result, memory};
use sunder_modular::fft::circle::{exact_root, product, rounded};
use sunder_simd::{Arch, Simd, Vector, with_token};

use super::shape::{COUNT, Shape};

/// Every root of one order, as the product of a coarse and a fine one.
struct Circle {
    turn: usize,
    fine_bits: u32,
    coarse: Vec<[i64; 2]>,
    fine: Vec<[i64; 2]>,
}

impl Circle {
    fn new(turn: usize) -> Self {
        let fine_bits = turn.ilog2() / 2;
        let root = |angle| exact_root(angle, turn);
        let coarse = (0..turn).step_by(1 << fine_bits).map(root).collect();
        Self { turn, fine_bits, coarse, fine: (0..1 << fine_bits).map(root).collect() }
    }

    fn root(&self, angle: usize) -> [f64; 2] {
        rounded(product(self.coarse[angle >> self.fine_bits], self.fine[angle & (self.fine.len() - 1)]))
    }

    /// The angle of child `k` of a node that splits by `radix`.
    fn child(&self, angle: usize, radix: usize, k: usize) -> usize {
        (angle + k * self.turn) / radix
    }

    /// Appends the real and then the imaginary parts of a vector of roots.
    fn push_vector(&self, to: &mut Vec<f64>, lanes: usize, angle: impl Fn(usize) -> usize) {
        let start = to.len();
        to.resize(start + 2 * lanes, 0.0);
        for lane in 0..lanes {
            [to[start + lane], to[start + lanes + lane]] = self.root(angle(lane));
        }
    }
}

/// The first three powers of the w for which a node's modulus is x^len - w^radix.
pub(super) type Twiddles = [[f64; 2]; 3];

/// The most children of a node.
pub(super) const LARGEST_RADIX: usize = 7;

/// The powers, from the first, of the c for which a node's modulus is x^len - c.
pub(super) type Powers = [[f64; 2]; LARGEST_RADIX - 1];

/// One layer of steps.
pub(super) struct Layer {
    pub(super) radix: usize,
    /// The points of a node.
    pub(super) len: usize,
    pub(super) nodes: Vec<Twiddles>,
}

/// The roots of one length, for one width of vector.
pub(super) struct Roots {
    /// From the top down to the nodes of four vectors.
    pub(super) layers: Vec<Layer>,
    /// For each child of the top node.
    pub(super) top_powers: Vec<Powers>,
    /// For each node of four vectors, the vectors of roots of the steps inside its children. They begin at `padding`.
    in_lanes: Vec<f64>,
    padding: usize,
}

/// The doubles of [`Roots::in_lanes`] for one node: three roots for a step of radix 4, and one for radix 2.
pub(super) const fn per_node(lanes: usize) -> usize {
    2 * lanes * (if lanes >= 4 { 3 } else { 0 } + if lanes != 4 { 1 } else { 0 })
}

impl Roots {
    #[inline]
    pub(super) fn of(shape: Shape, arch: Arch) -> Result<&'static Self> {
        fn lanes<S: Simd>(_: S) -> usize {
            S::F64::LANES
        }
        static KEPT: [[OnceBox<Roots>; COUNT]; 3] = [const { [const { OnceBox::new() }; COUNT] }; 3];
        let lanes = with_token!(arch, |simd| lanes(simd));
        KEPT[lanes / 4][usize::from(shape.index)].get_or_try_init(|| Self::new(shape, lanes).map(Box::new))
    }

    pub(super) fn in_lanes(&self) -> &[f64] {
        &self.in_lanes[self.padding..]
    }

    #[cold]
    fn new(shape: Shape, lanes: usize) -> Result<Self> {
        let (points, odd) = (shape.points(), usize::from(shape.odd));
        let (circle, mut layers, mut len) = (Circle::new(4 * points), Vec::new(), points / odd);
        // The odd step has w = ±i, which needs no table.
        let mut angles: Vec<_> = (0..odd).map(|k| (odd % 4 * points + k * circle.turn / odd) % circle.turn).collect();
        if odd > 1 {
            layers.push(Layer { radix: odd, len: points, nodes: vec![Twiddles::default()] });
        }
        let mut top_powers = Vec::new();
        while len > lanes {
            if layers.len() == 1 {
                let powers = |angle| std::array::from_fn(|j| circle.root((j + 1) * angle % circle.turn));
                top_powers.extend(angles.iter().map(powers));
            }
            let radix = if (len / lanes).ilog2() % 2 == 1 { 2 } else { 4 };
            let mut nodes = memory::vec_with_capacity(angles.len())?;
            let mut children = memory::vec_with_capacity(radix * angles.len())?;
            for &angle in &angles {
                nodes.push([1, 2, 3].map(|power| circle.root(power.min(radix - 1) * angle / radix)));
                children.extend((0..radix).map(|k| circle.child(angle, radix, k)));
            }
            layers.push(Layer { radix, len, nodes });
            (angles, len) = (children, len / radix);
        }

        let mut in_lanes = memory::vec_with_capacity::<f64>(angles.len() / 4 * per_node(lanes) + 8)?;
        let padding = in_lanes.as_ptr().addr().wrapping_neg() % 64 / 8;
        in_lanes.resize(padding, 0.0);
        for four in angles.chunks_exact(4) {
            if lanes >= 4 {
                (1..4).for_each(|power| circle.push_vector(&mut in_lanes, lanes, |lane| power * four[lane % 4] / 4));
            }
            match lanes {
                2 => circle.push_vector(&mut in_lanes, lanes, |lane| four[lane] / 2),
                8 => circle.push_vector(&mut in_lanes, lanes, |lane| circle.child(four[lane / 2], 4, lane % 2) / 2),
                _ => {}
            }
        }
        Ok(Self { layers, top_powers, in_lanes, padding })
    }
}
