//! Seeded proptest set-up.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use sunder_core::Context;

use crate::{Rng, contexts, seed};

/// A configuration of `cases` cases from this run's seed, which writes no regression files.
pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(seed()), failure_persistence: None, ..ProptestConfig::default() }
}

/// Any context of the matrix, with fresh random cutoffs in half of the cases.
pub fn any_context() -> impl Strategy<Value = Context> {
    (select(contexts::profiles()), select(&contexts::THREADS), any::<Option<u64>>()).prop_map(
        |(profile, threads, stream)| match stream {
            Some(stream) => contexts::random_cutoffs(profile, &mut Rng::new(stream)).with_threads(threads),
            None => profile.with_threads(threads),
        },
    )
}
