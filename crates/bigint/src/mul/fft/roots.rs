//! The roots of unity of each length, computed on first use and kept.
//!
//! The error bound needs them within 0.8·2^-53, which no sine from a system's library promises. So they are computed in
//! integers to within 2^-57 in each part, and rounded once.
//!
//! A node of the transform is a residue modulo x^len - e(angle), where e(4n) is a whole turn for n points.

use once_cell::race::OnceBox;
use sunder_core::{Result, memory};
use sunder_simd::{Arch, Simd, Vector, with_token};

use super::shape::{COUNT, Shape};

/// 1 in fixed point.
const ONE: i64 = 1 << 62;
/// π/2 in fixed point.
const QUARTER_TURN: i64 = 0x6487_ed51_10b4_611a;

const fn times(x: i64, y: i64) -> i64 {
    ((x as i128 * y as i128) >> 62) as i64
}

/// The cosine and sine of `angle`/`turn` of a turn, within 8 units of fixed point.
const fn exact_root(angle: usize, turn: usize) -> [i64; 2] {
    let quadrant = (4 * angle + turn / 2) / turn;
    let x = (QUARTER_TURN as i128 * (4 * angle as i128 - (quadrant * turn) as i128) / turn as i128) as i64;
    let (square, mut cos, mut sin, mut k) = (times(x, x), ONE, ONE, 20);
    while k > 0 {
        cos = ONE - times(square, cos) / (k * (k - 1));
        sin = ONE - times(square, sin) / (k * (k + 1));
        k -= 2;
    }
    let sin = times(x, sin);
    [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][quadrant % 4]
}

const fn rounded([cos, sin]: [i64; 2]) -> [f64; 2] {
    [cos as f64 / ONE as f64, sin as f64 / ONE as f64]
}

/// All the roots of one small order.
pub(super) const fn of_order<const ORDER: usize>() -> [[f64; 2]; ORDER] {
    let (mut roots, mut k) = ([[0.0; 2]; ORDER], 0);
    while k < ORDER {
        roots[k] = rounded(exact_root(k, ORDER));
        k += 1;
    }
    roots
}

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
        let ([a, b], [c, d]) = (self.coarse[angle >> self.fine_bits], self.fine[angle & (self.fine.len() - 1)]);
        rounded([times(a, c) - times(b, d), times(a, d) + times(b, c)])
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
        while len > lanes {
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
        Ok(Self { layers, in_lanes, padding })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error of a root grows with its powers, so a high one shows errors far below those of a double.
    #[test]
    fn roots_are_within_eight_units() {
        for turn in [3, 5, 7, 512, 640, 896] {
            for angle in 0..turn {
                let [c, d] = exact_root(angle, turn);
                let power =
                    (0..turn).fold([ONE, 0], |[a, b], _| [times(a, c) - times(b, d), times(a, d) + times(b, c)]);
                assert!(power[0].abs_diff(ONE).max(power[1].unsigned_abs()) <= 8 * turn as u64, "{angle}/{turn}");
                let (sin, cos) = (std::f64::consts::TAU * angle as f64 / turn as f64).sin_cos();
                assert!(rounded([c, d]).iter().zip([cos, sin]).all(|(ours, theirs)| (ours - theirs).abs() < 1e-14));
            }
        }
    }
}
