//! Squares whose products of different limbs all stay in registers, in x86-64 assembly with mulx and adx.
//!
//! The products a\[i\] a\[j\] with i < j form rings: ring k has those with i = k or j = n - 1 - k, one for each place from
//! 2k + 1 up. A ring reaches two places beyond the one inside it at both ends, so from the inside out, every carry ends
//! in a fresh register. The sum is then doubled and the squares of the limbs are added, on the way to `r`.

use std::arch::naked_asm;

use super::strips::{diagonal_step, lines, lowest_diagonal_step};

/// Repeats lines for each place `\p` of the sum that meets the condition. Its register is `\limb`, and the next `\above`.
macro_rules! each_place {
    (if $condition:literal => $($line:expr),+) => {
        each_place!(@ $condition, lines!($($line),+);
            1 r8 r9, 2 r9 r10, 3 r10 r11, 4 r11 rcx, 5 rcx rbx, 6 rbx rbp, 7 rbp r12, 8 r12 r13, 9 r13 r14, 10 r14 r14)
    };
    (@ $condition:literal, $body:expr; $($p:literal $limb:ident $above:ident),+) => {
        lines!($(
            concat!(".irp p, ", $p), concat!(".if ", $condition),
            concat!(".irp limb, ", stringify!($limb)), concat!(".irp above, ", stringify!($above)),
            $body,
            ".endr", ".endr", ".endif", ".endr"
        ),+)
    };
}

/// Adds the ring that ends at place `\last`, if there is one. Until the last product, that place's register `\top` is
/// free to hold high halves. Low halves go on the carry flag's chain, and high halves on the overflow flag's.
macro_rules! ring {
    ($last:literal, $top:ident) => {
        lines!(
            concat!(".irp last, ", $last),
            concat!(".irp top, ", stringify!($top)),
            ".irp first, (2*{len}-1-\\last)",
            ".if 0 < \\first && \\first < \\last",
            "mov rdx, [rsi + 4*(\\first - 1)]",
            each_place!(if "\\p == \\first" => "mulx \\above, \\limb, [rsi + 4*(\\first + 1)]"),
            ".if \\first + 1 < \\last",
            "xor eax, eax",
            each_place!(if "\\first < \\p && \\p < {len}" => product!("8*\\p - 4*(\\first - 1)")),
            "mov rdx, [rsi + 4*\\last]",
            each_place!(if "{len} <= \\p && \\p < \\last" => product!("8*\\p - 4*\\last")),
            "adc \\top, 0",
            ".endif",
            ".endif",
            ".endr",
            ".endr",
            ".endr",
        )
    };
}

/// Adds at place `\p` the product of rdx and the limb at byte `at`.
macro_rules! product {
    ($at:literal) => {
        lines!(
            ".if \\p + 2 < \\last",
            concat!("mulx \\top, rax, [rsi + ", $at, "]"),
            "adox \\above, \\top",
            ".else",
            concat!("mulx \\above, rax, [rsi + ", $at, "]"),
            // A high half has room for the last carry of the ring inside.
            ".if \\p + 2 == \\last && \\p > \\first + 1",
            "mov \\top, 0",
            "adox \\above, \\top",
            ".endif",
            ".endif",
            "adcx \\limb, rax",
        )
    };
}

/// Writes the `2 LEN` limbs of the square of `a`, which has 2 to 6.
///
/// # Safety
/// The processor has mulx and adx, and `r` has room and lies apart from `a`.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn in_rings<const LEN: usize>(r: *mut u64, a: *const u64) {
    naked_asm!(
        ".p2align 6",
        each_place!(if "\\p > 5 && \\p < 2*{len} - 1" => "push \\limb"),
        ring!(2, r9),
        ring!(4, r11),
        ring!(6, rbx),
        ring!(8, r12),
        ring!(10, r14),
        lowest_diagonal_step!(),
        each_place!(if "\\p < 2*{len} - 1" => diagonal_step!("\\limb", "\\p")),
        "mov eax, 0",
        diagonal_step!("rax", "2*{len} - 1"),
        ".if {len} > 5", "pop r14", "pop r13", ".endif",
        ".if {len} > 4", "pop r12", "pop rbp", ".endif",
        ".if {len} > 3", "pop rbx", ".endif",
        "ret",
        len = const LEN,
    )
}
