//! The thread pools of contexts with a budget of their own.
//!
//! They form a list that only grows and is never locked, and each belongs to the process that made it: the child of a
//! `fork`, which inherits no threads, builds its own.

use once_cell::race::{OnceBox, OnceNonZeroUsize};
use rayon::{ThreadPool, ThreadPoolBuilder};

struct Node {
    process: u32,
    threads: usize,
    /// `None` if the host refused to spawn the threads.
    pool: Option<ThreadPool>,
    next: OnceBox<Node>,
}

/// This process's pool of `threads` threads, unless they cannot be spawned.
pub(crate) fn of_size(threads: usize) -> Option<&'static ThreadPool> {
    static FIRST: OnceBox<Node> = OnceBox::new();
    let process = std::process::id();
    let mut link = &FIRST;
    loop {
        let node = link.get_or_init(|| {
            let pool = ThreadPoolBuilder::new().num_threads(threads).thread_name(|i| format!("sunder-{i}")).build();
            Box::new(Node { process, threads, pool: pool.ok(), next: OnceBox::new() })
        });
        if (node.process, node.threads) == (process, threads) {
            return node.pool.as_ref();
        }
        link = &node.next;
    }
}

/// The physical cores that this process may use.
pub fn physical_cores() -> usize {
    static CORES: OnceNonZeroUsize = OnceNonZeroUsize::new();
    let count = || num_cpus::get_physical().min(num_cpus::get()).try_into().unwrap_or(std::num::NonZeroUsize::MIN);
    CORES.get_or_init(count).get()
}
