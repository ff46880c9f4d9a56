//! Profiles as people write and edit them, and the files that they live in.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process::Command,
};

use sunder_core::{
    Context, Cutoff, ErrorKind, Isa, Profile,
    cutoffs::{self, Kind, Origin},
    files,
};

const FORMAT_1: &str = include_str!("../fixtures/profile-format-1.toml");
const KARATSUBA: &str = "bigint.mul_karatsuba";
const LEAF: Cutoff = Cutoff::new("mine.leaf", Kind::Crossover, "keys", 1..=100, 8);

fn karatsuba(cx: &Context) -> usize {
    cx.cutoff(cutoffs::find(KARATSUBA).unwrap())
}

fn refusal(text: &str) -> String {
    let error = text.parse::<Profile>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Config);
    assert_eq!(error.to_string().lines().count(), 1);
    error.to_string()
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn format_1_keeps_opening() {
    let profile = FORMAT_1.parse::<Profile>().unwrap().declaring(&LEAF).unwrap();
    let cx = Context::new().with_profile(&profile).with_isa(Isa::Portable);
    assert_eq!((karatsuba(&cx), cx.cutoff(&LEAF)), (40, 17));
    let [processor, isa] = &profile.warnings(&cx)[..] else { panic!("{:?}", profile.warnings(&cx)) };
    assert!(processor.contains("Example 9000") && processor.contains(&sunder_core::processor_name()));
    assert!(isa.contains("tuned for avx2, but portable"));
}

