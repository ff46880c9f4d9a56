//! Sums and differences in 64-bit Arm assembly: a compiler saves and restores the carry at every turn of a loop.

use std::arch::asm;

/// Declares r = a ± b on `len` limbs, which returns the carry or borrow. `start` sets the flag to "none".
macro_rules! chain {
    ($name:ident, $start:literal, $step:literal, $carried:literal) => {
        /// # Safety
        /// Each pointer is valid for `len` limbs. `r` is either an operand or apart from it.
        #[inline]
        pub(super) unsafe fn $name(r: *mut u64, a: *const u64, b: *const u64, len: usize) -> u64 {
            let carry;
            // SAFETY: the odd limb and the pairs are `len` limbs behind each pointer, each read before it is written.
            unsafe {
                asm!(
                    $start,
                    "tbz {len}, #0, 2f",
                    "ldr {a0}, [{a}], #8",
                    "ldr {b0}, [{b}], #8",
                    concat!($step, " {a0}, {a0}, {b0}"),
                    "str {a0}, [{r}], #8",
                    "2:",
                    "lsr {len}, {len}, #1",
                    "cbz {len}, 4f",
                    "3:",
                    "ldp {a0}, {a1}, [{a}], #16",
                    "ldp {b0}, {b1}, [{b}], #16",
                    concat!($step, " {a0}, {a0}, {b0}"),
                    concat!($step, " {a1}, {a1}, {b1}"),
                    "stp {a0}, {a1}, [{r}], #16",
                    "sub {len}, {len}, #1",
                    "cbnz {len}, 3b",
                    "4:",
                    concat!("cset {a0}, ", $carried),
                    r = inout(reg) r => _,
                    a = inout(reg) a => _,
                    b = inout(reg) b => _,
                    len = inout(reg) len => _,
                    a0 = out(reg) carry,
                    a1 = out(reg) _,
                    b0 = out(reg) _,
                    b1 = out(reg) _,
                    options(nostack),
                );
            }
            carry
        }
    };
}
chain!(add_n, "cmn xzr, xzr", "adcs", "cs");
chain!(sub_n, "cmp xzr, xzr", "sbcs", "cc");
