//! The product of two limbs by two, for which a call would take longer than the work.

/// In assembly, because a compiler spends a third more instructions, and registers that it has to save.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(r.len() == 4 && a.len() == 2 && b.len() == 2);
    // SAFETY: every x86-64 processor has these instructions, and they touch only the limbs of the three slices.
    unsafe {
        std::arch::asm!(
            "mov rax, [{a}]",
            "mul qword ptr [{b}]",
            "mov [{r}], rax",
            "mov {r1}, rdx",
            "mov rax, [{a} + 8]",
            "mul qword ptr [{b} + 8]",
            "mov {r2}, rax",
            "mov {r3}, rdx",
            ".irp at, 0, 8",
            "mov rax, [{a} + \\at]",
            "mul qword ptr [{b} + 8 - \\at]",
            "add {r1}, rax",
            "adc {r2}, rdx",
            "adc {r3}, 0",
            ".endr",
            "mov [{r} + 8], {r1}",
            "mov [{r} + 16], {r2}",
            "mov [{r} + 24], {r3}",
            r = in(reg) r.as_mut_ptr(),
            a = in(reg) a.as_ptr(),
            b = in(reg) b.as_ptr(),
            r1 = out(reg) _,
            r2 = out(reg) _,
            r3 = out(reg) _,
            out("rax") _,
            out("rdx") _,
            options(nostack),
        );
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64]) {
    use crate::arith::mul_add;
    let ((p0, p1), (q1, q2)) = (mul_add(a[0], b[0], 0, 0), mul_add(a[0], b[1], 0, 0));
    let (s1, s2) = mul_add(a[1], b[0], p1, q1);
    let (t2, t3) = mul_add(a[1], b[1], s2, q2);
    r.copy_from_slice(&[p0, s1, t2, t3]);
}
