//! The carry chains in x86-64 assembly: a compiler saves and restores the flags at every turn of a loop.
//!
//! Each loop takes the odd limbs singly and then four at a time, and counts with instructions that spare its flags.

use std::arch::asm;

use sunder_core::Context;

/// Declares r = a ± b on `len` limbs, which returns the carry or borrow.
macro_rules! chain {
    ($name:ident, $step:literal) => {
        /// # Safety
        /// Each pointer is valid for `len` limbs. `r` is either an operand or apart from it.
        #[inline]
        pub(super) unsafe fn $name(r: *mut u64, a: *const u64, b: *const u64, len: usize) -> u64 {
            let carry;
            // SAFETY: the loops touch `len` limbs behind each pointer, and read a limb before they write it.
            unsafe {
                asm!(
                    "xor {i:e}, {i:e}",
                    ".irp offset, 0, 8, 16",
                    "dec {odd:e}",
                    "js 2f",
                    "mov {t}, [{a} + \\offset]",
                    concat!($step, " {t}, [{b} + \\offset]"),
                    "mov [{r} + \\offset], {t}",
                    "mov {i:e}, \\offset + 8",
                    ".endr",
                    "2:",
                    "jrcxz 4f",
                    "3:",
                    ".irp offset, 0, 8, 16, 24",
                    "mov {t}, [{a} + {i} + \\offset]",
                    concat!($step, " {t}, [{b} + {i} + \\offset]"),
                    "mov [{r} + {i} + \\offset], {t}",
                    ".endr",
                    "lea {i}, [{i} + 32]",
                    "dec rcx",
                    "jnz 3b",
                    "4:",
                    "adc ecx, ecx",
                    r = in(reg) r,
                    a = in(reg) a,
                    b = in(reg) b,
                    odd = inout(reg) len % 4 => _,
                    i = out(reg) _,
                    t = out(reg) _,
                    inout("rcx") len / 4 => carry,
                    options(nostack),
                );
            }
            carry
        }
    };
}
chain!(add_n, "adc");
chain!(sub_n, "sbb");

/// A pass over `len` limbs that multiplies each by rdx and adds the high half before it, on the overflow flag's chain.
/// `merge` may then use the carry flag's chain on `{low}`, which is stored. Evaluates to the last high half.
macro_rules! row {
    ($r:expr, $a:expr, $len:expr, $factor:expr, $addend:expr, [$($start:literal)?], [$($merge:literal),*], [$($end:literal),*]) => {{
        let top: u64;
        asm!(
            "xor {low:e}, {low:e}",
            $($start,)?
            "jrcxz 3f",
            "2:",
            ".irp offset, 0",
            "mulx {next}, {low}, [{a}]",
            "adox {low}, {high}",
            $($merge,)*
            "mov [{r}], {low}",
            ".endr",
            "mov {high}, {next}",
            "lea {a}, [{a} + 8]",
            "lea {r}, [{r} + 8]",
            "lea rcx, [rcx - 1]",
            "jrcxz 3f",
            "jmp 2b",
            "3:",
            "mov rcx, {blocks}",
            "jmp 5f",
            "4:",
            ".irp base, 0, 16",
            ".irp offset, \\base",
            "mulx {next}, {low}, [{a} + \\offset]",
            "adox {low}, {high}",
            $($merge,)*
            "mov [{r} + \\offset], {low}",
            ".endr",
            ".irp offset, \\base+8",
            "mulx {high}, {low}, [{a} + \\offset]",
            "adox {low}, {next}",
            $($merge,)*
            "mov [{r} + \\offset], {low}",
            ".endr",
            ".endr",
            "lea {a}, [{a} + 32]",
            "lea {r}, [{r} + 32]",
            "lea rcx, [rcx - 1]",
            "5:",
            "jrcxz 6f",
            "jmp 4b",
            "6:",
            "adox {high}, rcx",
            $($end,)*
            r = inout(reg) $r => _,
            a = inout(reg) $a => _,
            blocks = in(reg) $len / 4,
            high = inout(reg) $addend => top,
            next = out(reg) _,
            low = out(reg) _,
            inout("rcx") $len % 4 => _,
            in("rdx") $factor,
            options(nostack),
        );
        top
    }};
}

/// The proof that the processor has `mulx`, `adcx` and `adox`, which keep two carry chains at once.
#[derive(Clone, Copy)]
pub(crate) struct Adx(());

impl Adx {
    /// The token, unless the processor lacks the instructions or the context is held to portable code.
    #[inline]
    pub(crate) fn of(cx: &Context) -> Option<Self> {
        cx.allows_adx().then_some(Self(()))
    }

    #[inline]
    pub(crate) fn mul_1(self, r: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let len = r.len().min(a.len());
        // SAFETY: the token proves the instructions, and both slices have `len` limbs.
        unsafe { row!(r.as_mut_ptr(), a.as_ptr(), len, factor, 0u64, [], [], []) }
    }

    #[inline]
    pub(crate) fn mul_1_assign(self, r: &mut [u64], factor: u64, addend: u64) -> u64 {
        let (len, r) = (r.len(), r.as_mut_ptr());
        // SAFETY: the token proves the instructions, and each of the `len` limbs is read before it is written.
        unsafe { row!(r, r, len, factor, addend, [], [], []) }
    }

    #[inline]
    pub(crate) fn addmul_1(self, r: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let (len, r, a) = (r.len().min(a.len()), r.as_mut_ptr(), a.as_ptr());
        // SAFETY: the token proves the instructions, and both slices have `len` limbs.
        unsafe { row!(r, a, len, factor, 0u64, [], ["adcx {low}, [{r} + \\offset]"], ["adcx {high}, rcx"]) }
    }

    /// Adds the complement of the product and 1, since no subtraction spares the overflow flag.
    #[inline]
    pub(crate) fn submul_1(self, r: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let (len, r, a) = (r.len().min(a.len()), r.as_mut_ptr(), a.as_ptr());
        // SAFETY: the token proves the instructions, and both slices have `len` limbs.
        unsafe {
            row!(r, a, len, factor, 0u64, ["stc"], ["not {low}", "adcx {low}, [{r} + \\offset]"], ["sbb {high}, -1"])
        }
    }
}
