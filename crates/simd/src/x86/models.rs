pub use std::arch::x86_64::*;
