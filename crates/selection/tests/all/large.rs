//! Sizes that take many gigabytes, and so run only when asked for.

use sunder_selection::{Context, Nan, medians_with, select};

#[test]
#[ignore = "needs 9 GB"]
fn large_select_beyond_two_to_the_31() {
    let len = (1usize << 31) + 1001;
    // A permutation of 0..len, since the multiplier is a prime that does not divide the length.
    let mut keys: Vec<u32> = (0..len).map(|i| (i * 1_000_000_007 % len) as u32).collect();
    assert_eq!(medians_with(&keys, Nan::Skip, Context::global()), Ok((len as u32 / 2, len as u32 / 2)));
    for rank in [len - 500, len / 2] {
        assert_eq!(select(&mut keys, rank), Ok(rank as u32));
        assert!(
            keys[..rank].iter().all(|&key| key < rank as u32) && keys[rank..].iter().all(|&key| key >= rank as u32)
        );
    }
}