#[test]
fn every_cutoff_keeps_its_name_and_both_ends_of_its_range() {
    for text in [include_str!("../fixtures/profile-least.toml"), include_str!("../fixtures/profile-most.toml")] {
        let profile: Profile = text.parse().unwrap();
        assert_eq!(profile.warnings(&Context::new()), [""; 0]);
        assert!(cutoffs::all().all(|cutoff| profile.get(cutoff.name()).is_some()), "a new cutoff needs a line in each");
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_profile() {
    let expected = FORMAT_1.parse::<Profile>().unwrap().to_string();
    for text in [FORMAT_1.replace('\n', "\r\n"), FORMAT_1.replace('\n', "\r"), FORMAT_1.replace(" = ", "\u{a0}= ")] {
        for text in [format!("\u{feff}{text}"), text] {
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(Profile::from_bytes(&bytes).unwrap().to_string(), expected);
            }
        }
    }
    let latin_1 = Profile::from_bytes(b"# r\xe9gl\xe9\nbigint.mul_karatsuba = 0x2_8").unwrap();
    assert_eq!(latin_1.get(KARATSUBA), Some(40));
}

#[test]
fn a_partial_profile_leaves_the_rest_and_origins_tell_which() {
    let cutoff = cutoffs::find(KARATSUBA).unwrap();
    let cx = Context::new().with_profile(&"[bigint]\nmul_karatsuba = 33".parse().unwrap());
    assert_eq!(Vec::from_iter(cx.overrides()), [(KARATSUBA, 33)]);
    assert_eq!((cx.origin(cutoff), cx.origin(&LEAF)), (Origin::Profile, Origin::Default));
    assert_eq!(cx.with_value(cutoff, 34).unwrap().origin(cutoff), Origin::Set);
    assert_eq!(Context::new().with_profile(&"".parse().unwrap()).overrides().count(), 0);
}

#[test]
fn an_unknown_name_gives_the_nearest() {
    for typed in ["bigint.mul_karatsbua", "mul_karatsuba", "BigInt.Mul_Karatsuba", "bignum.mul_karatsuba"] {
        let profile: Profile = format!("\n{typed} = 30").parse().unwrap();
        let warning = format!("profile, line 2: unknown key {typed:?} is ignored; the nearest is {KARATSUBA}");
        assert_eq!(profile.warnings(&Context::new()), [warning]);
        assert_eq!(Context::new().with_profile(&profile).overrides().count(), 0);
        assert!(cutoffs::find(typed).unwrap_err().to_string().ends_with(KARATSUBA));
    }
}

#[test]
fn a_bad_value_gives_the_key_and_its_range() {
    let (least, most) = cutoffs::find(KARATSUBA).unwrap().range().into_inner();
    for value in ["0", "-5", "99999999999", "99999999999999999999999", "2.5", "\"many\"", "true", "[\n1]"] {
        let message = refusal(&format!("[bigint]\nmul_karatsuba = {value}"));
        assert!(message.contains("line 2") && message.contains(KARATSUBA), "{message}");
        assert!(message.contains(&format!("{least} to {most}")), "{message}");
    }
    assert!("mine.leaf = 101".parse::<Profile>().unwrap().declaring(&LEAF).is_err());
}

#[test]
fn other_faults_are_named() {
    assert!(refusal("isa = 3\nformat = 2").contains("format = 2 is unknown"));
    assert!(refusal("isa = \"sse9\"").contains("avx512ifma"));
    assert!(refusal("format = 1\nmul_karatsuba: 30").contains("line 2: \"mul_karatsuba: 30\" is not valid TOML"));
    assert!(refusal("\"bigint.mul_karatsuba\" = 30\nbigint.mul_karatsuba = 31").contains("set twice"));
    assert!(refusal(&format!("a = {}", "[".repeat(10_000))).contains("not valid TOML"));
    assert!(refusal(&"#".repeat(2 << 20)).contains("too long"));
    let missing = Profile::load("no-such-profile.toml").unwrap_err();
    assert!(missing.kind() == ErrorKind::Io && missing.to_string().starts_with("no-such-profile.toml: "));
}

#[test]
fn saving_keeps_every_value_and_unknown_keys() {
    let path = empty_folder("profile-saved").join("p.toml");
    let odd = "stray = 1\n\"stray.x\" = 2\n\"cpu.y\" = 3\n\"a \\\"b\\\"\\n\".c.d = 4";
    let mut profile = odd.parse::<Profile>().unwrap().for_this_processor(Isa::best());
    cutoffs::all().for_each(|cutoff| profile.set(cutoff, *cutoff.range().end()).unwrap());
    profile.save(&path).unwrap();
    let loaded = Profile::load(&path).unwrap();
    assert!(cutoffs::all().all(|cutoff| loaded.get(cutoff.name()) == Some(*cutoff.range().end())));
    assert_eq!(["stray", "stray.x", "cpu.y", "a \"b\"\n.c.d"].map(|name| loaded.get(name)), [1, 2, 3, 4].map(Some));
    assert_eq!(loaded.warnings(&Context::new()).len(), 4);
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = empty_folder("profile-failed");
    let path = folder.join("p.toml");
    fs::write(&path, "old").unwrap();
    let failed = files::write_atomically(&path, &mut |file| {
        file.write_all(&[b'x'; 100_000])?;
        assert_eq!(fs::read(&path).unwrap(), b"old");
        Err(io::Error::other("disk full"))
    });
    assert!(failed.is_err());
    assert_eq!((fs::read(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), (b"old".to_vec(), 1));
}

#[test]
#[ignore = "the child process of the_default_context_reads_the_variable_and_warns_once"]
fn print_the_default_context() {
    println!("karatsuba {} {}", karatsuba(Context::global()), karatsuba(Context::global()));
}

#[test]
#[cfg_attr(any(miri, not(target_arch = "x86_64")), ignore = "an emulator cannot start the child process")]
fn the_default_context_reads_the_variable_and_warns_once() {
    let path = empty_folder("profile-variable").join("p.toml");
    let default = karatsuba(&Context::new());
    for (value, in_force, warnings) in [(77, 77, 0), (0, default, 1)] {
        fs::write(&path, format!("{KARATSUBA} = {value}")).unwrap();
        let mut child = Command::new(env::current_exe().unwrap());
        child.args(["print_the_default_context", "--ignored", "--nocapture"]);
        let output = child.env_remove("SUNDER_ISA").env("SUNDER_PROFILE", &path).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(&format!("karatsuba {in_force} {in_force}")));
        assert_eq!(String::from_utf8_lossy(&output.stderr).matches("warning: SUNDER_PROFILE").count(), warnings);
    }
}
