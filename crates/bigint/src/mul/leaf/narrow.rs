//! Products with a factor of one limb or two, in x86-64 assembly with mulx.
//!
//! A window so narrow would wait for its own carries, and for the registers that [`strips`](super::strips) saves. All
//! kernels here are [`Kernel`](super::strips::Kernel)s, which need mulx, and `r` apart from the operands.

use std::arch::naked_asm;

use super::strips::lines;

/// `count` limbs of `a` times rdx, on the carry flag's chain. The high half before them and after them is in r8.
macro_rules! limbs {
    ($count:literal) => {
        lines!(
            ".irp i, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
            concat!(".if \\i < ", $count),
            concat!(".if (", $count, " - \\i) % 2 == 0"),
            "mulx r9, rax, [rsi + 8*\\i]",
            "adc rax, r8",
            ".elseif \\i == 0",
            "mov r9, r8",
            "mulx r8, rax, [rsi]",
            "adc rax, r9",
            ".else",
            "mulx r8, rax, [rsi + 8*\\i]",
            "adc rax, r9",
            ".endif",
            "mov [rdi + 8*\\i], rax",
            ".endif",
            ".endr",
        )
    };
}

/// Writes the `LEN + 1` limbs of a·b, for an `a` of `LEN` limbs, at most 16, and a `b` of one.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn fixed_by_one<const LEN: usize>(
    r: *mut u64,
    a: *const u64,
    len: usize,
    b: *const u64,
) {
    naked_asm!(
        "mov rdx, [rcx]",
        "xor r8d, r8d",
        limbs!("{len}"),
        "adc r8, 0",
        "mov [rdi + 8*{len}], r8",
        "ret",
        len = const LEN,
    )
}

/// Writes the `len + 1` limbs of a·b, for a `b` of one limb.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn by_one(r: *mut u64, a: *const u64, len: usize, b: *const u64) {
    naked_asm!(
        "mov r10, rdx",
        "mov rdx, [rcx]",
        "xor r8d, r8d",
        // A test clears the carry flag, so each run ends by adding it to the high half.
        ".irp count, 1, 2, 4",
        "test r10b, \\count",
        "jz 2f",
        limbs!("\\count"),
        "adc r8, 0",
        "add rsi, 8*\\count",
        "add rdi, 8*\\count",
        "2:",
        ".endr",
        "shr r10, 3",
        "test r10, r10",
        "jz 4f",
        "3:",
        limbs!("8"),
        "lea rsi, [rsi + 64]",
        "lea rdi, [rdi + 64]",
        "dec r10",
        "jnz 3b",
        "4:",
        "adc r8, 0",
        "mov [rdi], r8",
        "ret",
    )
}

/// Limb `i` of `a` times both of `b`, added to the window `old`, which leaves the window `new`.
///
/// The product is summed first, so that only two additions lie between one window and the next.
macro_rules! row_of_two {
    ($i:literal, [$old_low:literal, $old_high:literal] => [$new_low:literal, $new_high:literal]) => {
        lines!(
            concat!("mov rdx, [rsi + 8*", $i, "]"),
            concat!("mulx ", $new_low, ", rax, [rcx]"),
            concat!("mulx ", $new_high, ", rdx, [rcx + 8]"),
            concat!("add ", $new_low, ", rdx"),
            concat!("adc ", $new_high, ", 0"),
            concat!("add rax, ", $old_low),
            concat!("mov [rdi + 8*", $i, "], rax"),
            concat!("adc ", $new_low, ", ", $old_high),
            concat!("adc ", $new_high, ", 0"),
        )
    };
}

/// Writes the `len + 2` limbs of a·b, for a `b` of two limbs.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn by_two(r: *mut u64, a: *const u64, len: usize, b: *const u64) {
    naked_asm!(
        "push rbx",
        "mov rbx, rdx",
        "xor r8d, r8d",
        "xor r9d, r9d",
        "shr rbx, 1",
        "jnc 2f",
        row_of_two!("0", ["0", "0"] => ["r8", "r9"]),
        "add rsi, 8",
        "add rdi, 8",
        "2:",
        "test rbx, rbx",
        "jz 4f",
        "3:",
        row_of_two!("0", ["r8", "r9"] => ["r10", "r11"]),
        row_of_two!("1", ["r10", "r11"] => ["r8", "r9"]),
        "add rsi, 16",
        "add rdi, 16",
        "dec rbx",
        "jnz 3b",
        "4:",
        "mov [rdi], r8",
        "mov [rdi + 8], r9",
        "pop rbx",
        "ret",
    )
}
