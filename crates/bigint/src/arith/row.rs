//! Products with one limb: the rows of the schoolbook method. `r` and `a` have one length.

use sunder_core::Context;

use super::portable;
#[cfg(target_arch = "x86_64")]
use super::x86::Adx;

/// Declares a row operation that takes the mulx and adx form where the context allows it.
macro_rules! row {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[inline]
        pub fn $name(r: &mut [u64], a: &[u64], factor: u64, _cx: &Context) -> u64 {
            assert!(r.len() == a.len(), "the result must be as long as the operand");
            #[cfg(target_arch = "x86_64")]
            if let Some(adx) = Adx::of(_cx) {
                return adx.$name(r, a, factor);
            }
            portable::$name(r, a, factor)
        }
    };
}

row! {
    /// Sets `r` to a·factor, and returns the top limb.
    mul_1
}
row! {
    /// Adds a·factor to `r`, and returns the limb that is carried out.
    addmul_1
}
row! {
    /// Subtracts a·factor from `r`, and returns the limb that is borrowed.
    submul_1
}

/// Sets `r` to r·factor + addend, and returns the top limb.
#[inline]
pub fn mul_1_assign(r: &mut [u64], factor: u64, addend: u64, _cx: &Context) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = Adx::of(_cx) {
        return adx.mul_1_assign(r, factor, addend);
    }
    portable::mul_1_assign(r, factor, addend)
}
