//! `sunder info`, and the variables and flags that shape the context.

use crate::shell::Shell;

const KARATSUBA: &str = "bigint.mul_karatsuba";

/// The value and the origin that `sunder info` shows for Karatsuba's cutoff.
fn in_force(info: &str) -> String {
    let mut lines = info.lines().map(|line| Vec::from_iter(line.split_whitespace()));
    lines.find(|words| words.first() == Some(&KARATSUBA)).unwrap()[1..3].join(" ")
}

#[test]
fn info_shows_every_cutoff_and_where_its_value_came_from() {
    let mut shell = Shell::new();
    let info = shell.output("info --describe");
    assert!(
        sunder_core::cutoffs::all().all(|cutoff| info.contains(cutoff.name()) && info.contains(cutoff.description()))
    );
    assert!(in_force(&info).ends_with(" default"));

    shell.write("a.toml", format!("{KARATSUBA} = 41"));
    shell.write("empty.toml", "");
    shell.variables = vec![("SUNDER_PROFILE", "a.toml"), ("SUNDER_THREADS", "3"), ("SUNDER_ISA", "portable")];
    let info = shell.output("info");
    assert_eq!(in_force(&info), "41 profile");
    assert!(info.contains("set: portable") && info.contains("Threads:         3") && info.contains("a.toml"));
    assert_eq!(in_force(&shell.output(&format!("info --set {KARATSUBA}=42"))), "42 --set");
    assert!(in_force(&shell.output("info --profile empty.toml")).ends_with(" default"));
}

#[test]
fn a_bad_variable_or_flag_is_refused() {
    let mut shell = Shell::new();
    shell.write("bad.toml", format!("\n{KARATSUBA} = 0"));
    shell.refuses("info --profile bad.toml", &["bad.toml, line 2", KARATSUBA, "range"]);
    shell.refuses("info --set bigint.mul_karatsbua=9", &["the nearest is bigint.mul_karatsuba"]);
    shell.refuses("info --set bigint.mul_karatsuba", &["NAME=VALUE"]);
    shell.run("info --threads 0", 2);
    for (name, value) in [
        ("SUNDER_THREADS", "0"),
        ("SUNDER_ISA", "mmx"),
        ("SUNDER_PROFILE", "bad.toml"),
        ("SUNDER_PROFILE", "none.toml"),
    ] {
        shell.variables = vec![(name, value)];
        shell.refuses("info", &[name, value]);
    }
}

#[test]
fn a_doubtful_profile_warns_once_and_is_used() {
    let mut shell = Shell::new();
    shell.write("p.toml", format!("cpu = \"Another\"\n{KARATSUBA} = 41\nbigint.mul_karatsbua = 9"));
    let by_flag = shell.run("info --profile p.toml", 0);
    shell.variables = vec![("SUNDER_PROFILE", "p.toml")];
    for (info, warnings) in [by_flag, shell.run("info", 0)] {
        assert_eq!((in_force(&info).as_str(), warnings.lines().count()), ("41 profile", 2));
        assert!(warnings.contains("tuned for \"Another\"") && warnings.contains("line 3: unknown key"));
    }
}
