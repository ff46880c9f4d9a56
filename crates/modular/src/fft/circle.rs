//! Roots of unity in fixed point.
//!
//! The error bounds need roots that are nearly as good as a double can be, which no sine from a system's library
//! promises. So they are computed in integers, in units of 2^-62, and rounded once.

/// 1 in fixed point.
const ONE: i64 = 1 << 62;
/// π/2 in fixed point.
const QUARTER_TURN: i64 = 0x6487_ed51_10b4_611a;

const fn times(x: i64, y: i64) -> i64 {
    ((x as i128 * y as i128) >> 62) as i64
}

/// The cosine and sine of `angle`/`turn` of a turn, within 8 units of fixed point.
pub const fn exact_root(angle: usize, turn: usize) -> [i64; 2] {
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

/// The product of two roots, with an error of at most 2 units in each part.
pub const fn product([a, b]: [i64; 2], [c, d]: [i64; 2]) -> [i64; 2] {
    [times(a, c) - times(b, d), times(a, d) + times(b, c)]
}

/// The nearest doubles.
pub const fn rounded([cos, sin]: [i64; 2]) -> [f64; 2] {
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The error of a root grows with its powers, so a high one shows errors far below those of a double.
    #[test]
    fn roots_are_within_eight_units() {
        for turn in [3, 5, 7, 512, 640, 896] {
            for angle in 0..turn {
                let [c, d] = exact_root(angle, turn);
                let power = (0..turn).fold([ONE, 0], |power, _| product(power, [c, d]));
                assert!(power[0].abs_diff(ONE).max(power[1].unsigned_abs()) <= 8 * turn as u64, "{angle}/{turn}");
                let (sin, cos) = (std::f64::consts::TAU * angle as f64 / turn as f64).sin_cos();
                assert!(rounded([c, d]).iter().zip([cos, sin]).all(|(ours, theirs)| (ours - theirs).abs() < 1e-14));
            }
        }
    }
}
