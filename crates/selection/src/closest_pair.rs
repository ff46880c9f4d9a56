//! The closest pair of points in the plane.
//!
//! Halve the points by x and solve both halves, which gives a distance d. A closer pair must cross the dividing line
//! within a strip of width 2d, where each point has a bounded number of others less than d above it. The halves return
//! sorted by y and are merged, so T(n) = 2 T(n/2) + O(n) = O(n log n).

use std::{mem::MaybeUninit, ops::Range};

use sunder_core::{Context, Error, ErrorKind, Result, Scratch, cutoffs::selection::GENERIC, memory};

use crate::{argsort_with, generic::merge::merge_halves, pieces::Pieces};

/// So few points are sorted and scanned without a recursion.
const FEW: usize = 8;

/// Two points, by their positions in the input, and the distance between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The lower position.
    pub first: usize,
    /// The higher position.
    pub second: usize,
    /// The Euclidean distance.
    pub distance: f64,
}

impl Pair {
    const NONE: Pair = Pair { first: 0, second: 0, distance: f64::INFINITY };

    fn or_closer(self, other: Pair) -> Pair {
        if other.distance < self.distance { other } else { self }
    }
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
    position: usize,
}

/// Two points at the least distance, up to a few units of rounding. O(n log n), with O(n) memory.
///
/// Coordinates may be of any magnitude: no square overflows or underflows.
///
/// ```
/// let pair = sunder_selection::closest_pair(&[[0.0, 0.0], [9.0, 9.0], [3.0, 4.0]])?;
/// assert_eq!((pair.first, pair.second, pair.distance), (0, 2, 5.0));
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there are fewer than two points, a coordinate is not finite, even the least distance exceeds `f64::MAX`, or
/// memory runs out.
pub fn closest_pair(points: &[[f64; 2]]) -> Result<Pair> {
    closest_pair_with(points, Context::global())
}

/// [`closest_pair`] under a context.
///
/// # Errors
/// As [`closest_pair`].
pub fn closest_pair_with(points: &[[f64; 2]], cx: &Context) -> Result<Pair> {
    if points.len() < 2 {
        return Err(Error::new(ErrorKind::InvalidArgument, "a closest pair needs two points"));
    }
    let not_finite =
        |range: Range<usize>| range.into_iter().find(|&i| !points[i].iter().all(|value| value.is_finite()));
    if let Some(position) = Pieces::new(points.len(), &GENERIC, cx).reduce(cx, not_finite, Option::or) {
        return Err(Error::new(ErrorKind::InvalidArgument, "a coordinate is not finite").at(position));
    }
    let mut by_x = sorted_by_x(points, cx)?;
    let mut buffer = memory::vec_with_capacity(points.len())?;
    let closest = solve(&mut by_x, &mut buffer.spare_capacity_mut()[..points.len()], cx);
    if closest.distance.is_finite() {
        Ok(closest)
    } else {
        Err(Error::new(ErrorKind::Overflow, "every distance overflows"))
    }
}

fn sorted_by_x(points: &[[f64; 2]], cx: &Context) -> Result<Vec<Point>> {
    let pieces = Pieces::new(points.len(), &GENERIC, cx);
    let (mut xs, mut order) = (Scratch::try_new(points.len())?, Scratch::try_new(points.len())?);
    pieces.for_each(&mut xs, cx, |start, xs| xs.iter_mut().zip(&points[start..]).for_each(|(x, point)| *x = point[0]));
    argsort_with(&mut order, &xs, cx)?;
    let mut sorted = memory::zeroed_vec(points.len())?;
    pieces.for_each(&mut sorted, cx, |start, piece| {
        for (point, &position) in piece.iter_mut().zip(&order[start..]) {
            *point = Point { x: points[position][0], y: points[position][1], position };
        }
    });
    Ok(sorted)
}

// SAFETY: all-zero bytes are a valid float and a valid position.
unsafe impl bytemuck::Zeroable for Point {}

/// The closest pair of points that come sorted by x, and leave sorted by y.
fn solve(points: &mut [Point], buffer: &mut [MaybeUninit<Point>], cx: &Context) -> Pair {
    let (len, lower) = (points.len(), |a: &Point, b: &Point| a.y < b.y);
    let line = points[len / 2].x;
    if len <= FEW {
        crate::generic::small::sort(points, &lower);
        return scan(points, 0..len, line, Pair::NONE);
    }
    let ((left, right), (left_buffer, right_buffer)) = (points.split_at_mut(len / 2), buffer.split_at_mut(len / 2));
    let parallel = len >= cx.cutoff(&GENERIC);
    let (left, right) = cx.join_if(parallel, || solve(left, left_buffer, cx), || solve(right, right_buffer, cx));
    merge_halves(points, len / 2, buffer, &lower, cx);
    let known = left.or_closer(right);
    Pieces::new(len, &GENERIC, cx).reduce(cx, |range| scan(points, range, line, known), Pair::or_closer)
}

/// The closest of `known` and the pairs near `line` whose lower point is in `range`.
///
/// The reach stays that of `known`, so that the result does not depend on how the ranges were cut.
fn scan(by_y: &[Point], range: Range<usize>, line: f64, known: Pair) -> Pair {
    let (reach, mut closest) = (known.distance, known);
    for i in range.filter(|&i| (by_y[i].x - line).abs() <= reach) {
        let low = by_y[i];
        for high in by_y[i + 1..].iter().take_while(|high| high.y - low.y < reach) {
            if (high.x - low.x).abs() < reach {
                let (first, second) = (low.position.min(high.position), low.position.max(high.position));
                closest = closest.or_closer(Pair { first, second, distance: length(high.x - low.x, high.y - low.y) });
            }
        }
    }
    closest
}

fn length(x: f64, y: f64) -> f64 {
    let square = x * x + y * y;
    // Only a square this large is sure to have lost nothing to underflow.
    if (f64::MIN_POSITIVE / f64::EPSILON..=f64::MAX).contains(&square) { square.sqrt() } else { x.hypot(y) }
}
