//! Keeps the two branches of a fork off the same processor.
//!
//! After an idle spell, Linux often wakes two workers on one processor and takes milliseconds to part them, so a short
//! job gains nothing from threads. A worker that steals a branch and finds itself beside its victim therefore moves.
//! Pinning the workers would do as well, but would harm a machine that runs other programs too.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

pub(crate) use system::current_processor;

/// On a busy machine no processor is better than another, and moving must stay rare.
const LEAST_STAY: Duration = Duration::from_millis(2);

thread_local! {
    static LAST_MOVE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Moves this thread if it runs on `processor`, unless there are too few cores for `threads` threads anyway.
pub(crate) fn avoid(processor: Option<usize>, threads: usize) {
    let Some(processor) = processor.filter(|_| current_processor() == processor) else { return };
    if threads <= crate::physical_cores() && LAST_MOVE.get().is_none_or(|last| last.elapsed() >= LEAST_STAY) {
        system::leave(processor);
        LAST_MOVE.set(Some(Instant::now()));
    }
}

#[cfg(target_os = "linux")]
mod system {
    use libc::{CPU_CLR, CPU_SETSIZE, cpu_set_t, sched_getaffinity, sched_getcpu, sched_setaffinity};

    pub fn current_processor() -> Option<usize> {
        // SAFETY: the call takes no arguments and changes nothing.
        usize::try_from(unsafe { sched_getcpu() }).ok().filter(|&processor| processor < CPU_SETSIZE as usize)
    }

    /// Bars this thread from `processor` for an instant, which makes the kernel move it.
    pub fn leave(processor: usize) {
        // SAFETY: a set is plain bits, each call gets its true size, and `processor` is below CPU_SETSIZE.
        unsafe {
            let mut allowed: cpu_set_t = std::mem::zeroed();
            if sched_getaffinity(0, size_of::<cpu_set_t>(), &mut allowed) == 0 {
                let mut others = allowed;
                CPU_CLR(processor, &mut others);
                if sched_setaffinity(0, size_of::<cpu_set_t>(), &others) == 0 {
                    sched_setaffinity(0, size_of::<cpu_set_t>(), &allowed);
                }
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn current_processor() -> Option<usize> {
        None
    }

    pub fn leave(_: usize) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    #[test]
    fn leaving_a_processor_keeps_the_affinity() {
        let allowed = || {
            let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
            status.lines().find(|line| line.starts_with("Cpus_allowed_list")).unwrap().to_owned()
        };
        let before = allowed();
        super::system::leave(super::system::current_processor().unwrap());
        assert_eq!(allowed(), before);
    }
}
