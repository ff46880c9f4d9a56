//! Fork-join for a caller that is not a worker of a rayon pool.
//!
//! rayon puts such a caller to sleep while its workers compute, so a call pays for three wake-ups in a row, each of tens
//! to hundreds of microseconds. Here the caller computes, and invites workers to steal its branches. Nothing waits for a
//! wake-up: what no helper has taken, the caller does itself.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread,
    time::{Duration, Instant},
};

use rayon::ThreadPool;

use crate::{fork_join::Task, placement};

/// How long an idle thread stays awake for the next branch or the next call.
const PATIENCE: Duration = Duration::from_micros(500);

thread_local! {
    static MEMBERSHIP: RefCell<Option<Member>> = const { RefCell::new(None) };
    static LAST_CALL_ENDED: Cell<Option<Instant>> = const { Cell::new(None) };
    static IS_LINGERING: Cell<bool> = const { Cell::new(false) };
}

/// The second branch of a fork. The fork is over once it holds the only reference to `outcome`.
struct Branch {
    task: *mut Task<'static>,
    outcome: Arc<Mutex<thread::Result<()>>>,
    home: Option<usize>,
}

// SAFETY: `task` stands for a unique reference to a closure that is `Send`.
unsafe impl Send for Branch {}

impl Branch {
    fn run(self) {
        // SAFETY: the fork lends the task to this branch alone, and does not return before `self.outcome` is dropped.
        let outcome = catch_unwind(AssertUnwindSafe(|| unsafe { (*self.task)() }));
        *locked(&self.outcome) = outcome;
    }
}

/// One thread's place in a crew, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
struct Seat {
    is_taken: AtomicBool,
    /// Oldest, and so largest, first.
    branches: Mutex<VecDeque<Branch>>,
    /// Lets idle threads look without taking the lock.
    has_branches: AtomicBool,
}

impl Seat {
    fn change<R>(&self, change: impl FnOnce(&mut VecDeque<Branch>) -> R) -> R {
        let mut branches = locked(&self.branches);
        let result = change(&mut branches);
        self.has_branches.store(!branches.is_empty(), SeqCst);
        result
    }
}

/// The threads of one call. The caller has seat 0.
struct Crew {
    seats: Vec<Seat>,
    /// The seats that are neither taken nor promised.
    vacancies: AtomicUsize,
    /// Where helpers come from; `None` for rayon's global pool.
    pool: Option<&'static ThreadPool>,
    is_over: AtomicBool,
}

impl Crew {
    fn promise_seat(&self) -> bool {
        self.vacancies.fetch_update(SeqCst, SeqCst, |vacancies| vacancies.checked_sub(1)).is_ok()
    }
}

/// A thread with its seat.
#[derive(Clone)]
pub(crate) struct Member {
    crew: Arc<Crew>,
    seat: usize,
}

/// Runs `a` and `b` on this thread and up to `threads` - 1 workers of `pool`.
pub(crate) fn join(threads: usize, pool: Option<&'static ThreadPool>, a: &mut Task, b: &mut Task) {
    let seats = Vec::from_iter((0..threads).map(|seat| Seat { is_taken: (seat == 0).into(), ..Seat::default() }));
    let crew = Arc::new(Crew { seats, vacancies: (threads - 1).into(), pool, is_over: false.into() });
    let caller = Member { crew, seat: 0 };
    let outcome = caller.seated(|| caller.join(a, b));
    caller.crew.is_over.store(true, SeqCst);
    LAST_CALL_ENDED.set(Some(Instant::now()));
    outcome.unwrap_or_else(|panic| resume_unwind(panic));
}

impl Member {
    /// This thread's membership of a crew, if it has one.
    pub fn current() -> Option<Self> {
        MEMBERSHIP.try_with(|member| member.borrow().clone()).ok().flatten()
    }

    pub fn crew_size(&self) -> usize {
        self.crew.seats.len()
    }

    /// Runs `a`, while `b` is on offer to the crew. A panic of either goes on once both have ended.
    pub fn join(&self, a: &mut Task, b: &mut Task) {
        let from_b = Arc::new(Mutex::new(Ok(())));
        // SAFETY: only the lifetime changes, and nothing below returns or unwinds before the branch has run.
        let task = unsafe { std::mem::transmute::<*mut Task<'_>, *mut Task<'static>>(b) };
        let branch = Branch { task, outcome: from_b.clone(), home: placement::current_processor() };
        self.crew.seats[self.seat].change(|branches| branches.push_back(branch));
        let from_a = catch_unwind(AssertUnwindSafe(|| {
            self.invite();
            a();
        }));
        self.work_until(|_| Arc::strong_count(&from_b) == 1);
        let from_b = std::mem::replace(&mut *locked(&from_b), Ok(()));
        from_a.and(from_b).unwrap_or_else(|panic| resume_unwind(panic));
    }

