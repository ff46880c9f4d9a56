//! The peers' integer types. GMP's `mpz`, FLINT's `fmpz` and the shim around malachite share one style of interface.

use std::{
    ffi::{CStr, c_char, c_int},
    fmt::Write,
};

use crate::library::{self, Library};

/// Room for the integer of any peer.
pub type Storage = [u64; 4];
type Unary = unsafe extern "C" fn(*mut Storage);
type DivRem = unsafe extern "C" fn(*mut Storage, *mut Storage, *const Storage, *const Storage);
type Binary = unsafe extern "C" fn(*mut Storage, *const Storage, *const Storage);
type PowMod = unsafe extern "C" fn(*mut Storage, *const Storage, *const Storage, *const Storage);
type GetStr = unsafe extern "C" fn(*mut c_char, c_int, *const Storage) -> *mut c_char;
type SetStr = unsafe extern "C" fn(*mut Storage, *const c_char, c_int) -> c_int;

/// One library's functions.
#[derive(Clone, Copy)]
pub struct Peer {
    pub name: &'static str,
    init: Unary,
    clear: Unary,
    mul: Binary,
    pow_mod: PowMod,
    div_rem: DivRem,
    gcd: Binary,
    get_str: GetStr,
    set_str: SetStr,
}

impl Peer {
    /// Those that are installed.
    pub fn all(threads: usize) -> Vec<Self> {
        let flint = library::flint(threads).map(|flint| Self::new("FLINT", "fmpz_", flint));
        let malachite = library::load("malachite", "lib/libpeer_malachite.so");
        let malachite = malachite.map(|malachite| Self::new("malachite", "natural_", malachite));
        [library::gmp().map(Self::gmp), flint, malachite].into_iter().flatten().collect()
    }

    pub fn gmp(gmp: Library) -> Self {
        Self::new("GMP", "__gmpz_", gmp)
    }

    fn new(name: &'static str, prefix: &str, library: Library) -> Self {
        let symbol = |function| format!("{prefix}{function}");
        // SAFETY: these are the functions' types in gmp.h, fmpz.h and the shim, whose integers all fit a `Storage`.
        unsafe {
            Self {
                name,
                init: library.get(&symbol("init")),
                clear: library.get(&symbol("clear")),
                mul: library.get(&symbol("mul")),
                pow_mod: library.get(&symbol("powm")),
                div_rem: library.get(&symbol("tdiv_qr")),
                gcd: library.get(&symbol("gcd")),
                get_str: library.get(&symbol("get_str")),
                set_str: library.get(&symbol("set_str")),
            }
        }
    }

    pub fn zero(self) -> Number {
        let mut storage = Storage::default();
        // SAFETY: there is room for an integer, and none of the peers' points into itself, so it may move.
        unsafe { (self.init)(&mut storage) };
        Number { peer: self, storage }
    }

    /// Hexadecimal text is the one exchange format that all of them read in linear time.
    pub fn number(self, limbs: &[u64]) -> Number {
        let mut text = String::from("0");
        limbs.iter().rev().for_each(|limb| write!(text, "{limb:016x}").expect("a string takes any text"));
        text.push('\0');
        let mut number = self.zero();
        number.parse(text.as_bytes(), 16);
        number
    }
}

/// An integer of one peer. The operands of an operation come from the same peer.
pub struct Number {
    peer: Peer,
    storage: Storage,
}

impl Number {
    /// For the peer's other functions.
    pub fn pointer(&mut self) -> *mut Storage {
        &raw mut self.storage
    }

    pub fn mul(&mut self, a: &Self, b: &Self) {
        // SAFETY: all three are live integers of this peer.
        unsafe { (self.peer.mul)(&mut self.storage, &a.storage, &b.storage) }
    }

    pub fn pow_mod(&mut self, [base, exponent, modulus]: &[Self; 3]) {
        // SAFETY: all four are live integers of this peer.
        unsafe { (self.peer.pow_mod)(&mut self.storage, &base.storage, &exponent.storage, &modulus.storage) }
    }

    /// Becomes a / b, and `remainder` the remainder.
    pub fn div_rem(&mut self, remainder: &mut Self, a: &Self, b: &Self) {
        // SAFETY: all four are live integers of this peer.
        unsafe { (self.peer.div_rem)(&mut self.storage, &mut remainder.storage, &a.storage, &b.storage) }
    }

    pub fn gcd(&mut self, a: &Self, b: &Self) {
        // SAFETY: all three are live integers of this peer.
        unsafe { (self.peer.gcd)(&mut self.storage, &a.storage, &b.storage) }
    }

    /// Takes the value of `text`, which ends in a zero byte.
    pub fn parse(&mut self, text: &[u8], radix: c_int) {
        assert_eq!(text.last(), Some(&0));
        // SAFETY: the integer is live, and the text ends.
        assert_eq!(unsafe { (self.peer.set_str)(&mut self.storage, text.as_ptr().cast(), radix) }, 0);
    }

    /// Writes the digits and a zero byte.
    ///
    /// # Safety
    /// `text` has room for the digits and three bytes more.
    pub unsafe fn print(&self, text: &mut [u8], radix: c_int) {
        // SAFETY: the integer is live, and the caller vouches for the room.
        unsafe { (self.peer.get_str)(text.as_mut_ptr().cast(), radix, &self.storage) };
    }

    /// Copies the value to `limbs`.
    ///
    /// # Safety
    /// They have room for it.
    pub unsafe fn store(&self, limbs: &mut [u64]) {
        let mut text = vec![0; 16 * limbs.len() + 3];
        // SAFETY: a limb has 16 digits.
        unsafe { self.print(&mut text, 16) };
        let digits = CStr::from_bytes_until_nul(&text).expect("the text ends").to_bytes();
        limbs.fill(0);
        for (limb, digits) in limbs.iter_mut().zip(digits.rchunks(16)) {
            *limb = u64::from_str_radix(&String::from_utf8_lossy(digits), 16).expect("hexadecimal digits");
        }
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        // SAFETY: the integer is live, and is not used again.
        unsafe { (self.peer.clear)(&mut self.storage) }
    }
}
