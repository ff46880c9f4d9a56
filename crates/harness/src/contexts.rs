//! The context matrix: every instruction set, 1, 2 and 5 threads, and minimum, default and random cutoffs.

use std::{fmt::Debug, io::Write, sync::OnceLock};

use sunder_core::{Context, Cutoff, Isa, cutoffs};

use crate::{Rng, seed};

/// The thread budgets of the matrix: serial, even, and more than divides anything evenly.
pub const THREADS: [usize; 3] = [1, 2, 5];

/// The instruction sets that this run covers. The first call reports them.
///
/// # Panics
/// If `SUNDER_TEST_ISAS` names one that the processor lacks.
pub fn isas() -> &'static [Isa] {
    static COVERED: OnceLock<Vec<Isa>> = OnceLock::new();
    COVERED.get_or_init(|| {
        let covered: Vec<Isa> = match std::env::var("SUNDER_TEST_ISAS") {
            Ok(names) => names.split(',').map(|name| name.parse().expect("SUNDER_TEST_ISAS")).collect(),
            Err(_) => Isa::available().collect(),
        };
        for isa in &covered {
            assert!(isa.is_available(), "SUNDER_TEST_ISAS asks for {isa}, which this processor lacks");
        }
        let names: Vec<_> = covered.iter().map(|isa| isa.name()).collect();
        // Written past the test runner's capture, so that a passing run shows it too.
        let _ = writeln!(std::io::stderr(), "instruction sets covered: {}; seed {}", names.join(", "), seed());
        covered
    })
}

fn with_all_cutoffs(cx: Context, mut value: impl FnMut(&Cutoff) -> usize) -> Context {
    cutoffs::all().fold(cx, |cx, cutoff| cx.with_value(cutoff, value(cutoff)).expect("a value from the range"))
}

/// `cx` with every cutoff at the bottom of its range, so that small inputs recurse and fork.
pub fn minimum_cutoffs(cx: Context) -> Context {
    with_all_cutoffs(cx, |cutoff| *cutoff.range().start())
}

/// `cx` with random cutoffs, mostly below their defaults.
pub fn random_cutoffs(cx: Context, rng: &mut Rng) -> Context {
    let isa = cx.isa();
    with_all_cutoffs(cx, |cutoff| {
        let most = if rng.below(4) == 0 { *cutoff.range().end() } else { cutoff.default_for(isa) };
        rng.log_uniform(*cutoff.range().start()..=most)
    })
}

/// Each instruction set with minimum, default and random cutoffs, on one thread.
pub fn profiles() -> Vec<Context> {
    let mut rng = Rng::new(0);
    let variants = |&isa| {
        let cx = Context::new().with_isa(isa).with_threads(1);
        [minimum_cutoffs(cx.clone()), cx.clone(), random_cutoffs(cx, &mut rng)]
    };
    isas().iter().flat_map(variants).collect()
}

/// Runs `test`, and prints the seed and the context if it panics.
pub fn run_under<R>(cx: &Context, test: impl FnOnce(&Context) -> R) -> R {
    struct Reporter<'a>(&'a Context);
    impl Drop for Reporter<'_> {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with SUNDER_TEST_SEED={} under {:?}", seed(), self.0);
            }
        }
    }
    let _reporter = Reporter(cx);
    test(cx)
}

/// Runs `test` under every context of the matrix.
pub fn each_context(mut test: impl FnMut(&Context)) {
    for profile in profiles() {
        for threads in THREADS {
            run_under(&profile.clone().with_threads(threads), &mut test);
        }
    }
}

/// Runs `test` on each instruction set, with default cutoffs and one thread.
pub fn each_isa(mut test: impl FnMut(&Context)) {
    for &isa in isas() {
        run_under(&Context::new().with_isa(isa).with_threads(1), &mut test);
    }
}

/// Asserts that under each of [`profiles`], `compute` gives one result on every thread budget.
pub fn assert_same_on_any_threads<R: PartialEq + Debug>(mut compute: impl FnMut(&Context) -> R) {
    for profile in profiles() {
        let serial = run_under(&profile, &mut compute);
        for &threads in &THREADS[1..] {
            run_under(&profile.clone().with_threads(threads), |cx| {
                assert!(compute(cx) == serial, "the result on {threads} threads differs from that on one");
            });
        }
    }
}