    fn seated(&self, task: impl FnOnce()) -> thread::Result<()> {
        // A thread that is ending has no membership to set, and each of its forks starts a crew.
        let outer = MEMBERSHIP.try_with(|member| member.replace(Some(self.clone()))).ok().flatten();
        let outcome = catch_unwind(AssertUnwindSafe(task));
        let _ = MEMBERSHIP.try_with(|member| member.replace(outer));
        outcome
    }

    fn invite(&self) {
        if !self.crew.promise_seat() {
            return;
        }
        let (crew, home) = (self.crew.clone(), placement::current_processor());
        let job = move || {
            placement::avoid(home, crew.seats.len());
            help(&crew);
            linger();
        };
        match self.crew.pool {
            Some(pool) => pool.spawn(job),
            None => rayon::spawn(job),
        }
        // A helper that was woken on this processor must run before it can move. On a busy machine a yield is dear.
        if LAST_CALL_ENDED.get().is_none_or(|end| end.elapsed() > PATIENCE) {
            thread::yield_now();
        }
    }

    /// This thread's newest branch, or else the oldest of another.
    fn next_branch(&self) -> Option<Branch> {
        let seats = &self.crew.seats;
        let on_offer = |seat: &&Seat| seat.has_branches.load(SeqCst);
        if let Some(own) = Some(&seats[self.seat]).filter(on_offer).and_then(|seat| seat.change(VecDeque::pop_back)) {
            return Some(own);
        }
        let others = seats[self.seat + 1..].iter().chain(&seats[..self.seat]);
        let stolen = others.filter(on_offer).find_map(|seat| seat.change(VecDeque::pop_front))?;
        // The caller's thread is not ours to move.
        if self.seat > 0 {
            placement::avoid(stolen.home, seats.len());
        }
        Some(stolen)
    }

    /// Runs branches until `is_done`, which is told how long this thread has been idle.
    fn work_until(&self, is_done: impl Fn(Duration) -> bool) {
        let mut idle_since = None;
        loop {
            let idle = idle_since.as_ref().map_or(Duration::ZERO, Instant::elapsed);
            if is_done(idle) {
                return;
            }
            if let Some(branch) = self.next_branch() {
                branch.run();
                idle_since = None;
                continue;
            }
            idle_since.get_or_insert_with(Instant::now);
            // Naps in proportion to the wait need no wake-up, and lengthen it little.
            if idle > 4 * PATIENCE { thread::sleep(PATIENCE.min(idle / 32)) } else { thread::yield_now() }
        }
    }
}

/// Works in a promised seat until the call ends or has nothing to share. A later fork invites anew.
fn help(crew: &Arc<Crew>) {
    loop {
        let is_free = |&seat: &usize| !crew.seats[seat].is_taken.swap(true, SeqCst);
        let seat = (1..crew.seats.len()).cycle().find(is_free).expect("a crew that invites has seats");
        let helper = Member { crew: crew.clone(), seat };
        // Branches keep their own panics.
        let _ = helper.seated(|| helper.work_until(|idle| idle > PATIENCE || crew.is_over.load(SeqCst)));
        crew.seats[seat].is_taken.store(false, SeqCst);
        crew.vacancies.fetch_add(1, SeqCst);
        // A fork that came while this thread was leaving found no vacancy, and invited nobody.
        if !(crew.seats.iter().any(|seat| seat.has_branches.load(SeqCst)) && crew.promise_seat()) {
            return;
        }
    }
}

/// Keeps a worker awake for the pool's next job, since calls tend to come in series.
fn linger() {
    if IS_LINGERING.replace(true) {
        return;
    }
    let (start, mut idle_since) = (Instant::now(), Instant::now());
    // The worker may owe the rest of someone else's job, so a series of calls must not hold it for good.
    while idle_since.elapsed() < PATIENCE && start.elapsed() < 32 * PATIENCE {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => idle_since = Instant::now(),
            _ => thread::yield_now(),
        }
    }
    IS_LINGERING.set(false);
}

/// These locks are held for a few instructions that cannot panic.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
