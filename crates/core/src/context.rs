//! How operations run: instruction set, thread budget and cutoffs.

use std::{fmt, num::NonZeroUsize};

use once_cell::race::OnceBox;
use sunder_simd::{Arch, Isa};

use crate::{
    Cutoff, Profile, Result,
    cutoffs::{self, Origin},
    environment,
};

/// An immutable value that says how operations run. Results never depend on its thread budget.
///
/// ```
/// use sunder_core::{Context, Isa};
///
/// let cx = Context::new().with_isa(Isa::Portable).with_threads(1);
/// assert_eq!((cx.isa(), cx.threads()), (Isa::Portable, 1));
/// ```
#[derive(Clone)]
pub struct Context {
    arch: Arch,
    adx: bool,
    pub(crate) budget: Option<NonZeroUsize>,
    /// Set inside [`Context::work_and_span`].
    pub(crate) recording: bool,
    /// The built-in cutoffs in force, by slot.
    values: [usize; cutoffs::SLOTS],
    overrides: Vec<(&'static str, usize, Origin)>,
}

impl Context {
    /// More threads than any machine has: a larger number from outside is a slip.
    #[doc(hidden)]
    pub const MOST_THREADS: usize = 4096;

    /// The best instruction set, the caller's rayon pool and the shipped cutoffs. It ignores the environment.
    pub fn new() -> Self {
        let values = [0; cutoffs::SLOTS];
        Self { arch: Arch::best(), adx: false, budget: None, recording: false, values, overrides: Vec::new() }
            .resolved()
    }

    /// The context of the plain forms, read once from `SUNDER_THREADS`, `SUNDER_ISA` and `SUNDER_PROFILE`.
    ///
    /// A bad value gives one warning on standard error and leaves its default.
    #[inline]
    pub fn global() -> &'static Context {
        // A race instead of a lock: nothing can be left locked by a fork.
        static GLOBAL: OnceBox<Context> = OnceBox::new();
        GLOBAL.get_or_init(environment::lenient)
    }

    /// Reads the environment as [`Context::global`] does, and prints a profile's warnings likewise.
    ///
    /// # Errors
    /// Names the first variable with a bad value.
    pub fn from_env() -> Result<Self> {
        environment::strict()
    }

    /// Uses the strongest instruction set of this processor that `ceiling` includes, with its shipped cutoffs.
    #[must_use]
    pub fn with_isa(self, ceiling: Isa) -> Self {
        Self { arch: Arch::at_most(ceiling), ..self }.resolved()
    }

    /// Uses at most `threads` threads; 0 stands for the whole of the caller's current rayon pool.
    ///
    /// A call from inside a rayon pool that fits the budget stays in it. Any other runs on the calling thread,
    /// helped by a pool of sunder's own.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { budget: NonZeroUsize::new(threads), ..self }
    }

    /// Gives a context without a budget one thread for each physical core.
    ///
    /// For callers outside Rust: rayon's global pool hangs after a `fork`, and panics where no thread can be spawned.
    #[doc(hidden)]
    #[must_use]
    pub fn with_own_threads(self) -> Self {
        let threads = self.thread_budget().unwrap_or_else(crate::physical_cores);
        self.with_threads(threads)
    }

    /// Sets the built-in cutoff called `name`.
    ///
    /// # Errors
    /// If there is no such cutoff, or `value` is outside its range.
    pub fn with_cutoff(self, name: &str, value: usize) -> Result<Self> {
        self.with_value(cutoffs::find(name)?, value)
    }

    /// Sets a cutoff by its declaration, which may be the caller's own.
    ///
    /// # Errors
    /// If `value` is outside its range.
    pub fn with_value(mut self, cutoff: &Cutoff, value: usize) -> Result<Self> {
        cutoff.validate(value)?;
        self.set(cutoff, value, Origin::Set);
        Ok(self)
    }

    /// Sets the cutoffs that `profile` has values for. [`Profile::warnings`] tells whether it suits this context.
    #[must_use]
    pub fn with_profile(mut self, profile: &Profile) -> Self {
        profile.values().for_each(|(cutoff, value)| self.set(cutoff, value, Origin::Profile));
        self
    }

    /// The instruction set in force.
    #[inline]
    pub fn isa(&self) -> Isa {
        self.arch.isa()
    }

    /// The token of the instruction set in force.
    #[doc(hidden)]
    #[inline]
    pub fn arch(&self) -> Arch {
        self.arch
    }

    /// [`Arch::allows_adx`], kept at hand for products that take only nanoseconds.
    #[doc(hidden)]
    #[inline]
    pub fn allows_adx(&self) -> bool {
        self.adx
    }

    /// The value in force of a cutoff.
    #[inline]
    pub fn cutoff(&self, cutoff: &Cutoff) -> usize {
        match cutoff.slot {
            Some(slot) => self.values[slot],
            None => self.look_up(cutoff),
        }
    }

    /// The cutoffs that were set, by name.
    pub fn overrides(&self) -> impl Iterator<Item = (&str, usize)> {
        self.overrides.iter().map(|&(name, value, _)| (name, value))
    }

    /// Where the value in force of a cutoff came from.
    pub fn origin(&self, cutoff: &Cutoff) -> Origin {
        self.overrides.iter().find(|&&(name, ..)| name == cutoff.name()).map_or(Origin::Default, |&(.., origin)| origin)
    }

    /// The limit set by [`Context::with_threads`].
    pub fn thread_budget(&self) -> Option<usize> {
        self.budget.map(NonZeroUsize::get)
    }

    fn set(&mut self, cutoff: &Cutoff, value: usize, origin: Origin) {
        self.overrides.retain(|&(name, ..)| name != cutoff.name());
        self.overrides.push((cutoff.name(), value, origin));
        if let Some(slot) = cutoff.slot {
            self.values[slot] = value;
        }
    }

    fn look_up(&self, cutoff: &Cutoff) -> usize {
        // Two declarations of a user's may share a name, and differ in range.
        let set = self.overrides().find(|(name, value)| *name == cutoff.name() && cutoff.range().contains(value));
        set.map_or(cutoff.default_for(self.isa()), |(_, value)| value)
    }

    fn resolved(mut self) -> Self {
        self.adx = self.arch.allows_adx();
        for cutoff in cutoffs::all() {
            if let Some(slot) = cutoff.slot {
                self.values[slot] = self.look_up(cutoff);
            }
        }
        self
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("isa", &self.isa())
            .field("thread_budget", &self.budget)
            .field("overrides", &Vec::from_iter(self.overrides()))
            .finish()
    }
}
