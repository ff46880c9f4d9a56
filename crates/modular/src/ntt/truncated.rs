//! Van der Hoeven's truncated transform: only the first t of 2^n points, at a cost of Θ(t log t).
//!
//! The first t points are a few whole nodes, one for each bit of t. Going down the path to point t splits these pieces
//! off. Going up, the pieces alone would not determine a parent; the zero coefficients from t on make up for it.
//!
//! Where the path turns left several times, one fold by Horner's rule takes all those steps. A node's values are kept
//! multiplied by half its length, as the inverse transform leaves them.

use super::{
    leaf::{Direction, Fold, Rows, Unpacker},
    operand::{Operand, UNIT},
    shape::Shape,
    transform::{Job, Transformer},
};

/// How many coefficients of each half are read at a time, so that the first layer finds them in the nearest cache.
const STRIP: usize = 16 * UNIT;

/// Whether an operand is its own residue in both halves, and a fold can read it from the lower one.
fn borrows(operand: Operand, shape: Shape) -> bool {
    operand.len() <= shape.full() / 2 && shape.points() <= shape.full() / 4 * 3
}

/// How much room [`Transformer::split`] needs.
pub(super) fn room_to_split(operand: Operand, shape: Shape) -> usize {
    let half = shape.full() / 2;
    half + if borrows(operand, shape) { (shape.points() - half).next_power_of_two() } else { half }
}

impl Transformer<'_> {
    /// Leaves at the start of `data` the residues of `operand` modulo the pieces of `shape`.
    pub fn split(&self, data: &mut [f64], operand: Operand, unpacker: &Unpacker, shape: Shape) {
        let half = shape.full() / 2;
        let ((low, high), rest) = (data.split_at_mut(half), shape.points() - half);
        if borrows(operand, shape) {
            self.workers.each_part(low, 1, &|start, low| self.leaves.unpack(low, operand.part(start, half), unpacker));
            let len = rest.next_power_of_two();
            let (filled, node) = (operand.len().next_multiple_of(UNIT).max(len), half >> len.ilog2());
            self.fold(&mut high[..len], Some(low), &low[len..filled], self.fold_to(node, len));
            return self.descend(&mut high[..len], node, rest);
        }
        self.workers.each_pair(low, high, &|start, low, high| {
            for (i, (low, high)) in low.chunks_mut(STRIP).zip(high.chunks_mut(STRIP)).enumerate() {
                let start = start + i * STRIP;
                self.leaves.unpack(low, operand.part(start, half), unpacker);
                let overlap = self.leaves.unpack_front(high, operand.part(half + start, half), unpacker);
                self.leaves.rows(Rows::SumAndDifference, &mut low[..overlap], &mut high[..overlap]);
                high[overlap..].copy_from_slice(&low[overlap..]);
            }
        });
        self.descend(high, 1, rest);
    }

    /// The fold to `node`, of `len` points, from an ancestor whose first descendant it is.
    fn fold_to(&self, node: usize, len: usize) -> Fold {
        let root = self.root(Direction::Forward, node / 2);
        Fold { row_len: len, root, last_root: root, scale: None }
    }

    /// Splits the first `points` off a node.
    fn descend(&self, data: &mut [f64], node: usize, points: usize) {
        let len = points.next_power_of_two();
        let (node, (data, upper)) = (node * (data.len() >> len.ilog2()), data.split_at_mut(len));
        if !upper.is_empty() {
            self.fold(data, None, upper, self.fold_to(node, len));
        }
        if points < len {
            let (low, high) = data.split_at_mut(len / 2);
            self.rows(Rows::Forward(self.root(Direction::Forward, node)), low, high);
            self.descend(high, 2 * node + 1, points - len / 2);
        }
    }

    /// Does `job` on each piece of `data`, which starts at point `start` of a transform of 2 `half` points.
    pub fn run_pieces(&self, data: &mut [f64], mut job: Job, start: usize, half: usize) {
        if start == 0 && data.len() <= self.block {
            return self.run_block(data, job, 0, half);
        }
        let len = half.min(1 << data.len().ilog2());
        if len == data.len() {
            return self.run(data, job, start >> len.ilog2());
        }
        let parallel = self.workers.share(data.len());
        let ((piece, rest), (piece_job, rest_job)) = (data.split_at_mut(len), job.split_at(len));
        self.workers.cx.join_if(
            parallel,
            || self.run(piece, piece_job, start >> len.ilog2()),
            || self.run_pieces(rest, rest_job, start + len, half),
        );
    }

    /// From its residues modulo the pieces, recovers a polynomial of `points` coefficients.
    ///
    /// Those in the shape's middle are those of the first residue already, and keep its scale.
    pub fn merge(&self, data: &mut [f64], points: usize) {
        let half = data.len() / 2;
        let ((low, high), rest) = (data.split_at_mut(half), points - half);
        // Where the upper half of the polynomial is zero, its two residues agree.
        if rest > half / 2 {
            self.rows(Rows::Copy, &mut low[rest..], &mut high[rest..]);
        }
        self.ascend(high, (rest <= half / 2).then_some(low), 1, rest);
        self.rows(Rows::SumAndDifference, &mut low[..rest], &mut high[..rest]);
    }

    /// Recovers the first `points` coefficients of a node from its pieces there. Its later coefficients are in `known`,
    /// if any, and else in `data`.
    fn ascend(&self, data: &mut [f64], known: Option<&[f64]>, node: usize, points: usize) {
        let (len, prime) = (points.next_power_of_two(), self.leaves.prime);
        let turns = data.len().ilog2() - len.ilog2();
        let (data, upper) = data.split_at_mut(len);
        if turns == 0 {
            return self.ascend_right(data, node, points);
        }
        let upper = known.map_or(&*upper, |known| &known[len..]);
        let shrink = prime.inverse_power_of_two(turns);
        let down = Fold { scale: Some(shrink), ..self.fold_to(node << turns, len) };
        self.fold(&mut data[points..], known.map(|known| &known[points..]), &upper[points..], down);
        self.ascend_right(data, node << turns, points);
        let up = Fold { last_root: -prime.mul(down.root, shrink), scale: Some(f64::from(1 << turns)), ..down };
        self.fold(&mut data[..points], None, upper, up);
    }

    /// [`Transformer::ascend`] where the first child is a piece.
    fn ascend_right(&self, data: &mut [f64], node: usize, points: usize) {
        let half = data.len() / 2;
        if points < data.len() {
            let ((low, high), rest) = (data.split_at_mut(half), points - half);
            self.rows(Rows::Cross(self.root(Direction::Forward, node)), &mut low[rest..], &mut high[rest..]);
            self.ascend(high, None, 2 * node + 1, rest);
            self.rows(Rows::Inverse(self.root(Direction::Inverse, node)), &mut low[..rest], &mut high[..rest]);
        }
    }

    fn rows(&self, step: Rows, low: &mut [f64], high: &mut [f64]) {
        self.workers.each_pair(low, high, &|_, low, high| self.leaves.rows(step, low, high));
    }

    fn fold(&self, out: &mut [f64], first: Option<&[f64]>, upper: &[f64], fold: Fold) {
        let rows = 1 + (upper.len() >> fold.row_len.ilog2());
        self.workers.each_part(out, rows, &|start, out| {
            let upper = upper.get(start..).unwrap_or_default();
            self.leaves.fold(out, first.map(|first| &first[start..]), upper, fold);
        });
    }
}
