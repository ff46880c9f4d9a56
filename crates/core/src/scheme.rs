//! Divide and conquer for your own algorithms.
//!
//! A problem that is easy enough is solved directly. Any other is split into m parts, the parts are solved in the same
//! way, and their solutions are combined: T(n) = split(n) + T(n1) + … + T(nm) + combine(n). State those four steps as a
//! [`Scheme`], and [`solve`] runs the recursion, with the parts of large problems in parallel.
//!
//! ```
//! use sunder_core::{Context, scheme::{self, Scheme}};
//!
//! struct Sum;
//!
//! impl<'a> Scheme<&'a [u64]> for Sum {
//!     type Seam = ();
//!     type Solution = u64;
//!
//!     fn size(&self, terms: &&[u64]) -> usize {
//!         terms.len()
//!     }
//!     fn is_easy(&self, terms: &&[u64], _: &Context) -> bool {
//!         terms.len() <= 100
//!     }
//!     fn solve_directly(&self, terms: &[u64], _: &Context) -> u64 {
//!         terms.iter().sum()
//!     }
//!     fn split(&self, terms: &'a [u64], _: &Context) -> (Vec<&'a [u64]>, ()) {
//!         (terms.chunks(terms.len().div_ceil(3)).collect(), ())
//!     }
//!     fn combine(&self, sums: Vec<u64>, (): (), _: &Context) -> u64 {
//!         sums.into_iter().sum()
//!     }
//! }
//!
//! let terms: Vec<u64> = (1..=100_000).collect();
//! assert_eq!(scheme::solve(&Sum, &terms[..]), 5_000_050_000);
//! ```

use crate::{Context, Cutoff, cutoffs::Kind};

/// The four steps of a divide-and-conquer algorithm on a `Problem`.
///
/// Each step gets the context, to read cutoffs of its own (see [`Cutoff::new`]), to fork, or to call a kernel.
pub trait Scheme<Problem>: Sync {
    /// What [`Scheme::split`] keeps back for [`Scheme::combine`], such as a pivot; often `()`.
    type Seam;
    /// The answer to a problem. A scheme that can fail makes it a `Result`.
    type Solution: Send;

    /// The [`Scheme::size`] from which the parts of a problem are solved in parallel.
    ///
    /// [`Context::with_value`] sets it by its name, so give it one of your own to set it for this scheme alone.
    const GRAIN: Cutoff = Cutoff::new("scheme.threads", Kind::Grain, "items", 0..=usize::MAX, 4096);

    /// How large `problem` is, in the unit of [`Scheme::GRAIN`].
    fn size(&self, problem: &Problem) -> usize;

    /// Whether `problem` is solved without splitting. Every chain of splits must end in one that is.
    fn is_easy(&self, problem: &Problem, cx: &Context) -> bool;

    /// The solution of an easy problem.
    fn solve_directly(&self, problem: Problem, cx: &Context) -> Self::Solution;

    /// The parts, any number of them, of a problem that is not easy.
    fn split(&self, problem: Problem, cx: &Context) -> (Vec<Problem>, Self::Seam);

    /// The solution of the whole, from those of its parts in their order.
    fn combine(&self, solutions: Vec<Self::Solution>, seam: Self::Seam, cx: &Context) -> Self::Solution;
}

/// Solves `problem` by `scheme` under the default context.
pub fn solve<P: Send, S: Scheme<P>>(scheme: &S, problem: P) -> S::Solution {
    solve_with(scheme, problem, Context::global())
}

/// Solves `problem` by `scheme` under `cx`.
///
/// Threads change when the steps run, never which steps run. The stack grows with the depth of the recursion, and a
/// panic in a step reaches the caller.
pub fn solve_with<P: Send, S: Scheme<P>>(scheme: &S, problem: P, cx: &Context) -> S::Solution {
    Recursion { scheme, grain: cx.cutoff(&S::GRAIN), cx }.solve(problem)
}

struct Recursion<'a, S> {
    scheme: &'a S,
    grain: usize,
    cx: &'a Context,
}

impl<S> Recursion<'_, S> {
    fn solve<P: Send>(&self, problem: P) -> S::Solution
    where
        S: Scheme<P>,
    {
        let Self { scheme, grain, cx } = *self;
        if scheme.is_easy(&problem, cx) {
            return scheme.solve_directly(problem, cx);
        }
        let parallel = scheme.size(&problem) >= grain;
        let (parts, seam) = scheme.split(problem, cx);
        scheme.combine(self.solve_all(parts, parallel), seam, cx)
    }

    fn solve_all<P: Send>(&self, mut parts: Vec<P>, parallel: bool) -> Vec<S::Solution>
    where
        S: Scheme<P>,
    {
        if !parallel || parts.len() < 2 {
            return parts.into_iter().map(|part| self.solve(part)).collect();
        }
        let later = parts.split_off(parts.len() / 2);
        let (mut solutions, rest) = self.cx.join(|| self.solve_all(parts, true), || self.solve_all(later, true));
        solutions.extend(rest);
        solutions
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    /// Lists a range. Each split keeps back the first number, and deals out the rest in `self.0` parts or fewer.
    struct List(usize);

    impl Scheme<Range<usize>> for List {
        type Seam = usize;
        type Solution = Vec<usize>;

        fn size(&self, range: &Range<usize>) -> usize {
            range.len()
        }

        fn is_easy(&self, range: &Range<usize>, _: &Context) -> bool {
            range.is_empty()
        }

        fn solve_directly(&self, _: Range<usize>, _: &Context) -> Vec<usize> {
            Vec::new()
        }

        fn split(&self, range: Range<usize>, _: &Context) -> (Vec<Range<usize>>, usize) {
            let step = range.len().div_ceil(self.0);
            let starts = (range.start + 1..range.end).step_by(step);
            (starts.map(|start| start..range.end.min(start + step)).collect(), range.start)
        }

        fn combine(&self, lists: Vec<Vec<usize>>, first: usize, _: &Context) -> Vec<usize> {
            [first].into_iter().chain(lists.into_iter().flatten()).collect()
        }
    }

    fn with_grain(grain: usize) -> Context {
        Context::new().with_value(&List::GRAIN, grain).unwrap()
    }

    #[test]
    fn solutions_keep_their_order_for_any_parts_threads_and_grain() {
        for (parts, threads, grain) in [(1, 2, 0), (2, 1, 0), (3, 2, 20), (7, 5, 0), (500, 2, 0), (2, 5, usize::MAX)] {
            for len in [0, 1, 200] {
                let list = solve_with(&List(parts), 0..len, &with_grain(grain).with_threads(threads));
                assert!(list.into_iter().eq(0..len));
            }
        }
    }

    #[test]
    fn only_problems_from_the_grain_up_fork() {
        let forks = |grain| {
            let timing = with_grain(grain).work_and_span(|cx| drop(solve_with(&List(2), 0..1000, cx)));
            timing.span < timing.work
        };
        assert_eq!([forks(1000), forks(1001)], [true, false]);
    }
}
