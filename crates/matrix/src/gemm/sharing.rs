//! Sharing the blocks of a large product among threads that may differ in speed.
//!
//! A thread goes through its task a few rows at a time. One that finds no task left takes over the last rows of
//! another's, for the present pass and all later ones, so the passes of an entry still run in order.

use std::sync::{
    Mutex, MutexGuard, PoisonError,
    atomic::{AtomicBool, Ordering},
};

use super::blocking::Pass;

/// The multiply-adds that make it cheap to ask for the next rows.
const HELPING: usize = 1 << 18;
/// The fewest rows of tiles that repay packing a block of B a second time.
const TAKEN_TILES: usize = 4;

/// What is left of the passes over a block of C.
#[derive(Clone)]
pub(super) struct Task {
    /// Its depth starts with the present pass.
    whole: Pass,
    /// The steps in a pass.
    depth: usize,
    /// The height of a tile.
    tile: usize,
    /// The first row that the present pass has not given out.
    row: usize,
}

impl Task {
    pub fn new(whole: Pass, depth: usize, tile: usize) -> Self {
        Self { row: whole.rows.start, whole, depth, tile }
    }

    /// The next rows to multiply, all of a pass unless the task `is_shared`. Those given out before must be finished.
    fn next(&mut self, is_shared: bool) -> Option<Pass> {
        let Pass { rows, cols, depth } = &mut self.whole;
        if self.row == rows.end {
            (self.row, depth.start) = (rows.start, depth.end.min(depth.start + self.depth));
        }
        let depth = Some(depth.start..depth.end.min(depth.start + self.depth)).filter(|depth| !depth.is_empty())?;
        let height = match is_shared {
            true => HELPING.div_ceil(cols.len() * depth.len()).next_multiple_of(self.tile),
            false => rows.len(),
        };
        let rows = self.row..rows.end.min(self.row + height);
        self.row = rows.end;
        Some(Pass { rows, cols: cols.clone(), depth })
    }

    /// Gives away up to half of the work that is left, if that is worth taking.
    fn split(&mut self) -> Option<Self> {
        let Pass { rows, depth, .. } = &self.whole;
        let (waiting, passes) = (rows.end - self.row, depth.len().div_ceil(self.depth));
        let half = (waiting + passes.checked_sub(1)? * rows.len()) / (2 * passes);
        let cut = self.row + waiting.saturating_sub(half).next_multiple_of(self.tile);
        // Each keeps a row, or it could not tell one pass from the next.
        if cut == rows.start || cut + TAKEN_TILES * self.tile > rows.end {
            return None;
        }
        let taken = Pass { rows: cut..rows.end, ..self.whole.clone() };
        self.whole.rows.end = cut;
        Some(Self::new(taken, self.depth, self.tile))
    }
}

/// Where a thread keeps its task in sight of the others, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
struct Desk {
    is_taken: AtomicBool,
    task: Mutex<Option<Task>>,
}

impl Desk {
    fn task(&self) -> MutexGuard<'_, Option<Task>> {
        self.task.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Frees a desk, also after a panic: later tasks would otherwise look for one for ever.
struct Vacate<'a>(&'a Desk);

impl Drop for Vacate<'_> {
    fn drop(&mut self) {
        self.0.is_taken.store(false, Ordering::Release);
    }
}

/// A desk for each thread. Work on a task never forks, so a thread always finds one free.
pub(super) struct Desks(Vec<Desk>);

impl Desks {
    pub fn new(threads: usize) -> Self {
        Self((0..threads).map(|_| Desk::default()).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Works through `task`, and then through rows of the others' while `none_waits`.
    ///
    /// `run` gets the number of a desk that no other call has meanwhile, some rows of a pass, and whether those are the
    /// first that this desk sees of the pass.
    pub fn work(&self, task: Task, none_waits: &dyn Fn() -> bool, run: &dyn Fn(usize, &Pass, bool)) {
        let is_free = |&index: &usize| !self.0[index].is_taken.swap(true, Ordering::Acquire);
        let index = (0..self.count()).cycle().find(is_free).expect("there is a desk");
        let (desk, mut next_task) = (&self.0[index], Some(task));
        let _vacate = Vacate(desk);
        let next_rows = || desk.task().as_mut()?.next(self.count() > 1);
        while next_task.is_some() {
            *desk.task() = next_task;
            let mut seen = None;
            while let Some(pass) = next_rows() {
                run(index, &pass, seen.replace(pass.depth.start) != Some(pass.depth.start));
            }
            let others = self.0[index + 1..].iter().chain(&self.0[..index]);
            next_task = others.take_while(|_| none_waits()).find_map(|other| other.task().as_mut()?.split());
        }
    }
}

#[cfg(test)]
mod tests {
    use sunder_harness::Rng;

    use super::*;

    #[test]
    fn tasks_that_split_at_any_moment_give_each_row_its_passes_once_and_in_order() {
        let (mut rng, mut splits) = (Rng::new(1), 0);
        for _ in 0..300 {
            let [tile, top, height, steps, depth] = [8, 20, 300, 900, 400].map(|most| rng.within(1..=most));
            let whole = Pass { rows: top..top + height, cols: 0..200, depth: 0..steps };
            // Each task with the rows that it is working on, and the steps that each row has finished.
            let (mut tasks, mut done) = (vec![(Task::new(whole, depth, tile), None::<Pass>)], vec![0; height]);
            while !tasks.is_empty() {
                let chosen = rng.within(0..=tasks.len() - 1);
                let (task, running) = &mut tasks[chosen];
                if rng.below(4) == 0 {
                    let taken = task.split().inspect(|_| splits += 1);
                    tasks.extend(taken.map(|taken| (taken, None)));
                    continue;
                }
                if let Some(Pass { rows, depth, .. }) = running.take() {
                    done[rows.start - top..rows.end - top].fill(depth.end);
                }
                *running = task.next(true);
                match running {
                    Some(pass) => {
                        assert!((pass.rows.start - top).is_multiple_of(tile) && pass.depth.start.is_multiple_of(depth));
                        for done in &mut done[pass.rows.start - top..pass.rows.end - top] {
                            assert_eq!(std::mem::replace(done, usize::MAX), pass.depth.start);
                        }
                    }
                    None => drop(tasks.swap_remove(chosen)),
                }
            }
            assert_eq!(done, vec![steps; height]);
        }
        assert!(splits > 300);
    }
}
