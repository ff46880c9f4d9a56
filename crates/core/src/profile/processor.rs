//! The name that ties a profile to a kind of processor.

/// This processor's name with its family and model, since virtual machines give many generations one name.
#[cfg(all(target_arch = "x86_64", not(miri)))]
pub fn processor_name() -> String {
    // SAFETY: every x86-64 processor has the instruction, and the leaves that are read here.
    #[allow(unused_unsafe, reason = "the call is unsafe in the older compilers that are supported")]
    let cpuid = |leaf| unsafe { std::arch::x86_64::__cpuid(leaf) };
    let words = (0x8000_0002..=0x8000_0004).map(cpuid).flat_map(|leaf| [leaf.eax, leaf.ebx, leaf.ecx, leaf.edx]);
    let brand: String = words.flat_map(u32::to_le_bytes).take_while(|&byte| byte != 0).map(char::from).collect();
    let signature = cpuid(1).eax;
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    let model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
    format!("{} (family {family}, model {model})", Vec::from_iter(brand.split_whitespace()).join(" "))
}

/// This processor's architecture, with its maker's and its part's numbers where the system tells them.
#[cfg(not(all(target_arch = "x86_64", not(miri))))]
pub fn processor_name() -> String {
    let architecture = std::env::consts::ARCH;
    let info = if cfg!(miri) { String::new() } else { std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default() };
    let field = |key: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim())
    };
    match (field("CPU implementer"), field("CPU part")) {
        (Some(implementer), Some(part)) => format!("{architecture} (implementer {implementer}, part {part})"),
        _ => architecture.to_owned(),
    }
}
