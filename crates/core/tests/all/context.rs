use std::collections::HashSet;

use sunder_core::{
    Context, Cutoff, ErrorKind, Isa, Profile,
    cutoffs::{self, Kind},
};

#[test]
fn each_cutoff_has_a_name_and_a_value_of_its_own() {
    let names: HashSet<_> = cutoffs::all().map(Cutoff::name).collect();
    assert_eq!(names.len(), cutoffs::all().count());
    for changed in cutoffs::all() {
        let cx = Context::new().with_cutoff(changed.name(), *changed.range().end()).unwrap();
        for cutoff in cutoffs::all() {
            let expected =
                if cutoff.name() == changed.name() { *cutoff.range().end() } else { cutoff.default_for(cx.isa()) };
            assert_eq!(cx.cutoff(cutoff), expected, "{} after setting {}", cutoff.name(), changed.name());
        }
    }
}

#[test]
fn a_set_cutoff_outlasts_a_change_of_instruction_set() {
    let karatsuba = cutoffs::find("bigint.mul_karatsuba").unwrap();
    let cx = Context::new().with_value(karatsuba, 77).unwrap().with_isa(Isa::Portable);
    assert_eq!((cx.isa(), cx.cutoff(karatsuba)), (Isa::Portable, 77));
    assert_eq!(Vec::from_iter(cx.overrides()), [("bigint.mul_karatsuba", 77)]);
}

#[test]
fn a_users_cutoff_is_set_and_checked_like_a_built_in_one() {
    const LEAF: Cutoff = Cutoff::new("mine.leaf", Kind::Crossover, "keys", 2..=64, 16);
    assert_eq!(Context::new().cutoff(&LEAF), 16);
    assert_eq!(Context::new().with_value(&LEAF, 5).unwrap().cutoff(&LEAF), 5);
    let error = Context::new().with_value(&LEAF, 65).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Config);
    assert_eq!(error.to_string(), "mine.leaf = 65 is outside its range, 2 to 64 keys");
}

#[test]
fn an_unknown_cutoff_is_named() {
    assert!(Context::new().with_cutoff("no.such", 1).unwrap_err().to_string().contains("no.such"));
}

#[test]
fn a_namesake_cannot_take_a_cutoff_out_of_its_range() {
    const NAMESAKE: Cutoff = Cutoff::new("poly.fft_row", Kind::Block, "points", 1..=300, 1);
    let errors = [
        Context::new().with_value(&NAMESAKE, 1).unwrap_err(),
        Profile::new().set(&NAMESAKE, 1).unwrap_err(),
        "poly.fft_row = 256".parse::<Profile>().unwrap().declaring(&NAMESAKE).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.to_string().ends_with("poly.fft_row is the name of a built-in cutoff")));

    let [wide, narrow] = [1..=99, 5..=9].map(|range| Cutoff::new("mine.leaf", Kind::Block, "keys", range, 7));
    assert_eq!(Context::new().with_value(&wide, 1).unwrap().cutoff(&narrow), 7);
}
