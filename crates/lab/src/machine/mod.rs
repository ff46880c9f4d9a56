//! What the machine is, and the most that it can do.

mod limits;

use std::{env::consts, fmt, fs, num::NonZeroUsize, thread};

pub use limits::{memory_bandwidth, peak_flops};

/// A description of the machine that the program runs on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    /// The processor's name, as profiles record it.
    pub processor: String,
    /// The physical cores that this process may use.
    pub physical_cores: usize,
    /// The hardware threads that this process may use.
    pub logical_cores: usize,
    /// The bytes of the first core's data caches, nearest first; empty where the system does not tell.
    pub caches: Vec<usize>,
    /// The operating system and the architecture.
    pub system: String,
}

impl Machine {
    /// Describes this machine. Nothing is measured.
    pub fn this() -> Self {
        Self {
            processor: sunder_core::processor_name(),
            physical_cores: sunder_core::physical_cores(),
            logical_cores: thread::available_parallelism().map_or(1, NonZeroUsize::get),
            caches: (0..8).filter_map(data_cache_bytes).collect(),
            system: format!("{} {}", consts::OS, consts::ARCH),
        }
    }
}

fn data_cache_bytes(index: usize) -> Option<usize> {
    let read = |name| fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{name}")).ok();
    read("type").filter(|kind| kind.trim() != "Instruction")?;
    read("size")?.trim().strip_suffix('K')?.parse::<usize>().ok().map(|kibibytes| kibibytes << 10)
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { processor, physical_cores, logical_cores, system, .. } = self;
        write!(f, "{processor}; cores: {physical_cores} physical, {logical_cores} logical; ")?;
        for (level, bytes) in (1..).zip(&self.caches) {
            write!(f, "L{level} {} KiB; ", bytes >> 10)?;
        }
        f.write_str(system)
    }
}
