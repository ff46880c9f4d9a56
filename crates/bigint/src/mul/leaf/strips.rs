//! Kernels that keep a window of the running sum in registers, in x86-64 assembly with mulx and adx.
//!
//! A row multiplies one limb of `a` by the `WIDTH` limbs of a strip, adds that to the window, and retires the window's
//! lowest limb to `r`. Each high half lands in the register that the addition before it has vacated, so the window
//! slides for free, and a product costs three instructions. No row can overflow: window, row and one limb of `r` sum to
//! at most B^(WIDTH + 1) - 1.
//!
//! | Register | Holds |
//! |---|---|
//! | rdi, rsi, rcx | `r`, `a` and the strip |
//! | r8, r9, r10, rbx, rbp, r12, r13, r14 | the window, lowest first |
//! | rdx; rax, r11; r15 | the row's limb; halves of products; the row, counted up to 0 |
//!
//! That is every register, which only a naked function can have. All kernels need `WIDTH` from 2 to 8, a processor
//! with mulx and adx, and `r` apart from the operands.

use std::arch::{asm, naked_asm};

use crate::arith::x86::Adx;

/// The widest strip.
pub(super) const WIDEST: usize = 8;

/// Takes `r`, `a`, the length of `a`, and the strip.
pub(super) type Kernel = unsafe extern "sysv64" fn(*mut u64, *const u64, usize, *const u64);
/// Takes `r` and `a`.
pub(super) type Squarer = unsafe extern "sysv64" fn(*mut u64, *const u64);
/// Takes the sum, the modulus, its length, and the negated inverse of its lowest limb.
pub(super) type Reducer = unsafe extern "sysv64" fn(*mut u64, *const u64, usize, u64);

/// Joins lines of assembly.
macro_rules! lines {
    ($($line:expr),* $(,)?) => { concat!($($line, "\n"),*) };
}

/// Repeats lines for each register of the window, as `\limb`, whose index `\j` meets the condition. `\below` is the
/// register under it.
macro_rules! each_limb {
    (if $($condition:expr),+ => $($line:expr),+) => {
        each_limb!(@ concat!($($condition),+), lines!($($line),+);
            0 r8 r8, 1 r9 r8, 2 r10 r9, 3 rbx r10, 4 rbp rbx, 5 r12 rbp, 6 r13 r12, 7 r14 r13)
    };
    (@ $condition:expr, $body:expr; $($j:literal $limb:ident $below:ident),+) => {
        lines!($(
            concat!(".irp j, ", $j), concat!(".if ", $condition),
            concat!(".irp limb, ", stringify!($limb)), concat!(".irp below, ", stringify!($below)),
            $body,
            ".endr", ".endr", ".endif", ".endr"
        ),+)
    };
}

/// Repeats lines for each `\i` from 0 to 7 that meets the condition.
macro_rules! each_row {
    (if $condition:literal => $($line:expr),+) => {
        lines!(".irp i, 0, 1, 2, 3, 4, 5, 6, 7", concat!(".if ", $condition), $($line),+, ".endif", ".endr")
    };
}

/// A function of these lines that keeps the caller's values of the window's registers. The stack holds a zero, and
/// above it the `saved` registers, the last one first.
macro_rules! function {
    (saving [$($first:literal $(, $second:literal)?)?] $($line:expr),+ $(,)?) => {
        lines!(
            each_limb!(if "\\j >= 3 && \\j < {width}" => "push \\limb"),
            $(concat!("push ", $first), $(concat!("push ", $second),)?)?
            "push 0",
            $($line),+,
            "pop rax",
            $($(concat!("pop ", $second),)? concat!("pop ", $first),)?
            ".if {width} > 7", "pop r14", ".endif", ".if {width} > 6", "pop r13", ".endif",
            ".if {width} > 5", "pop r12", ".endif", ".if {width} > 4", "pop rbp", ".endif",
            ".if {width} > 3", "pop rbx", ".endif",
            "ret",
        )
    };
}

/// The row of rdx into an empty window, which needs only one carry chain. `at` is the address of its limb of `r`.
macro_rules! first_row {
    ($width:literal, $at:literal) => {
        lines!(
            "mulx r8, rax, [rcx]",
            ".if {adds}",
            concat!("add rax, ", $at),
            ".else",
            "xor r11d, r11d",
            ".endif",
            concat!("mov ", $at, ", rax"),
            each_limb!(if "\\j >= 1 && \\j < ", $width => "mulx \\limb, rax, [rcx + 8*\\j]", "adc \\below, rax"),
            each_limb!(if "\\j + 1 == ", $width => "adc \\limb, 0"),
        )
    };
}

