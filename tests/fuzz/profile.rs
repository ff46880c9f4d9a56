//! Profiles: any bytes give an error, or legal values that survive being written and read again.
#![no_main]

use sunder_core::{Context, Profile, cutoffs};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(profile) = Profile::from_bytes(input) else { return };
    let cx = Context::new().with_profile(&profile);
    profile.warnings(&cx);
    let again: Profile = profile.to_string().parse().expect("a written profile must open");
    for cutoff in cutoffs::all() {
        assert!(cutoff.range().contains(&cx.cutoff(cutoff)));
        assert_eq!(again.get(cutoff.name()), profile.get(cutoff.name()));
    }
});
