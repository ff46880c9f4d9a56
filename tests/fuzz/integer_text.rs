//! Integer text: whatever parses has num-bigint's value and prints as num-bigint does, under any cutoffs.
#![no_main]

use num_bigint::BigInt;
use sunder_bigint::Integer;
use sunder_core::{Context, cutoffs};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [radix, raise, bytes @ ..] = input else { return };
    let Ok(text) = str::from_utf8(bytes) else { return };
    let radix = u32::from(radix % 38);
    let cx = cutoffs::all().fold(Context::new().with_threads(1), |cx, cutoff| {
        let value = (cutoff.range().start() + usize::from(*raise)).min(*cutoff.range().end());
        cx.with_value(cutoff, value).unwrap()
    });

    match Integer::from_str_radix_with(text, radix, &cx) {
        Ok(ours) => {
            let theirs = BigInt::parse_bytes(bytes, radix).expect("num-bigint refuses this text");
            assert_eq!(format!("{ours:x}"), format!("{theirs:x}"));
            assert_eq!(ours.to_str_radix_with(radix, &cx).unwrap(), theirs.to_str_radix(radix));
        }
        Err(error) => {
            let is_plain = (2..=36).contains(&radix) && !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
            assert!(!is_plain && error.position().is_none_or(|position| position <= text.len()), "{error}");
        }
    }
});