/// The row of rdx: low halves on the carry flag's chain, the old window on the overflow flag's. It stores `kept`,
/// which is rax for the retired limb.
macro_rules! row {
    ($width:literal, $at:literal, $kept:literal) => {
        lines!(
            "xor eax, eax",
            "mulx r11, rax, [rcx]",
            "adcx rax, r8",
            ".if {adds}",
            concat!("adox rax, ", $at),
            ".endif",
            concat!("mov ", $at, ", ", $kept),
            "adox r11, r9",
            "mulx r9, r8, [rcx + 8]",
            "adcx r8, r11",
            each_limb!(if "\\j >= 2 && \\j < ", $width =>
                "adox \\below, \\limb", "mulx \\limb, rax, [rcx + 8*\\j]", "adcx \\below, rax"),
            each_limb!(if "\\j + 1 == ", $width => "adox \\limb, [rsp]", "adc \\limb, 0"),
        )
    };
}

/// The rows from `first` up to r15, the length of `a`. Leaves rdi just past the last of them.
macro_rules! remaining_rows {
    ($first:literal) => {
        lines!(
            "lea rsi, [rsi + 8*r15]",
            "lea rdi, [rdi + 8*r15]",
            "neg r15",
            concat!("add r15, ", $first),
            "jz 3f",
            ".p2align 4",
            "2:",
            "mov rdx, [rsi + 8*r15]",
            row!("{width}", "[rdi + 8*r15]", "rax"),
            "inc r15",
            "jnz 2b",
            "3:",
        )
    };
}

macro_rules! store_window {
    ($at:literal) => { each_limb!(if "\\j < {width}" => concat!("mov [", $at, " + 8*\\j], \\limb")) };
}

/// Each limb of the strip times those below it, in a window that grows by a limb a row.
macro_rules! growing_rows {
    () => {
        lines!(
            each_limb!(if "\\j >= 1 && \\j < {width}" => "xor \\limb, \\limb"),
            "mov rdx, [rsi + 8]",
            first_row!("1", "[rdi + 8]"),
            each_row!(if "\\i >= 2 && \\i < {width}" => "mov rdx, [rsi + 8*\\i]", row!("\\i", "[rdi + 8*\\i]", "rax")),
        )
    };
}

/// Doubles limb `at` of `r`, which is in `register`, on the carry flag's chain, and adds its half of a\[at/2\]² on the
/// overflow flag's.
macro_rules! diagonal_step {
    ($register:literal, $at:literal) => {
        lines!(
            concat!("adcx ", $register, ", ", $register),
            concat!(".if (", $at, ") % 2 == 0"),
            concat!("mov rdx, [rsi + 4*(", $at, ")]"),
            "mulx rdx, rax, rdx",
            concat!("adox ", $register, ", rax"),
            ".else",
            concat!("adox ", $register, ", rdx"),
            ".endif",
            concat!("mov [rdi + 8*(", $at, ")], ", $register),
        )
    };
}

/// The step of limb 0, which has nothing to double. It clears both flags.
macro_rules! lowest_diagonal_step {
    () => {
        lines!("xor eax, eax", "mov rdx, [rsi]", "mulx rdx, rax, rdx", "mov [rdi], rax")
    };
}

pub(super) use {diagonal_step, lines, lowest_diagonal_step};

/// Writes the `ROWS + WIDTH` limbs of a·strip, for an `a` of `ROWS` limbs.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn fixed<const WIDTH: usize, const ROWS: usize>(
    r: *mut u64,
    a: *const u64,
    len: usize,
    strip: *const u64,
) {
    naked_asm!(
        ".p2align 6",
        function!(
            saving []
            "mov rdx, [rsi]",
            first_row!("{width}", "[rdi]"),
            each_row!(if "\\i >= 1 && \\i < {rows}" =>
                "mov rdx, [rsi + 8*\\i]", row!("{width}", "[rdi + 8*\\i]", "rax")),
            store_window!("rdi + 8*{rows}"),
        ),
        width = const WIDTH,
        rows = const ROWS,
        adds = const 0,
    )
}

