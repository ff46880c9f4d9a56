//! Fork-join under a context's thread budget. All parallelism in sunder goes through here.

use std::ops::Range;

use rayon::ThreadPool;

use crate::{
    Context,
    crew::{self, Member},
    placement, pools, span,
};

/// What [`Context::threads`] says while the fork-join tree is recorded, so that kernels split as on a large machine.
const THREADS_WHILE_RECORDING: usize = 128;

/// Enough to even out the threads' loads. Finer pieces of a loop would only add forks.
const PIECES_PER_THREAD: usize = 64;

/// A branch of a fork, which runs once.
pub(crate) type Task<'a> = dyn FnMut() + Send + 'a;

/// Where the branches of a fork run.
enum Venue {
    Serial,
    CurrentPool,
    CurrentCrew(Member),
    /// So many threads, with helpers from a pool of sunder's own or else from rayon's global one.
    NewCrew(usize, Option<&'static ThreadPool>),
}

impl Context {
    fn venue(&self) -> Venue {
        let budget = self.thread_budget();
        let fits = |threads| budget.is_none_or(|budget| threads <= budget);
        match Member::current() {
            _ if budget == Some(1) => Venue::Serial,
            Some(member) if fits(member.crew_size()) => Venue::CurrentCrew(member),
            None if rayon::current_thread_index().is_some() && fits(rayon::current_num_threads()) => Venue::CurrentPool,
            _ => match budget {
                None => Venue::NewCrew(rayon::current_num_threads(), None),
                Some(threads) => {
                    pools::of_size(threads - 1).map_or(Venue::Serial, |pool| Venue::NewCrew(threads, Some(pool)))
                }
            },
        }
    }

    /// How many threads a fork from here can use. Without a budget this starts rayon's global pool.
    #[inline]
    pub fn threads(&self) -> usize {
        if self.recording {
            return THREADS_WHILE_RECORDING;
        }
        let in_reach = || Member::current().map_or_else(rayon::current_num_threads, |member| member.crew_size());
        self.thread_budget().unwrap_or_else(in_reach)
    }

    /// Runs `a` and `b`, in parallel if a thread is free, and returns both results.
    pub fn join<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        let (mut a, mut b, mut from_a, mut from_b) = (Some(a), Some(b), None, None);
        self.join_erased(&mut || from_a = a.take().map(|a| a()), &mut || from_b = b.take().map(|b| b()));
        from_a.zip(from_b).expect("each branch runs once")
    }

    /// Not generic, so that rayon's machinery is compiled once and not at each fork.
    fn join_erased(&self, a: &mut Task, b: &mut Task) {
        if self.recording {
            return span::record_join(a, b);
        }
        match self.venue() {
            Venue::Serial => {
                a();
                b();
            }
            Venue::CurrentPool => join_in_pool(a, b),
            Venue::CurrentCrew(member) => member.join(a, b),
            Venue::NewCrew(threads, pool) => crew::join(threads, pool, a, b),
        }
    }

    /// [`Context::join`] if `parallel`, and otherwise `a` then `b` on this thread.
    #[inline]
    pub fn join_if<A: Send, B: Send>(
        &self,
        parallel: bool,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if parallel { self.join(a, b) } else { (a(), b()) }
    }

    /// Runs `task` with helpers called in at once, and kept for the whole series of forks inside it.
    #[doc(hidden)]
    pub fn enter<R: Send>(&self, task: impl FnOnce() -> R + Send) -> R {
        self.join(task, || ()).0
    }

    /// Runs `task(i)` for each `i` below `count`, in parallel.
    pub fn for_each(&self, count: usize, task: impl Fn(usize) + Sync) {
        let threads = if count <= 1 { 1 } else { self.threads() };
        let piece = if threads == 1 { count } else { count.div_ceil(threads.saturating_mul(PIECES_PER_THREAD)) };
        self.for_range(0..count, piece, &task);
    }

    fn for_range(&self, range: Range<usize>, piece: usize, task: &(dyn Fn(usize) + Sync)) {
        if range.len() <= piece {
            return range.for_each(task);
        }
        let middle = range.start + range.len() / 2;
        self.join(
            || self.for_range(range.start..middle, piece, task),
            || self.for_range(middle..range.end, piece, task),
        );
    }

    /// Runs `task(i, chunk)` on each chunk of `chunk_len` items, the last perhaps shorter, in parallel.
    ///
    /// # Panics
    /// If `chunk_len` is 0.
    pub fn for_each_chunk<T: Send>(&self, items: &mut [T], chunk_len: usize, task: impl Fn(usize, &mut [T]) + Sync) {
        assert!(chunk_len > 0, "chunks must not be empty");
        let len = items.len();
        let items = crate::Disjoint::new(items);
        self.for_each(len.div_ceil(chunk_len), |i| {
            let start = i * chunk_len;
            // SAFETY: each index runs once, and the chunks of different indices do not meet.
            task(i, unsafe { items.slice(start..start + chunk_len.min(len - start)) });
        });
    }

    /// The results of `task(i)` for each `i` below `count`, computed in parallel.
    pub fn map<R: Send>(&self, count: usize, task: impl Fn(usize) -> R + Sync) -> Vec<R> {
        let mut results: Vec<Option<R>> = (0..count).map(|_| None).collect();
        self.for_each_chunk(&mut results, 1, |i, slot| slot[0] = Some(task(i)));
        results.into_iter().flatten().collect()
    }

    /// Runs the fallible `task(i)` for each `i` below `count`, in parallel.
    ///
    /// # Errors
    /// That of the lowest index that failed. All indices run either way.
    pub fn try_for_each(&self, count: usize, task: impl Fn(usize) -> crate::Result<()> + Sync) -> crate::Result<()> {
        self.map(count, task).into_iter().collect()
    }
}

fn join_in_pool(a: &mut Task, b: &mut Task) {
    let home = placement::current_processor();
    rayon::join_context(
        |_| a(),
        |branch| {
            if branch.migrated() {
                placement::avoid(home, rayon::current_num_threads());
            }
            b();
        },
    );
}
