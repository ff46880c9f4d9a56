//! Van der Hoeven's truncated transform: only the first t of 2^n points, at a cost of Θ(t log t).
//!
//! The first t points are a few whole nodes, one for each bit of t. Going down the path to point t splits these pieces
//! off. Going up, the pieces alone would not determine a parent; the zero coefficients from t on make up for it.

use super::{
    leaf::{Direction, Rows, Unpacker},
    operand::{Operand, UNIT},
    transform::{Job, Transformer},
};

/// How many coefficients of each half are read at a time, so that the first layer finds them in the nearest cache.
const STRIP: usize = 16 * UNIT;

impl Transformer<'_> {
    /// Leaves in the first `points` of `data` the residues of `operand` modulo the pieces.
    pub fn split(&self, data: &mut [f64], operand: Operand, unpacker: &Unpacker, points: usize) {
        let half = data.len() / 2;
        let (low, high) = data.split_at_mut(half);
        self.workers.each_pair(low, high, &|start, low, high| {
            for (i, (low, high)) in low.chunks_mut(STRIP).zip(high.chunks_mut(STRIP)).enumerate() {
                let start = start + i * STRIP;
                self.leaves.unpack(low, operand.part(start, half - start), unpacker);
                let overlap = self.leaves.unpack_front(high, operand.part(half + start, half - start), unpacker);
                self.leaves.rows(Rows::SumAndDifference, &mut low[..overlap], &mut high[..overlap]);
                high[overlap..].copy_from_slice(&low[overlap..]);
            }
        });
        self.descend(high, 1, points - half, operand.len().next_multiple_of(UNIT).min(half));
    }

    /// Splits the first `points` off a node whose coefficients are zero from `filled` on.
    fn descend(&self, data: &mut [f64], node: usize, points: usize, filled: usize) {
        if points == data.len() {
            return;
        }
        let half = data.len() / 2;
        let (low, high) = data.split_at_mut(half);
        let (root, overlap, filled) =
            (self.root(Direction::Forward, node), filled.saturating_sub(half), filled.min(half));
        if points <= half {
            self.rows(Rows::Fold(root), &mut low[..overlap], &mut high[..overlap]);
            self.descend(low, 2 * node, points, filled);
        } else {
            self.rows(Rows::Forward(root), &mut low[..overlap], &mut high[..overlap]);
            self.rows(Rows::Copy, &mut low[overlap..filled], &mut high[overlap..filled]);
            self.descend(high, 2 * node + 1, points - half, filled);
        }
    }

    /// Does `job` on each piece of `data`, which starts at point `start` of a transform of 2 `half` points.
    pub fn run_pieces(&self, data: &mut [f64], mut job: Job, start: usize, half: usize) {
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
    pub fn merge(&self, data: &mut [f64], points: usize) {
        let half = data.len() / 2;
        let ((low, high), rest) = (data.split_at_mut(half), points - half);
        if rest < half {
            // Where the upper half of the polynomial is zero, its two residues agree.
            self.rows(Rows::CopyAndDouble, &mut low[rest..], &mut high[rest..]);
            self.ascend(high, 1, rest);
        }
        self.rows(Rows::SumAndDifference, &mut low[..rest], &mut high[..rest]);
    }

    /// Recovers the first `points` coefficients of a node from its pieces there and its own coefficients after them.
    fn ascend(&self, data: &mut [f64], node: usize, points: usize) {
        if points == 0 {
            return;
        }
        let half = data.len() / 2;
        let ((low, high), root) = (data.split_at_mut(half), self.root(Direction::Forward, node));
        if let Some(rest) = points.checked_sub(half) {
            self.rows(Rows::Cross(root), &mut low[rest..], &mut high[rest..]);
            self.ascend(high, 2 * node + 1, rest);
            self.rows(Rows::Inverse(self.root(Direction::Inverse, node)), &mut low[..rest], &mut high[..rest]);
        } else {
            self.rows(Rows::FoldAndHalve(root), &mut low[points..], &mut high[points..]);
            self.ascend(low, 2 * node, points);
            self.rows(Rows::Cross(root), &mut low[..points], &mut high[..points]);
        }
    }

    fn rows(&self, step: Rows, low: &mut [f64], high: &mut [f64]) {
        self.workers.each_pair(low, high, &|_, low, high| self.leaves.rows(step, low, high));
    }
}