/// Writes the `2 WIDTH` limbs of the square of `a`, which is also the strip.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn fixed_square<const WIDTH: usize>(r: *mut u64, a: *const u64) {
    naked_asm!(
        function!(
            saving []
            "mov rcx, rsi",
            growing_rows!(),
            lowest_diagonal_step!(),
            each_row!(if "\\i >= 1 && \\i < {width}" => "mov rcx, [rdi + 8*\\i]", diagonal_step!("rcx", "\\i")),
            each_limb!(if "\\j < {width}" => diagonal_step!("\\limb", "{width} + \\j")),
        ),
        width = const WIDTH,
        adds = const 0,
    )
}

/// Writes the `len + WIDTH` limbs of a·strip, plus the first `len` limbs of `r` if `ADDS`. `len` is at least 1.
///
/// For a `TRIANGLE`, the strip is the start of `a`, only the products a\[i\] a\[j\] with i > j count, and r\[0\] is left
/// alone.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn strip<const WIDTH: usize, const ADDS: bool, const TRIANGLE: bool>(
    r: *mut u64,
    a: *const u64,
    len: usize,
    strip: *const u64,
) {
    naked_asm!(
        function!(
            saving ["r15"]
            "mov r15, rdx",
            ".if {triangle}",
            growing_rows!(),
            ".else",
            "mov rdx, [rsi]",
            first_row!("{width}", "[rdi]"),
            ".endif",
            remaining_rows!("{done}"),
            store_window!("rdi"),
        ),
        width = const WIDTH,
        adds = const ADDS as u8,
        triangle = const TRIANGLE as u8,
        done = const if TRIANGLE { WIDTH } else { 1 },
    )
}

/// Adds to the first `len` limbs of `t` the multiple of the modulus that clears the first `WIDTH`, and stores the
/// `WIDTH` limbs that are carried out in their place. `len` is at least `WIDTH`.
///
/// The first rows find the limbs of the multiplier one by one, with the bottom of the modulus as the strip, and park
/// them in the cleared limbs. Those are the strip for the rest of the modulus.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn reduce<const WIDTH: usize>(
    t: *mut u64,
    modulus: *const u64,
    len: usize,
    inverse: u64,
) {
    naked_asm!(
        function!(
            saving ["r15", "rcx"]
            "mov r15, rdx",
            "mov rcx, rsi",
            each_limb!(if "\\j < {width}" => "xor \\limb, \\limb"),
            each_row!(if "\\i < {width}" =>
                "mov rdx, [rdi + 8*\\i]", "add rdx, r8", "imul rdx, [rsp + 8]", row!("{width}", "[rdi + 8*\\i]", "rdx")),
            "mov rcx, rdi",
            remaining_rows!("{width}"),
            store_window!("rcx"),
        ),
        width = const WIDTH,
        adds = const 1,
    )
}

/// Sets `r`, which is twice as long as `a`, to 2r + Σ a\[i\]² B^2i.
#[inline]
pub(super) fn double_and_add_squares(_: Adx, r: &mut [u64], a: &[u64]) {
    assert!(r.len() == 2 * a.len() && !a.is_empty());
    // The first turn of four limbs is entered midway.
    let skipped = a.len().wrapping_neg() % 4;
    // SAFETY: the token proves the instructions; each step that runs takes one limb of `a` and two of `r`.
    unsafe {
        asm!(
            // A comparison of equals clears both flags.
            ".irp k, 0, 1, 2, 3",
            "cmp eax, \\k",
            "je 2\\k\\()f",
            ".endr",
            ".irp k, 0, 1, 2, 3",
            "2\\k:",
            "mov r8, [rdi + 16*\\k]",
            "mov r9, [rdi + 16*\\k + 8]",
            diagonal_step!("r8", "2*\\k"),
            diagonal_step!("r9", "2*\\k + 1"),
            ".endr",
            "lea rsi, [rsi + 32]",
            "lea rdi, [rdi + 64]",
            "lea rcx, [rcx - 1]",
            "jrcxz 3f",
            "jmp 20b",
            "3:",
            inout("rdi") r.as_mut_ptr().wrapping_sub(2 * skipped) => _,
            inout("rsi") a.as_ptr().wrapping_sub(skipped) => _,
            inout("rcx") a.len().div_ceil(4) => _,
            inout("rax") skipped => _,
            out("rdx") _, out("r8") _, out("r9") _,
            options(nostack),
        );
    }
}
